import { groupBy } from "./components";
import { Extension } from "./extension";
import { columnsOf, lineOf, withLines, type SparseVector } from "./matrix";
import type { Sides } from "./members";
import type { Model } from "./model";

/** A coefficient as it should be. Zero takes the term out, and a term that the row lacks is added. */
export interface Term {
  row: number;
  column: number;
  value: number;
}

/** What an edit makes of a model. Rows and variables keep their numbers. */
export interface Revision {
  rows?: (Sides & { row: number })[];
  terms?: Term[];
  columns?: (Sides & { column: number; isInteger: boolean })[];
  /** They are numbered after the model's own. */
  newColumns?: (Sides & { name: string; isInteger: boolean })[];
}

export function revised(original: Model, { rows = [], terms = [], columns = [], newColumns = [] }: Revision): Model {
  const extension = new Extension(original);
  for (const { lower, upper, isInteger } of newColumns) extension.addColumn(lower, upper, isInteger);
  const model = extension.toModel();
  const copy = {
    ...model,
    rowLower: model.rowLower.slice(),
    rowUpper: model.rowUpper.slice(),
    columnLower: model.columnLower.slice(),
    columnUpper: model.columnUpper.slice(),
    integer: model.integer.slice(),
  };
  for (const { row, lower, upper } of rows) [copy.rowLower[row], copy.rowUpper[row]] = [lower, upper];
  for (const { column, lower, upper, isInteger } of columns) {
    [copy.columnLower[column], copy.columnUpper[column]] = [lower, upper];
    copy.integer[column] = Number(isInteger);
  }
  if (terms.length === 0) return copy;
  const byRow = groupBy(terms, ({ row }) => row);
  const lines = new Map(Array.from(byRow, ([row, own]) => [row, revisedRow(model, row, own)]));
  return { ...copy, matrix: withLines(model.matrix, lines) };
}

export function revisedRow(model: Model, row: number, terms?: readonly Term[]): SparseVector {
  const line = lineOf(model.matrix, row);
  if (!terms) return line;
  const values = new Map<number, number>();
  line.index.forEach((column, k) => values.set(column, line.value[k]));
  for (const { column, value } of terms) {
    if (value === 0) values.delete(column);
    else values.set(column, value);
  }
  return { index: [...values.keys()], value: [...values.values()] };
}

/** A term of a longer row is looked for in its column, or asking for each of them would take a quadratic time. */
const LONG_ROW = 100;

export function coefficientAt(model: Model, row: number, column: number): number {
  const isLong = model.matrix.start[row + 1] - model.matrix.start[row] > LONG_ROW;
  const { start, index, value } = isLong ? columnsOf(model) : model.matrix;
  const [line, sought] = isLong ? [column, row] : [row, column];
  for (let k = start[line]; k < start[line + 1]; k++) if (index[k] === sought) return value[k];
  return 0;
}
