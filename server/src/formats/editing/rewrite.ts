import type { Sides } from "../../model/members";
import type { Term } from "../../model/revision";

/** The part of a revision that goes beyond dropping rows and moving bounds. */
export interface Rewrite {
  rows: (Sides & { row: number })[];
  terms: Term[];
  /** The columns that stop being whole numbers. */
  continuous: ReadonlySet<number>;
}

export function operatorFor({ lower, upper }: Sides): "=" | "<=" | ">=" {
  if (lower === upper) return "=";
  return lower === -Infinity ? "<=" : ">=";
}

/** The right-hand side of a row that is no range. */
export const soleSide = ({ lower, upper }: Sides): number => (lower === -Infinity ? upper : lower);

export const isRange = ({ lower, upper }: Sides): boolean => lower !== upper && lower > -Infinity && upper < Infinity;
