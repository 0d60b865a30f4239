import type { SparseMatrix } from "../../model/model";
import { FloatList, IntList } from "./growable";

/** Decides what a column's coefficient becomes when a row names the column again. */
export type MergeRepeat = (earlier: number, later: number, column: number, offset: number) => number;

/** Matrix coefficients in the order in which the file gives them. */
export class EntryList {
  readonly rows = new IntList();
  readonly columns = new IntList();
  readonly values = new FloatList();
  private readonly offsets = new IntList();

  constructor(expected: number) {
    for (const list of this.lists()) list.reserve(expected);
  }

  get length(): number {
    return this.rows.length;
  }

  add(row: number, column: number, value: number, offset: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
    this.offsets.push(offset);
  }

  truncate(length: number): void {
    for (const list of this.lists()) list.length = length;
  }

  /** The matrix by rows, without zeros. */
  toMatrix(rowCount: number, columnCount: number, merge: MergeRepeat): SparseMatrix {
    const { start, order } = this.sortByRow(rowCount);
    const columns = this.columns.items;
    const values = this.values.items;
    const index = new Int32Array(this.length);
    const value = new Float64Array(this.length);
    const slotOf = new Int32Array(columnCount).fill(-1);
    let size = 0;
    let hasZeros = false;
    for (let row = 0; row < rowCount; row++) {
      const first = size;
      for (let k = start[row]; k < start[row + 1]; k++) {
        const entry = order[k];
        const column = columns[entry];
        let slot = slotOf[column];
        if (slot >= first) value[slot] = merge(value[slot], values[entry], column, this.offsets.items[entry]);
        else {
          slot = size++;
          slotOf[column] = slot;
          index[slot] = column;
          value[slot] = values[entry];
        }
        hasZeros ||= value[slot] === 0;
      }
      start[row] = first;
    }
    start[rowCount] = size;
    if (hasZeros) size = removeZeros({ start, index, value });
    return { start, index: index.subarray(0, size), value: value.subarray(0, size) };
  }

  private sortByRow(rowCount: number): { start: Int32Array; order: Int32Array } {
    const { items: rows, length } = this.rows;
    const start = new Int32Array(rowCount + 1);
    for (let entry = 0; entry < length; entry++) start[rows[entry] + 1]++;
    for (let row = 0; row < rowCount; row++) start[row + 1] += start[row];
    const next = start.slice();
    const order = new Int32Array(length);
    for (let entry = 0; entry < length; entry++) order[next[rows[entry]]++] = entry;
    return { start, order };
  }

  private lists(): (IntList | FloatList)[] {
    return [this.rows, this.columns, this.values, this.offsets];
  }
}

function removeZeros({ start, index, value }: SparseMatrix): number {
  let size = 0;
  for (let row = 0, k = 0; row + 1 < start.length; row++) {
    for (; k < start[row + 1]; k++) {
      if (value[k] === 0) continue;
      index[size] = index[k];
      value[size++] = value[k];
    }
    start[row + 1] = size;
  }
  return size;
}
