import { columnsInSets, type Model } from "../../model/model";
import { brokenMembers, fitsTypes, snapToBounds } from "../../model/point";
import type { SolveOptions } from "../../solvers/solver";
import type { Context } from "../context";
import { isBadlyScaled, scaled, unscaled } from "../linear/scaling";
import { narrowed, splitAround } from "./cases";
import { encode } from "./encode";

const MOST_CASES = 200;
const MOST_BRIEF_CASES = 20;

export type Outcome = Float64Array | "infeasible" | "unknown";

export interface MipOptions extends Partial<SolveOptions> {
  cost?: Float64Array;
}

/** Solves a discrete model. A point has been rounded and checked. "infeasible" is the solver's finished search. */
export function solveDiscrete(context: Context, model: Model, options: MipOptions = {}): Outcome {
  const { tolerance } = context.options;
  const cases = [model];
  let isSure = true;
  let best: { point: Float64Array; cost: number } | undefined;
  const costAt = (point: Float64Array) => point.reduce((sum, value, j) => sum + value * (options.cost?.[j] ?? 0), 0);
  for (let left = options.nodes ? MOST_BRIEF_CASES : MOST_CASES, next; left > 0 && (next = cases.pop()); left--) {
    const raw = solveProgram(context, encode(next).program, options);
    isSure &&= raw !== "unknown";
    if (typeof raw === "string" || (best && costAt(raw) >= best.cost)) continue;
    const rounded = round(next, raw, tolerance);
    const point = settle(context, next, rounded, options.cost);
    if (point && !options.cost) return point;
    if (point && (!best || costAt(point) < best.cost)) best = { point, cost: costAt(point) };
    if (point) continue;
    const split = splitAround(next, raw, rounded, tolerance);
    isSure &&= split !== undefined;
    cases.push(...(split ?? []));
  }
  return best?.point ?? (isSure && cases.length === 0 ? "infeasible" : "unknown");
}

/** A solution near a guess: the guess if it passes, or else one with the same whole numbers. */
export function solutionNear(context: Context, model: Model, guess: Float64Array): Float64Array | undefined {
  return settle(context, model, round(model, guess, context.options.tolerance), undefined);
}

export function isSolution(model: Model, point: Float64Array, tolerance: number): boolean {
  return fitsTypes(model, point) && brokenMembers(model, point, tolerance).length === 0;
}

export function round(model: Model, raw: Float64Array, tolerance: number): Float64Array {
  const inSets = columnsInSets(model);
  const point = raw.slice(0, model.columnCount).map((value, column) => {
    if (model.integer[column]) return Math.round(value) + 0;
    return (model.semi[column] || inSets.has(column)) && Math.abs(value) <= tolerance ? 0 : value;
  });
  return snapToBounds(model, point, tolerance);
}

function settle(
  context: Context,
  model: Model,
  rounded: Float64Array,
  cost: Float64Array | undefined,
): Float64Array | undefined {
  const { tolerance } = context.options;
  const asItIs = isSolution(model, rounded, tolerance) ? rounded : undefined;
  // A least change is polished anyway, since the search may have used the tolerance to shave it.
  if (asItIs && !cost) return asItIs;
  const inSets = columnsInSets(model);
  const choices = [...rounded.keys()].filter(
    (j) => model.integer[j] || ((model.semi[j] || inSets.has(j)) && rounded[j] === 0),
  );
  if (choices.length === model.columnCount) return asItIs;
  const fixed = narrowed(
    model,
    choices.map((column) => [column, rounded[column], rounded[column]]),
  );
  if (!fixed) return asItIs;
  const none = new Uint8Array(model.columnCount);
  const { program } = encode({ ...fixed, semi: none, sets: [] });
  const raw = solveProgram(context, { ...program, integer: none }, { cost, tolerance: tolerance / 100 });
  const point = typeof raw === "string" ? undefined : round(model, raw, tolerance);
  return point && isSolution(model, point, tolerance) ? point : asItIs;
}

function solveProgram(context: Context, program: Model, { cost, start, ...options }: MipOptions): Outcome {
  const crosses = (lower: Float64Array, upper: Float64Array) => lower.some((side, i) => side > upper[i]);
  if (crosses(program.columnLower, program.columnUpper) || crosses(program.rowLower, program.rowUpper))
    return "infeasible";
  const { system, columnFactor } = isBadlyScaled(program) ? scaled(program, program.integer) : unscaled(program);
  // A solver discards so small a coefficient, and would then judge another model.
  const isFaithful = system.matrix.value.every((value) => Math.abs(value) > 1e-9);
  const costs = cost && new Float64Array(program.columnCount).map((_, j) => (cost[j] ?? 0) * columnFactor(j));
  using run = context.open({ ...system, integer: program.integer, cost: costs });
  const fits = start?.length === program.columnCount;
  const status = run.solve({
    presolve: true,
    start: fits ? start.map((value, j) => value / columnFactor(j)) : undefined,
    ...options,
  });
  if (status === "infeasible") return isFaithful ? status : "unknown";
  return status === "unknown" ? status : run.session.solution().point.map((value, j) => value * columnFactor(j));
}
