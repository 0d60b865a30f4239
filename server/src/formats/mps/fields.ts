import { DOLLAR, MINUS, NEWLINE, PLUS, SPACE, STAR } from "../text/characters";
import { isMissingData, missingData } from "../building/missing-data";
import { NumberScanner } from "../text/numbers";
import { DECIMAL_COMMA, quote, SyntaxFault } from "../building/problems";
import type { Span } from "../reading";

/** Where the six fields of fixed MPS start and end, from 0. */
export const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
] as const;
/** The first name in a line of fixed MPS: a row's in ROWS, a column's in COLUMNS. */
export const NAME_FIELD = { start: FIXED_FIELDS[1][0], end: FIXED_FIELDS[1][1] };
const FIXED_LINE_LENGTH = FIXED_FIELDS[5][1];
export const COMMENT_OPENING = /^\*|\s\$/;
/** More than any line may have, so that one too many can be pointed at. */
const MOST_FIELDS = 8;

/** The fields of one line at a time. Blank fields are left out, so both layouts look alike to the reader. */
export class Fields {
  count = 0;
  lineStart = 0;
  /** The offset of the line feed, or the end of the text. */
  lineEnd = 0;
  readonly starts = new Int32Array(MOST_FIELDS);
  readonly ends = new Int32Array(MOST_FIELDS);
  private readonly numbers: NumberScanner;

  constructor(
    readonly text: string,
    readonly fixed: boolean,
  ) {
    this.numbers = new NumberScanner(text, true);
  }

  split(lineStart: number): void {
    this.splitAtSpaces(lineStart);
    const isData = this.text.charCodeAt(lineStart) === SPACE;
    if (this.fixed && isData && !this.text.slice(lineStart, this.lineEnd).includes("'MARKER'")) this.splitAtColumns();
  }

  private splitAtSpaces(lineStart: number): void {
    const { text, starts, ends } = this;
    const { length } = text;
    let count = 0;
    let at = lineStart;
    while (at < length) {
      const code = text.charCodeAt(at);
      if (code <= SPACE) {
        if (code === NEWLINE) break;
        at++;
        continue;
      }
      const start = at++;
      while (at < length && text.charCodeAt(at) > SPACE) at++;
      if (count < MOST_FIELDS) {
        starts[count] = start;
        ends[count++] = at;
      }
    }
    this.lineStart = lineStart;
    this.lineEnd = at;
    this.count = count;
  }

  private splitAtColumns(): void {
    const { text, lineStart, lineEnd } = this;
    this.count = 0;
    for (const [from, to] of FIXED_FIELDS) {
      let start = lineStart + from;
      let end = Math.min(lineEnd, lineStart + to);
      // Cutting a field that overruns its columns would silently change a name or a number.
      while (end < lineEnd && text.charCodeAt(end) > SPACE) end++;
      while (start < end && text.charCodeAt(start) <= SPACE) start++;
      while (end > start && text.charCodeAt(end - 1) <= SPACE) end--;
      if (start >= end) continue;
      while (text.charCodeAt(start - 1) > SPACE) start--;
      this.starts[this.count] = start;
      this.ends[this.count++] = end;
    }
  }

  /** Makes two fields of the last, at a character that belongs to neither. */
  splitLastAt(offset: number): void {
    const last = this.count - 1;
    this.starts[last + 1] = offset + 1;
    this.ends[last + 1] = this.ends[last];
    this.ends[last] = offset;
    this.count++;
  }

  /** Whether a field opens with a comment mark. A name may too, so callers ask only where a field is optional. */
  looksLikeComment(field: number): boolean {
    const code = this.text.charCodeAt(this.starts[field]);
    return field < this.count && (code === DOLLAR || code === STAR);
  }

  span(field: number): Span {
    return { start: this.starts[field], end: this.ends[field] };
  }

  /** From the first field to the last. */
  whole(): Span {
    return { start: this.starts[0], end: this.ends[this.count - 1] };
  }

  word(field: number): string {
    return field < this.count ? this.text.slice(this.starts[field], this.ends[field]) : "";
  }

  /** The field's value, or NaN. */
  value(field: number): number {
    if (field >= this.count) return NaN;
    const start = this.starts[field];
    const first = this.text.charCodeAt(start);
    const sign = first === MINUS ? -1 : 1;
    const value = this.numbers.scan(first === MINUS || first === PLUS ? start + 1 : start);
    if (this.numbers.end === this.ends[field]) return sign * value + 0;
    return /^[-+]?inf(inity)?$/i.test(this.word(field)) ? sign * Infinity : NaN;
  }

  number(field: number): number {
    const value = this.value(field);
    if (!Number.isNaN(value)) return value;
    if (/^[-+]?[\d.]*,\d/.test(this.word(field))) throw new SyntaxFault(this.span(field), DECIMAL_COMMA);
    if (isMissingData(this.word(field))) throw missingData(this.span(field), this.word(field));
    throw this.expected(field, "a number");
  }

  expected(field: number, what: string): SyntaxFault {
    if (field >= this.count) return new SyntaxFault(this.span(this.count - 1), `Expected ${what} after this.`);
    return new SyntaxFault(this.span(field), `Expected ${what}, but found ${quote(this.word(field))}.`);
  }
}

const DATA_LINE = /^ [^\r\n]*/gm;
const FITS_COLUMNS = /^ .. .{8} {2}.{8} {2}.{12} {3}.{8} {2}.{12}(?: |$)/;

/** Whether the data lines keep to the columns of fixed MPS. */
export function keepsFixedColumns(text: string, from = 0): boolean {
  const isComment = /^\s*[*$]|'MARKER'/;
  for (const [line] of text.slice(from).matchAll(DATA_LINE)) {
    const data = line.replace(/\s[$*].*/, "");
    if (!isComment.test(line) && (data.includes("\t") || !FITS_COLUMNS.test(data.padEnd(FIXED_LINE_LENGTH))))
      return false;
  }
  return !/^\t/m.test(text);
}
