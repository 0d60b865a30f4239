import { Token } from "../algebraic/scanner";
import type { Builder } from "../building/builder";
import { piecewiseLinear } from "../building/nonlinear";
import { lineEnd } from "../text/lines";
import { matchAt } from "../text/patterns";
import { readVariable } from "./expression";
import type { LpScanner } from "./scanner";

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const BREAKPOINT = new RegExp(String.raw`\(\s*(${NUMBER})\s*,\s*(${NUMBER})\s*\)`, "iy");

/** Reads CPLEX's `y = x 0.5 (0, 0) (1, 1) 2`: a slope, the breakpoints, and another slope. */
export function readPiecewise(scanner: LpScanner, builder: Builder, start: number): void {
  const result = readVariable(scanner, builder);
  scanner.expect(Token.Equal, "'='");
  const argument = readVariable(scanner, builder);
  const slopeBefore = scanner.signedNumber("the slope before the first breakpoint");
  const breakpoints: [x: number, y: number][] = [];
  const breakpointHere = () => matchAt(BREAKPOINT, scanner.text, scanner.start);
  for (let match = breakpointHere(); match; match = breakpointHere()) {
    breakpoints.push([Number(match[1]), Number(match[2])]);
    scanner.resumeAt(match.index + match[0].length);
  }
  if (breakpoints.length === 0) throw scanner.expected("a breakpoint such as '(0, 0)'");
  const slopeAfter = scanner.signedNumber("the slope after the last breakpoint");
  const constraint = piecewiseLinear([result, argument], slopeBefore, breakpoints, slopeAfter);
  builder.leaveOut("piecewise-linear constraint", { start, end: lineEnd(scanner.text, start) }, constraint);
}
