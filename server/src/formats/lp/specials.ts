import { Token } from "../algebraic/scanner";
import type { Builder } from "../building/builder";
import { lineEnd } from "../text/lines";
import { functionConstraint, UNCHECKABLE } from "../building/nonlinear";
import { quote, SyntaxFault } from "../building/problems";
import type { Span } from "../reading";
import { matchAt, matchEnd } from "../text/patterns";
import { readVariable } from "./expression";
import type { LpScanner } from "./scanner";

const SET_TYPE = /S(\d+)[ \t]*::/iy;
const SET_TYPE_AS_SIDE = /=[ \t]*S[12](?![^\s\\])/y;
const MEMBER_NAME = String.raw`(?:[^\s\\]|(?<=,) )+?`;
const SET_MEMBER = new RegExp(
  String.raw`${MEMBER_NAME}[ \t]*:[ \t]*[-+]?[\d.]+(?:e[-+]?\d+)?(?=[ \t]*(?:[\r\n\\]|$|${MEMBER_NAME}[ \t]*:))`,
  "iy",
);

export function atSet(scanner: LpScanner): boolean {
  const first = scanner.text[scanner.start];
  return (first === "S" || first === "s") && matchAt(SET_TYPE, scanner.text, scanner.start) !== null;
}

/** Reads `S1:: x:1 y:2`. */
export function readSet(scanner: LpScanner, builder: Builder, start: number): void {
  const type = matchAt(SET_TYPE, scanner.text, scanner.start);
  if (!type || (type[1] !== "1" && type[1] !== "2")) throw scanner.expected("'S1::' or 'S2::'");
  const span = { start, end: scanner.start + type[0].length };
  const members: { column: number; weight: number }[] = [];
  scanner.context = "set";
  scanner.resumeAt(span.end);
  while (scanner.is(Token.Name) && matchAt(SET_MEMBER, scanner.text, scanner.start)) {
    const column = readVariable(scanner, builder);
    scanner.expect(Token.Colon, "':' and a weight");
    members.push({ column, weight: scanner.signedNumber("a weight") });
  }
  scanner.context = "linear";
  if (members.length === 0) throw new SyntaxFault(span, "Expected the set's variables after this, as in 'x:1 y:2'.");
  builder.addSet(Number(type[1]), members, span);
}

export const atSetType = (scanner: LpScanner): boolean =>
  scanner.is(Token.Equal) && matchEnd(SET_TYPE_AS_SIDE, scanner.text, scanner.start) >= 0;

/** Xpress writes a set as a row, `name: 1 x + 2 y = S1`, whose coefficients are the weights. */
export function takeRowAsSet(scanner: LpScanner, builder: Builder, firstEntry: number, { start, end }: Span): void {
  const { entries } = builder;
  const members = Array.from(entries.columns.items.subarray(firstEntry, entries.length), (column, k) => ({
    column,
    weight: entries.values.items[firstEntry + k],
  }));
  scanner.next();
  if (members.length === 0 || new Set(members.map(({ weight }) => weight)).size < members.length) {
    throw scanner.expected("a number (variables go on the left, and the weights of an ordered set all differ)");
  }
  entries.truncate(firstEntry);
  builder.removeLastRow();
  builder.addSet(Number(scanner.word()[1]), members, { start, end });
  scanner.setTypes.push({ start: scanner.start, end: scanner.end });
  scanner.next();
}

/** Where `S1` is also a variable, `x + 2 y = S1` is more likely a row with a variable on the right. */
export function refuseAmbiguousSets({ setTypes, text }: LpScanner, builder: Builder): void {
  for (const span of setTypes.filter(({ start, end }) => builder.findColumn(start, end) >= 0)) {
    const name = quote(text.slice(span.start, span.end));
    builder.problems.add(
      "syntax",
      span,
      `${name} is both a variable and a type of ordered set. Variables go on the left.`,
    );
  }
}

/** A general constraint ends with its line, unless a bracket is still open or the next line continues it. */
function generalConstraintEnd(text: string, start: number): number {
  let depth = 0;
  for (let from = start; ;) {
    const end = lineEnd(text, from);
    for (const word of text.slice(from, end).split(/\s+/)) depth += Number(word === "(") - Number(word === ")");
    const next = /\s*(\S)/y;
    next.lastIndex = end;
    const following = next.exec(text)?.[1];
    const continues = depth > 0 || following === "(" || following === "=" || /[:=]\s*$/.test(text.slice(from, end));
    if (following === undefined || !continues) return end;
    from = next.lastIndex - 1;
  }
}

/** Reads one of Gurobi's `result = MAX ( x , y , 3 )` and its kin. Those of another shape cannot be checked. */
export function readGeneralConstraint(scanner: LpScanner, builder: Builder, start: number): void {
  const { text } = scanner;
  const end = generalConstraintEnd(text, scanner.start);
  const words = [...text.slice(scanner.start, end).matchAll(/\S+/g)];
  if (!words.some(([word]) => word.includes("="))) throw scanner.expected("a constraint such as 'r = MAX ( x , y )'");
  const [result, equals, name, open, ...operands] = words;
  const close = operands.pop();
  let constraint = UNCHECKABLE;
  if (operands.length > 0 && equals[0] === "=" && open[0] === "(" && close?.[0] === ")") {
    const isList = operands.every(([word], i) => (word === ",") === (i % 2 === 1));
    const items = isList ? operands.filter(([word]) => word !== ",") : [];
    const columns = [result, ...items.filter(([word]) => Number.isNaN(Number(word)))].map((word) =>
      builder.useColumn(scanner.start + word.index, scanner.start + word.index + word[0].length),
    );
    const constants = items.map(([word]) => Number(word)).filter((value) => !Number.isNaN(value));
    if (isList) constraint = functionConstraint(name[0], columns, constants);
  }
  builder.leaveOut("general constraint", { start, end: lineEnd(text, start) }, constraint);
  scanner.resumeAt(end);
}
