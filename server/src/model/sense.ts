import type { Model } from "./model";

export const SENSES = ["<=", ">=", "=", "range", "free"] as const;
export type Sense = (typeof SENSES)[number];

export function senseOf({ rowLower, rowUpper }: Model, row: number): Sense {
  if (rowLower[row] === rowUpper[row]) return "=";
  if (rowLower[row] === -Infinity) return rowUpper[row] === Infinity ? "free" : "<=";
  return rowUpper[row] === Infinity ? ">=" : "range";
}
