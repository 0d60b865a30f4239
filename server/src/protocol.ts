/** What the server tells our own client, beside the standard protocol. The client imports nothing else of the server. */
export const OVERVIEW_NOTIFICATION = "iisCover/overview";

export interface OverviewParams {
  uri: string;
  /** Absent once the file is closed, or is no model. */
  overview?: Overview;
}

export interface Overview {
  state: "analysing" | "feasible" | "infeasible" | "undecided" | "invalid" | "outOfDate";
  /** A few words, and then a few sentences. Both are plain text. */
  label: string;
  message: string;
  format?: "lp" | "lpsolve" | "mps";
  canFixAll: boolean;
  nodes: ViewNode[];
}

export interface ViewNode {
  kind:
    | "family"
    | "group"
    | "cover"
    | "change"
    | "alternatives"
    | "alternative"
    | "conflict"
    | "member"
    | "covers"
    | "more";
  label: string;
  detail?: string;
  member?: { kind: "row" | "lower" | "upper"; index: number; line: number; column: number };
  fixes: ("drop" | "relax" | "protect")[];
  children?: ViewNode[];
}

/** A member by its kind and index, or whatever stands at a position. */
export type Target = { kind: "row" | "lower" | "upper"; index: number } | { line: number; character: number };

/** The server's `workspace/executeCommand` commands, each named `iis-cover.<key>`. The first argument is the URI. */
export interface ServerCommands {
  analyse: () => void;
  analyseLonger: () => void;
  cancel: () => void;
  nextCover: () => void;
  markdownReport: () => string;
  conflictModel: (target?: Target) => string;
  proof: (target?: Target) => string;
  /** Without a target, it fixes the whole cover. */
  fix: (kind: "drop" | "relax" | "protect", target?: Target) => void;
  rowAt: (target: Target) => { name: string; family?: string };
  setWeight: (target: Target, weight: number) => void;
}

export interface InitializationOptions {
  /** A client command that shows a proof. With it, hovers link to long proofs. */
  proofCommand?: string;
  /** For editors that cannot answer `workspace/configuration`. */
  settings?: unknown;
}
