import type { ScriptRange } from "../../../server/src/protocol";
import { matchLines } from "./line-matching";

/** The text of each of a notebook's cells, or of a file as its only cell. */
export type Code = readonly string[];

/** A place in code. The cell is set in a notebook and counts from 0, and the others count from 1. */
export type Point = Pick<ScriptRange, "cell" | "line" | "column">;

interface Line {
  cell: number;
  number: number;
  text: string;
}

const linesOf = (code: Code): Line[] =>
  code.flatMap((text, cell) => text.split(/\r\n?|\n/).map((own, k) => ({ cell, number: k + 1, text: own })));

const indentOf = ({ text }: Line): number => text.length - text.trimStart().length;

/** Line ends do not count, since an editor shows a file with mixed ones as if it had only one kind. */
export const isSameCode = (a: Code, b: Code): boolean =>
  a.length === b.length && a.every((text, k) => text.replaceAll("\r", "") === b[k].replaceAll("\r", ""));

/** Two versions of a script, which tells where a place in the older one is in the newer. */
export class Comparison {
  private readonly older: Line[];
  private readonly newer: Line[];
  private readonly matches: (Line | undefined)[];

  constructor(older: Code, newer: Code) {
    this.older = linesOf(older);
    this.newer = linesOf(newer);
    const [before, after] = [this.older, this.newer].map((lines) => lines.map(({ text }) => text));
    this.matches = matchLines(before, after).map((now) => (now === undefined ? undefined : this.newer[now]));
  }

  /** For a line that is gone: the line that follows what stood before it. */
  point(point: Point): Point {
    const old = this.positionOf(point.cell, point.line);
    if (old < 0) return point;
    const match = this.matches[old];
    const previous = this.matches.slice(0, old).findLast((line) => line !== undefined);
    const now = match ?? this.newer.at(previous ? this.newer.indexOf(previous) + 1 : 0) ?? previous;
    if (!now) return point;
    const offset = match ? Math.max(0, point.column - 1 - indentOf(this.older[old])) : 0;
    return {
      cell: point.cell === undefined ? undefined : now.cell,
      line: now.number,
      column: indentOf(now) + offset + 1,
    };
  }

  /** Undefined for a statement whose first line is gone. */
  range(range: ScriptRange): ScriptRange | undefined {
    const first = this.matches[this.positionOf(range.cell, range.line)];
    if (!first) return undefined;
    const oldLast = this.positionOf(range.cell, range.endLine);
    const last = this.matches[oldLast];
    const start = { ...range, ...this.point(range) };
    if (last?.cell !== first.cell || last.number < first.number)
      return { ...start, endLine: first.number, endColumn: first.text.length + 1 };
    // What follows the statement on its line, such as a comment, is taken to be as long as it was.
    const endColumn = range.endColumn + last.text.length - this.older[oldLast].text.length;
    return { ...start, endLine: last.number, endColumn: Math.max(endColumn, 1) };
  }

  private positionOf(cell = 0, number: number): number {
    return this.older.findIndex((line) => line.cell === cell && line.number === number);
  }
}
