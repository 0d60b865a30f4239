import type { Format } from "./reading";
import { printoutStart } from "./writers/writer";

export type Content = Format | "empty" | "binary" | "answer-set" | "unknown";

const SAMPLE = 1 << 16;
const OBJECTIVE = String.raw`(max|min)(imi[sz]e|imum)?`;
const LP_OPENING = new RegExp(
  String.raw`^(${OBJECTIVE}|subject\s+to|such\s+that|st|s\.t\.|bounds|problem)(?![\w(.]|\s*:-)`,
  "i",
);
const LP_SOLVE_OPENING = new RegExp(String.raw`^${OBJECTIVE}\s*:(?!-)`, "i");
const LP_SECTION = /^[ \t]*(subject\s+to|such\s+that|st|s\.t\.|bounds)[ \t]*:?[ \t]*\r?$/im;
const MPS_OPENING = /^(NAME|ROWS|OBJSENSE|OBJSENCE|OBJNAME)(\s|$)/i;
const MPS_SECTION = /^(ROWS|COLUMNS)[ \t]*\r?$/m;
const ANSWER_SET =
  /^[ \t]*(%|#[a-z]+\b|:-|:~)|:-.*[.,][ \t]*\r?$|^[ \t]*[-\d\s]*[a-z{][^\s]*(\s*[({].*)?\.[ \t]*(%.*)?\r?$/m;

/** Tells what a text is from its content alone. */
export function detect(text: string): Content {
  const sample = text.slice(firstStatement(text)).slice(0, SAMPLE);
  if (text.slice(0, SAMPLE).includes("\0")) return "binary";
  if (sample === "") return "empty";
  if (printoutStart(text) >= 0) return "lp";
  if (MPS_OPENING.test(sample)) return "mps";
  const lines = sample.replace(/^[^\r\n]{400,}/gm, (line) => `${line.slice(0, 200)} ${line.slice(-200)}`);
  if (LP_SECTION.test(lines)) return "lp";
  if (LP_SOLVE_OPENING.test(sample)) return "lpsolve";
  if (LP_OPENING.test(sample)) return "lp";
  if (MPS_SECTION.test(lines)) return "mps";
  if (ANSWER_SET.test(lines)) return "answer-set";
  return /;[ \t]*(\/[/*].*)?\r?$/m.test(lines) && /[<>=]/.test(sample) ? "lpsolve" : "unknown";
}

/** The offset of the first thing that is not white space or a comment in one of the formats. */
export function firstStatement(text: string): number {
  const skippable = /[\s\u200b]+|(?:\\|\*|\/\/)[^\r\n]*|\/\*[^]*?\*\//y;
  let offset = 0;
  while (skippable.test(text)) offset = skippable.lastIndex;
  return offset;
}
