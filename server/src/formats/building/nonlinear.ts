import { lineOf } from "../../model/matrix";
import type { Model, Product, Unmodelled } from "../../model/model";

export interface QuadraticTerm {
  first: number;
  second: number;
  coefficient: number;
}

export const UNCHECKABLE: Unmodelled = { columns: [], holds: () => false };

/** The check of a row that has quadratic terms as well as its linear ones. */
export function nonlinearRow(model: Model, row: number, terms: QuadraticTerm[] | undefined): Unmodelled {
  if (!terms) return { ...UNCHECKABLE, row };
  const linear = lineOf(model.matrix, row);
  const offset = linear.index.length;
  return {
    row,
    columns: [...linear.index, ...terms.flatMap(({ first, second }) => [first, second])],
    holds(values, tolerance) {
      const sum = terms.reduce(
        (total, { coefficient }, k) => total + coefficient * values[offset + 2 * k] * values[offset + 2 * k + 1],
        linear.value.reduce((total, coefficient, k) => total + coefficient * values[k], 0),
      );
      return sum >= model.rowLower[row] - tolerance && sum <= model.rowUpper[row] + tolerance;
    },
  };
}

/** The terms as products with a binary, if they all are. An indicator's row is left as it is. */
export function productsOf(model: Model, row: number, terms: readonly QuadraticTerm[]): Product[] | undefined {
  const isBinary = (column: number) =>
    model.integer[column] === 1 &&
    !model.semi[column] &&
    model.columnLower[column] >= 0 &&
    model.columnUpper[column] <= 1;
  if (model.indicators.has(row) || !terms.every(({ first, second }) => isBinary(first) || isBinary(second)))
    return undefined;
  return terms.map(({ first, second, coefficient }) =>
    isBinary(first) ? { binary: first, factor: second, coefficient } : { binary: second, factor: first, coefficient },
  );
}

const sumOfSquares = (values: number[]) => values.reduce((sum, value) => sum + value * value, 0);

/** A Mosek cone. Only the two quadratic kinds can be checked. */
export function cone(type: string, columns: number[]): Unmodelled {
  return {
    columns,
    holds([first, ...rest], tolerance) {
      if (type === "QUAD") return first + tolerance >= Math.sqrt(sumOfSquares(rest));
      const [second, ...others] = rest;
      return type === "RQUAD" && Math.min(first, second) >= 0 && 2 * first * second + tolerance >= sumOfSquares(others);
    },
  };
}

const FUNCTIONS = new Map<string, (operands: number[]) => number>([
  ["MAX", (operands) => operands.reduce((a, b) => Math.max(a, b), -Infinity)],
  ["MIN", (operands) => operands.reduce((a, b) => Math.min(a, b), Infinity)],
  ["AND", (operands) => Number(operands.every((operand) => operand > 0.5))],
  ["OR", (operands) => Number(operands.some((operand) => operand > 0.5))],
  ["ABS", ([operand]) => Math.abs(operand)],
  ["EXP", ([operand]) => Math.exp(operand)],
  ["LOG", ([operand]) => Math.log(operand)],
  ["SIN", ([operand]) => Math.sin(operand)],
  ["COS", ([operand]) => Math.cos(operand)],
  ["TAN", ([operand]) => Math.tan(operand)],
]);

/** A Gurobi general constraint, `result = NAME(operands, constants)`. The first column is the result. */
export function functionConstraint(name: string, columns: number[], constants: number[]): Unmodelled {
  const evaluate = FUNCTIONS.get(name.toUpperCase());
  if (!evaluate) return UNCHECKABLE;
  return {
    columns,
    holds: ([result, ...operands], tolerance) => Math.abs(result - evaluate([...operands, ...constants])) <= tolerance,
  };
}

/** CPLEX's `y = f(x)`, for the columns y and x. At a jump, y may take the value on either side. */
export function piecewiseLinear(
  columns: number[],
  slopeBefore: number,
  breakpoints: [x: number, y: number][],
  slopeAfter: number,
): Unmodelled {
  const last = breakpoints.length - 1;
  const pieces = breakpoints.map(([x, y], k) => {
    if (k === last) return { from: x, to: Infinity, x, y, slope: slopeAfter };
    const [nextX, nextY] = breakpoints[k + 1];
    return { from: x, to: nextX, x, y, slope: nextX > x ? (nextY - y) / (nextX - x) : 0 };
  });
  pieces.push({ ...pieces[0], from: -Infinity, to: pieces[0].x, slope: slopeBefore });
  return {
    columns,
    holds: ([result, argument], tolerance) =>
      pieces.some(
        ({ from, to, x, y, slope }) =>
          from <= argument && argument <= to && Math.abs(y + slope * (argument - x) - result) <= tolerance,
      ),
  };
}
