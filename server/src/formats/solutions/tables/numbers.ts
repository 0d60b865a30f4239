import { asTyped, numberOf } from "../digits";
import type { PrintedNumber } from "../solution";

export type DecimalMark = "." | ",";

/** What a cell means under each decimal mark. Under a mark that it does not fit, it means nothing. */
export type Meanings = Record<DecimalMark, PrintedNumber | undefined>;

/** As spreadsheets save them in English, German, French, Spanish, Portuguese, Italian and Dutch. */
const TRUE = /^(?:true|wahr|vrai|verdadero|verdadeiro|vero|waar)$/i;
const FALSE = /^(?:false|falsch|faux|falso|onwaar)$/i;

/** Windows' euro sign, apostrophe and dash are read as Latin-1's \x80, \x92 and \x96. */
const CURRENCY = /[$€£¥\x80]/;
const MINUS = /[\u2212\u2013\x96]/g;
const GAP = /[\s'\u2019\x92]/g;

/** Groups of three, or of two and then three as in India. */
const GROUPED = /^[1-9]\d{0,2}(?:(?:_\d{3})+|(?:_\d{2})+_\d{3})$/;
/** The longest double has 309 digits, and room for their separators. */
const LONGEST_NUMBER = 500;

export function meaningsOf(cell: string): Meanings {
  const text = cell.replace(TRUE, "1").replace(FALSE, "0").replace(CURRENCY, "").replace(MINUS, "-").trim();
  return { ".": meaningOf(text, "."), ",": meaningOf(text, ",") };
}

export const isNumeric = (cell: string): boolean =>
  /^-?\d{1,20}(?:\.\d+)?$/.test(cell) || Object.values(meaningsOf(cell)).some(Boolean);

function meaningOf(text: string, mark: DecimalMark): PrintedNumber | undefined {
  if (text.length > LONGEST_NUMBER || text.includes("_")) return undefined;
  // Accountants put a negative number in brackets.
  const signed = text.replace(/^\((.*)\)$/, "-$1");
  const parts = /^([-+]?)([^e%]*)(?:e([-+]?\d{1,3}))?(%?)$/i.exec(signed);
  if (!parts) return undefined;
  const [, sign, digits, exponent = "0", percent] = parts;
  const [whole, decimals = "", ...more] = digits.trim().split(mark);
  const groups = whole.replace(whole.search(GAP) >= 0 ? GAP : /[.,]/g, "_");
  if (more.length > 0 || !(/^\d*$/.test(groups) || GROUPED.test(groups))) return undefined;
  return numberOf(`${sign}${groups.replaceAll("_", "")}.${decimals}e${Number(exponent) - (percent ? 2 : 0)}`, asTyped);
}

/** The decimal mark that some of the cells need and none rules out. */
export function markOf(cells: readonly Meanings[]): DecimalMark | undefined {
  const needsPoint = cells.some((cell) => cell["."] && !cell[","]);
  const needsComma = cells.some((cell) => cell[","] && !cell["."]);
  if (needsPoint === needsComma) return undefined;
  return needsPoint ? "." : ",";
}
