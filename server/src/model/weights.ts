import { lowerOf, memberCount, upperOf, type MemberId } from "./members";
import type { Model } from "./model";
import { Sum } from "./numerics";

/** The cost of dropping each member. */
export type Weights = Float64Array;
export const PROTECTED = Infinity;

export const BOUNDS_MODES = ["auto", "none", "all"] as const;
export type BoundsMode = (typeof BOUNDS_MODES)[number];

export function defaultWeights(model: Model, mode: BoundsMode): Weights {
  const weights = new Float64Array(memberCount(model)).fill(1);
  if (mode === "none") weights.fill(PROTECTED, model.rowCount);
  if (mode !== "auto") return weights;
  for (let column = 0; column < model.columnCount; column++) {
    const lower = model.columnLower[column];
    const binary = model.integer[column] === 1 && lower >= 0 && model.columnUpper[column] === 1;
    if (lower === 0) weights[lowerOf(model, column)] = PROTECTED;
    if (binary) weights[upperOf(model, column)] = PROTECTED;
  }
  return weights;
}

export function totalWeight(weights: Weights, members: Iterable<MemberId>): number {
  const total = new Sum();
  for (const member of members) total.add(weights[member]);
  return total.value;
}

export const isValidWeight = (weight: unknown): weight is number =>
  typeof weight === "number" && weight > 0 && weight < Infinity;

/** The weight that a person wrote, or undefined unless it is a positive decimal number. */
export function parseWeight(text: string): number | undefined {
  const weight = /^\+?[\d.]+(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return isValidWeight(weight) ? weight : undefined;
}

/** Whether a name fits a pattern in which only `*` and `?` are special. A regular expression could backtrack for ever. */
export function matchesPattern(pattern: string, name: string): boolean {
  let inPattern = 0;
  let inName = 0;
  /** The last star, and where the text that it stands for ends. */
  let star: { inPattern: number; end: number } | undefined;
  while (inName < name.length) {
    const wanted = pattern[inPattern];
    if (wanted === "*") star = { inPattern, end: inName };
    else if (wanted === "?") inName += (name.codePointAt(inName) ?? 0) > 0xffff ? 2 : 1;
    else if (wanted === name[inName]) inName++;
    else if (star) {
      star.end++;
      inName = star.end;
      inPattern = star.inPattern;
    } else return false;
    inPattern++;
  }
  while (pattern[inPattern] === "*") inPattern++;
  return inPattern === pattern.length;
}
