import type { MemberId } from "../model/members";

/** Members that cannot hold together. It may hold more members than it needs. */
export interface Conflict {
  members: MemberId[];
  /** Absent when the conflict needs integrality. */
  proof?: Proof;
  /** Marks a conflict that is simply all that was tested. */
  isRough?: boolean;
  /** The branch-and-bound nodes that its proof took, which is a guide to what questions about it will take. */
  nodes?: number;
  /** Set once each member has been shown to be needed. */
  isIrreducible?: boolean;
}

/** The members, times these multipliers, add up to `0 >= gap`. A positive one takes its member's lower side. */
export interface Proof {
  multipliers: number[];
  gap: number;
  /** Bending each member by the tolerance would close the gap. */
  isMarginal: boolean;
}

/** What has been shown. With neither a point nor a conflict, nothing has. */
export interface Finding {
  /** Checked by our own arithmetic: it meets every member but those dropped or stretched. */
  point?: Float64Array;
  /** Where there is no such point: one that breaks more, and may still stand for a good cover. */
  candidate?: Float64Array;
  /** None holds a dropped member. */
  conflicts: Conflict[];
  /** From `stretch`, and unchecked: for each knot of conflicts, how much each member seems to add to it. */
  suspects?: () => Map<MemberId, number>[];
}

export const NOTHING: Finding = { conflicts: [] };

export type Dropped = ReadonlySet<MemberId>;
/** For each member, the cost of each unit by which it is broken. Zero means that it must hold. */
export type Prices = Float64Array;

export interface StretchOptions {
  /** A point that breaks only priced members, to improve on. */
  start?: Float64Array;
  nodes?: number;
}

/** Answers questions about one model, with evidence. */
export interface Oracle extends Disposable {
  /** Whether a basis is at hand, which makes `stretch` about as cheap as `check`. */
  readonly isWarm: boolean;
  /** Finds a solution of the model without the dropped members, or conflicts. `briefly` allows giving up early. */
  check(dropped: Dropped, briefly?: boolean): Finding;
  /** Finds the point that breaks the priced members most cheaply, and any conflicts that this shows. */
  stretch(dropped: Dropped, prices: Prices, options?: StretchOptions): Finding;
}
