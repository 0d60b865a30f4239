import type { MemberId, Sides } from "../model/members";
import type { Statistics } from "./context";
import type { Conflict } from "./oracle";

/** How far a member's sides must move. */
export interface Relaxed extends Partial<Sides> {
  /** Whether a solution lies exactly on the new side, so that an equality may move there and stay one. */
  isAttained: boolean;
}

export interface Repair {
  member: MemberId;
  relaxTo?: Relaxed;
  alternatives?: { member: MemberId; relaxTo?: Relaxed }[];
  /** Set if the search for alternatives was cut short, or looked only nearby. */
  mayHaveMore?: boolean;
}

export interface ExplainedConflict extends Conflict {
  /** The cover members that it was chosen to explain. */
  explains: MemberId[];
  /** For its members in turn: the change that cures this conflict, whatever else remains. */
  cures: (Relaxed | undefined)[];
}

/** Why a result says less than it might. */
export type Caveat =
  "out-of-time" | "numerical" | "marginal" | "no-cover" | "unchecked" | "relaxation-only" | "relaxation-feasible";

export type Phase = "searching" | "integers" | "explaining" | "done";

/** The engine's answer so far. Every claim in it rests on checked evidence. */
export interface Diagnosis {
  status: "feasible" | "infeasible" | "undecided";
  phase: Phase;
  cover?: {
    repairs: Repair[];
    weight: number;
    lowerBound: number;
    verified: boolean;
    optimal: boolean;
  };
  /** Which of the minimum covers it is, from 1. */
  coverNumber: number;
  otherCovers?: MemberId[][];
  conflicts: ExplainedConflict[];
  caveats: Set<Caveat>;
  statistics: Statistics;
  /** When the cover's weight was settled, in the milliseconds of `performance.now()`. */
  coverTime: number;
}
