import { Token } from "../algebraic/scanner";
import type { Builder } from "../building/builder";
import { CLOSE_BRACKET, CLOSE_PARENTHESIS, isDigit, LOWER_CASE_BIT } from "../text/characters";
import { matchEnd } from "../text/patterns";
import { isUsedAsName } from "./keyword-names";
import type { LpScanner } from "./scanner";
import type { Keyword } from "./section-keyword";

/** Longer spellings come before those that they begin with. */
const SPELLINGS: [Keyword["kind"], string][] = [
  ["objective", String.raw`(?:max|min)(?:imi[sz]e|imum)?(?:[ \t]+multi-objectives?)?`],
  ["rows", String.raw`subject[ \t]*to|subj[ \t]+to|such[ \t]*that|subject|such|s\.t\.?|st\.?`],
  ["lazy", String.raw`lazy[ \t]+constraints(?:[ \t]+-?\d(?=[ \t]*\r?\n))?|delayed[ \t]+rows?`],
  ["cuts", String.raw`(?:user|model)[ \t]+cuts`],
  ["bounds", "bounds?"],
  ["general", String.raw`general[ \t]+constraints?|gen[ \t]?constrs?|gencons`],
  ["integers", "generals?|gens?|integers?|ints?"],
  ["binaries", "binary|binaries|bins?"],
  ["semi-integers", String.raw`semi[- \t]+integers?|s\.i\.`],
  ["semi", String.raw`semi[- \t]*continuous|semis?|s\.c\.`],
  ["partial", String.raw`partial[ \t]+integers?|p\.i\.`],
  ["sos", "sos[12]?"],
  ["skipped", "pwlobj|scenario|problem"],
  ["pwl", "pwl"],
  ["end", "end"],
];
const KEYWORD = new RegExp(`(?:${SPELLINGS.map(([, spelling]) => `(${spelling})`).join("|")})(?=[\\s\\\\:]|$)`, "iy");
const INITIALS = new Set(Array.from("mslubgiped", (letter) => letter.charCodeAt(0)));

const PRINTOUT_KEYWORD = /(?:M(?:IN|AX)IMIZE|SUBJECT TO|VARIABLES)(?=[ \t]*(?:\r?\n|$))/y;
const COLON_ALONE = /[ \t]*:(?=[ \t]*(?:\\[^\n]*)?\r?\n)/y;
const COLON = /[ \t]*:/y;

/** Whether a solver could take the name for a word of the format. */
export function isReserved(name: string): boolean {
  // Most names end in an index, which spares them the patterns.
  const last = name.charCodeAt(name.length - 1);
  if (isDigit(last)) return name.length === "sos1".length && /^sos[12]$/i.test(name);
  if (last === CLOSE_BRACKET || last === CLOSE_PARENTHESIS) return false;
  if (/^(free|inf|infinity)$/i.test(name)) return true;
  return matchEnd(KEYWORD, name, 0) === name.length && name.toLowerCase() !== "problem";
}

/** The section keyword at the current token, unless the word is a row's or a variable's name there. */
export function keywordAt(scanner: LpScanner, builder: Builder): Keyword | undefined {
  const { text, start } = scanner;
  if (scanner.writer === "pulp-print") return printoutKeywordAt(scanner);
  if (!scanner.is(Token.Name) || !INITIALS.has(text.charCodeAt(start) | LOWER_CASE_BIT)) return undefined;
  KEYWORD.lastIndex = start;
  const match = KEYWORD.exec(text);
  if (!match) return undefined;
  // Each spelling has a group, and the one that matched holds the whole match.
  const [kind] = SPELLINGS[match.indexOf(match[0], 1) - 1];
  const end = start + match[0].length;
  const current = builder.sections.at(-1)?.kind;

  // Each of these two sections comes once, so later on the word is a name.
  const opensModel = kind === "objective" && (current === undefined || current === "other");
  const opensRows = kind === "rows" && !builder.sections.some((section) => section.kind === "rows");
  if (opensModel) return { kind, start, end: Math.max(end, matchEnd(COLON, text, end)) };
  if (kind === "objective" || (kind === "rows" && !opensRows)) return undefined;
  if (match[0].toLowerCase() === "problem" && current !== undefined) return undefined;

  const colonEnd = matchEnd(COLON_ALONE, text, end);
  if (opensRows && colonEnd >= 0) return { kind, start, end: colonEnd };
  const keyword = { kind, start, end };
  return isUsedAsName(scanner, builder, keyword) ? undefined : keyword;
}

function printoutKeywordAt({ text, start, startsLine }: LpScanner): Keyword | undefined {
  const end = startsLine ? matchEnd(PRINTOUT_KEYWORD, text, start) : -1;
  if (end < 0) return undefined;
  if (text.startsWith("SUBJECT", start)) return { kind: "rows", start, end };
  return { kind: text.startsWith("VARIABLES", start) ? "variables" : "objective", start, end };
}
