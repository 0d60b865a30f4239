import { LONGEST_NAME } from "../text/names";
import { masked } from "./masks";

const REST_OF_NAME = `.{0,${LONGEST_NAME}}?`;
/** A row's label, or what follows a signed number up to the next one or the row's operator. */
const SCIP_NAME = new RegExp(
  String.raw`^ (\S${REST_OF_NAME}):(?= )| [-+][\d.]+(?:e[-+]\d+)? ([^\s<>=]${REST_OF_NAME})(?= [-+]\d| [<>]?= | ?$)`,
  "gm",
);

/** How SCIP, CPLEX and CBC open an MPS file. In another, a misspelt row could pass for the end of a column's name. */
const MPS_OPENING = /^\* SCIP STATISTICS|^\* ENCODING=|^NAME .* FREE *$/m;

/** SCIP's objective and rows show where each name ends, which its lists of integers do not. */
export const namesInScipLp = (text: string): string[] =>
  Array.from(text.matchAll(SCIP_NAME), ([, row, column]) => row ?? column);

/** A row's name is the rest of its line in ROWS, and a column's is what stands before a row's name and a number. */
export function namesInMps(text: string): string[] {
  if (!MPS_OPENING.test(text)) return [];
  const rows = new Set(linesOfSection(text, "ROWS").map((line) => line.replace(/^\S+ +/, "")));
  const columns = linesOfSection(text, "COLUMNS").flatMap((line) => {
    const words = line.split(" ", LONGEST_NAME);
    const isEntry = (first: number) => {
      const count = wordsOfName(words, first, rows);
      return count > 0 && /^[-+.\d]/.test(words.slice(first + count).find((word) => word !== "") ?? "");
    };
    const end = words.findIndex((_, first) => first > 0 && isEntry(first));
    return end < 0 ? [] : words.slice(0, end).join(" ").trimEnd();
  });
  return [...rows, ...columns];
}

function linesOfSection(text: string, header: string): string[] {
  const section = text.split(/^(?=[A-Z])/m).find((own) => own.startsWith(header));
  return section?.match(/^ .*/gm)?.map((line) => line.trim()) ?? [];
}

/** Masks the spaces in each use of the names. Of two that start at one place, the longer is meant. */
export function withNamesMasked(text: string, all: readonly string[]): string {
  const names = new Set(all.filter((name) => name.includes(" ")));
  if (names.size === 0) return text;
  return text.replace(/^ .*/gm, (line) => {
    const words = line.split(" ");
    const joined: string[] = [];
    for (let first = 0; first < words.length;) {
      const count = Math.max(1, wordsOfName(words, first, names));
      joined.push(words.slice(first, first + count).join(masked(" ")));
      first += count;
    }
    return joined.join(" ");
  });
}

/** How many words make the longest of the names that starts at the `first`. 0 if none does. */
function wordsOfName(words: readonly string[], first: number, names: ReadonlySet<string>): number {
  if (words[first] === "") return 0;
  let count = 0;
  let phrase = "";
  for (let last = first; last < words.length && phrase.length < LONGEST_NAME; last++) {
    phrase += last === first ? words[last] : ` ${words[last]}`;
    if (words[last] === "") continue;
    const isLabel = phrase.endsWith(":") && names.has(phrase.slice(0, -1));
    if (isLabel || names.has(phrase)) count = last - first + 1;
  }
  return count;
}
