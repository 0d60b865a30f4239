import { lineOf, withLines, type SparseVector } from "./matrix";
import type { Model } from "./model";

/** Adds columns and rows to a copy of a model. What is there keeps its index. */
export class Extension {
  private readonly rows: (SparseVector & { lower: number; upper: number })[] = [];
  private readonly columns: { lower: number; upper: number; isInteger: boolean }[] = [];
  private readonly terms = new Map<number, { index: number[]; value: number[] }>();

  constructor(private readonly base: Model) {}

  addColumn(lower: number, upper: number, isInteger: boolean): number {
    this.columns.push({ lower, upper, isInteger });
    return this.base.columnCount + this.columns.length - 1;
  }

  addRow(index: SparseVector["index"], value: SparseVector["value"], lower: number, upper: number): void {
    this.rows.push({ index, value, lower, upper });
  }

  /** Adds a term to one of the model's own rows. */
  addTerm(row: number, column: number, coefficient: number): void {
    const { index, value } = this.terms.get(row) ?? lineOf(this.base.matrix, row);
    this.terms.set(row, { index: [...index, column], value: [...value, coefficient] });
  }

  toModel(): Model {
    const { base, rows, columns } = this;
    if (rows.length + columns.length === 0) return base;
    const longer = <Values extends Float64Array | Uint8Array>(
      Type: new (length: number) => Values,
      own: Values,
      more: number[],
    ) => {
      const all = new Type(own.length + more.length);
      all.set(own);
      all.set(more, own.length);
      return all;
    };
    return {
      ...base,
      rowCount: base.rowCount + rows.length,
      columnCount: base.columnCount + columns.length,
      matrix: withLines(base.matrix, this.terms, rows),
      rowLower: longer(
        Float64Array,
        base.rowLower,
        rows.map(({ lower }) => lower),
      ),
      rowUpper: longer(
        Float64Array,
        base.rowUpper,
        rows.map(({ upper }) => upper),
      ),
      columnLower: longer(
        Float64Array,
        base.columnLower,
        columns.map(({ lower }) => lower),
      ),
      columnUpper: longer(
        Float64Array,
        base.columnUpper,
        columns.map(({ upper }) => upper),
      ),
      integer: longer(
        Uint8Array,
        base.integer,
        columns.map(({ isInteger }) => Number(isInteger)),
      ),
      semi: longer(
        Uint8Array,
        base.semi,
        columns.map(() => 0),
      ),
    };
  }
}

/** The least and the most that a row's expression can be within the variables' bounds. */
export function activityRange(model: Model, row: number): [number, number] {
  const { index, value } = lineOf(model.matrix, row);
  const range: [number, number] = [0, 0];
  index.forEach((column, k) => {
    const ends = [value[k] * model.columnLower[column], value[k] * model.columnUpper[column]];
    range[0] += Math.min(...ends);
    range[1] += Math.max(...ends);
  });
  return range;
}
