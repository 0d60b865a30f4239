import { lineOf, matrixOf } from "./matrix";
import { idOf, refOf, type MemberId } from "./members";
import type { Model, OrderedSet } from "./model";

/** Some rows of a model with the columns that they use, renumbered. */
export interface Submodel {
  model: Model;
  /** The parent's index of each row and column. */
  rows: readonly number[];
  columns: readonly number[];
  toParent: (member: MemberId) => MemberId;
  /** Undefined for a member that lies outside. */
  fromParent: (member: MemberId) => MemberId | undefined;
}

export function submodel(parent: Model, rows: readonly number[], extraColumns: Iterable<number> = []): Submodel {
  const localColumn = new Map<number, number>();
  const adopt = (column: number): number => {
    const known = localColumn.get(column);
    if (known !== undefined) return known;
    localColumn.set(column, localColumn.size);
    return localColumn.size - 1;
  };
  const matrix = matrixOf(rows.map((row) => lineOf(parent.matrix, row)));
  for (let k = 0; k < matrix.index.length; k++) matrix.index[k] = adopt(matrix.index[k]);
  for (const column of extraColumns) adopt(column);

  const indicators: Model["indicators"] = new Map();
  const products: Model["products"] = new Map();
  rows.forEach((row, local) => {
    const terms = parent.products
      .get(row)
      ?.map((term) => ({ ...term, binary: adopt(term.binary), factor: adopt(term.factor) }));
    if (terms) products.set(local, terms);
    const indicator = parent.indicators.get(row);
    if (indicator) indicators.set(local, { ...indicator, column: adopt(indicator.column) });
  });
  const sets = adoptSets(parent.sets, localColumn, adopt);

  const columns = [...localColumn.keys()];
  const pick = (values: Float64Array, indices: readonly number[]) => new Float64Array(indices.map((i) => values[i]));
  const model: Model = {
    rowCount: rows.length,
    columnCount: columns.length,
    matrix,
    rowLower: pick(parent.rowLower, rows),
    rowUpper: pick(parent.rowUpper, rows),
    columnLower: pick(parent.columnLower, columns),
    columnUpper: pick(parent.columnUpper, columns),
    integer: new Uint8Array(columns.map((column) => parent.integer[column])),
    semi: new Uint8Array(columns.map((column) => parent.semi[column])),
    indicators,
    products,
    sets,
    unmodelled: [],
  };

  let localRow: Map<number, number> | undefined;
  return {
    model,
    rows,
    columns,
    toParent(member) {
      const { kind, index } = refOf(model, member);
      return idOf(parent, { kind, index: kind === "row" ? rows[index] : columns[index] });
    },
    fromParent(member) {
      const { kind, index } = refOf(parent, member);
      localRow ??= new Map(rows.map((row, local) => [row, local]));
      const local = (kind === "row" ? localRow : localColumn).get(index);
      return local === undefined ? undefined : idOf(model, { kind, index: local });
    },
  };
}

/** Takes in every set that is tied to the adopted columns, directly or through other sets. */
function adoptSets(all: OrderedSet[], adopted: Map<number, number>, adopt: (column: number) => number): OrderedSet[] {
  const waiting = new Set(all);
  const sets: OrderedSet[] = [];
  for (let before = -1; before < sets.length;) {
    before = sets.length;
    for (const set of waiting) {
      if (!set.columns.some((column) => adopted.has(column))) continue;
      waiting.delete(set);
      sets.push({ size: set.size, columns: set.columns.map(adopt) });
    }
  }
  return sets;
}

/** The rows among the members, with the columns of those rows and of the bounds among them. */
export function submodelAround(parent: Model, members: readonly MemberId[]): Submodel {
  const refs = members.map((member) => refOf(parent, member));
  return submodel(
    parent,
    refs.filter(({ kind }) => kind === "row").map(({ index }) => index),
    refs.filter(({ kind }) => kind !== "row").map(({ index }) => index),
  );
}

/** A point of the parent that takes a submodel's values, and the others from `rest`. */
export function lifted({ columns }: Submodel, point: Float64Array, rest: Float64Array): Float64Array {
  const whole = rest.slice();
  point.forEach((value, column) => (whole[columns[column]] = value));
  return whole;
}

export function wholeModel(model: Model): Submodel {
  const all = (length: number) => new Array<number>(length).fill(0).map((_, i) => i);
  const same = (member: MemberId) => member;
  return { model, rows: all(model.rowCount), columns: all(model.columnCount), toParent: same, fromParent: same };
}
