import { groupBy } from "../../model/components";
import { SIDES, sidesOf, type Sides } from "../../model/members";
import { coefficientAt, type Term } from "../../model/revision";
import { isRange, operatorFor, soleSide, type Rewrite } from "../editing/rewrite";
import { rowSpan, wholeRow, type Edit, type Reading, type Span } from "../reading";
import { lineBreakOf, partitionPoint } from "../text/lines";
import { removeDeclarations } from "./declaration-edits";
import { moveLimit } from "./edits";

/** The signs and the number that stand before a variable. */
const COEFFICIENT = /((?:[-+]\s*)*)(?:((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(\s*\*?\s*))?$/i;
/** No coefficient or operator is further than this from what it belongs to. */
const REACH = 200;
/** Some readers limit the length of a line. */
const TERMS_PER_LINE = 5;

/** Changes rows in place, so that their layout and their comments stay. */
export function algebraicRevision(reading: Reading, { rows, terms, continuous }: Rewrite): Edit[] {
  const declarations = reading.declarations.filter(
    ({ column, type }) => continuous.has(column) && (type === "integer" || type === "binary"),
  );
  return [
    ...rows.flatMap(({ row, ...sides }) => sideEdits(reading, row, sides)),
    ...[...groupBy(terms, ({ row }) => row)].flatMap(([row, own]) => termEdits(reading, row, own)),
    ...removeDeclarations(reading, new Set(declarations)),
  ];
}

function sideEdits(reading: Reading, row: number, to: Sides): Edit[] {
  const { text, model } = reading;
  const old = sidesOf(model, row);
  const move = (limit: Span | undefined, from: number, value: number) =>
    limit && from !== value ? [moveLimit(text, limit, from, value)] : [];
  if (isRange(old)) return SIDES.flatMap((side) => move(rowSpan(reading, side, row), old[side], to[side]));

  const limit = rowSpan(reading, old.lower === -Infinity ? "upper" : "lower", row);
  const moved = move(limit, soleSide(old), soleSide(to));
  if (!limit || operatorFor(old) === operatorFor(to)) return moved;
  const following = /^(\s*)([<>=]+)/.exec(text.slice(limit.end, limit.end + REACH));
  if (following) {
    const start = limit.end + following[1].length;
    const mirrored = { "<=": ">=", ">=": "<=", "=": "=" }[operatorFor(to)];
    return [...moved, { start, end: start + following[2].length, text: mirrored }];
  }
  const preceding = /([<>=]+)\s*$/.exec(text.slice(Math.max(0, limit.start - REACH), limit.start));
  if (!preceding) return [];
  const start = limit.start - preceding[0].length;
  return [...moved, { start, end: start + preceding[1].length, text: operatorFor(to) }];
}

/** A term as it is written, from its sign to the end of its variable. */
interface WrittenTerm extends Span {
  column: number;
  nameStart: number;
  value: number;
  hasSign: boolean;
  /** What stands between the number and the name. */
  joint: string;
}

function writtenTerms(reading: Reading, row: number): WrittenTerm[] {
  const { text, mentions, columnNames } = reading;
  const whole = wholeRow(reading, row);
  const terms: WrittenTerm[] = [];
  let done = rowSpan(reading, "name", row)?.end ?? whole.start;
  const firstMention = partitionPoint(mentions.length / 2, (i) => mentions[2 * i] < done);
  for (let k = 2 * firstMention; mentions[k] < whole.end; k += 2) {
    const nameStart = mentions[k];
    const column = mentions[k + 1];
    const [all = "", signs = "", number = "1", joint = " "] =
      COEFFICIENT.exec(text.slice(Math.max(done, nameStart - REACH), nameStart)) ?? [];
    const minuses = signs.split("-").length - 1;
    const value = Number(number) * (-1) ** minuses;
    done = nameStart + columnNames[column].length;
    terms.push({ start: nameStart - all.length, end: done, column, nameStart, value, hasSign: signs !== "", joint });
  }
  return terms;
}

function termEdits(reading: Reading, row: number, terms: readonly Term[]): Edit[] {
  const { text, model, columnNames } = reading;
  const written = writtenTerms(reading, row);
  const byColumn = new Map(written.map((term) => [term.column, term]));
  // In lp_solve a term may stand on the other side, with the opposite sign.
  const facing = ({ column, value }: WrittenTerm) => Math.sign(value * coefficientAt(model, row, column)) || 1;
  const spell = (value: number, hasSign: boolean, joint = " ") => {
    const plus = hasSign ? "+ " : "";
    const size = Math.abs(value) === 1 ? "" : `${Math.abs(value)}${joint}`;
    return (value < 0 ? "- " : plus) + size;
  };

  const changed = terms.flatMap(({ column, value }): Edit[] => {
    const term = byColumn.get(column);
    if (!term) return [];
    const { start, end, nameStart, hasSign, joint } = term;
    // Its sign stands before a comment, and a second one would trouble other readers.
    if (!hasSign && term !== written[0] && reading.format === "lp") return [];
    if (value === 0 && hasSign && term !== written[0])
      return [{ start: start - Number(text[start - 1] === " "), end, text: "" }];
    return [{ start, end: nameStart, text: spell(facing(term) * value, hasSign, joint) }];
  });
  const last = written.at(-1);
  const added = terms.filter(({ column }) => !byColumn.has(column));
  if (!last || added.length === 0) return changed;
  const pieces = added.map(({ column, value }, k) => {
    const gap = k % TERMS_PER_LINE === TERMS_PER_LINE - 1 ? `${lineBreakOf(text)}  ` : " ";
    return gap + spell(facing(last) * value, true) + columnNames[column];
  });
  return [...changed, { start: last.end, end: last.end, text: pieces.join("") }];
}
