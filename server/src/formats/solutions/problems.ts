import { quote } from "../building/problems";
import type { Listing, SolutionProblem } from "./solution";

/** The assumption under which a file without names is read. */
export const BY_ORDER = "It has no names, so its values are matched with the model's variables by their order.";

export const refusal = (format: string, problem: SolutionProblem): Listing => ({
  format,
  entries: [],
  problems: [problem],
});

export const noSolution = (solver: string, status: string, line: number): SolutionProblem => ({
  text: `This file holds no solution: ${solver} reports ${quote(status)}.`,
  line,
});

export const cutShort = (line: number): SolutionProblem => ({
  text: "The file ends before its list of variables does. It may have been cut short.",
  line,
});

export const notAnEntry = (text: string, line: number): SolutionProblem => ({
  text: `Expected a variable's name and its value, but found ${quote(text.trim())}.`,
  line,
});
