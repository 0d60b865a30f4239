import type { MemberId } from "../../model/members";
import { PROTECTED, type Weights } from "../../model/weights";
import type { Conflict, Dropped } from "../oracle";

/** The members of a conflict that a cover may take. */
export type Clause = readonly MemberId[];

export interface PoolEntry {
  conflict: Conflict;
  clause: Clause;
}

export const meets = (clause: Clause, members: Dropped): boolean => clause.some((member) => members.has(member));

/** The conflicts found so far, each once. */
export class ConflictPool {
  entries: PoolEntry[] = [];
  private readonly keys = new Map<string, PoolEntry>();
  private readonly holders = new Map<MemberId, PoolEntry[]>();

  constructor(private readonly weights: Weights) {}

  /** Returns the entry, unless the pool knows one with the same clause. */
  add(conflict: Conflict): PoolEntry | undefined {
    const clause = conflict.members.filter((member) => this.weights[member] !== PROTECTED).sort((a, b) => a - b);
    const key = clause.join();
    const known = this.keys.get(key);
    if (known && (known.conflict.isRough ?? conflict.isIrreducible)) known.conflict = conflict;
    if (known) return undefined;
    const entry = { conflict, clause };
    this.keys.set(key, entry);
    this.entries.push(entry);
    for (const member of clause) {
      const holders = this.holders.get(member);
      if (holders) holders.push(entry);
      else this.holders.set(member, [entry]);
    }
    return entry;
  }

  holding(member: MemberId): readonly PoolEntry[] {
    return this.holders.get(member) ?? [];
  }

  /** The conflicts that a cover meets in this member alone. */
  restingOn(member: MemberId, cover: Dropped): PoolEntry[] {
    return this.holding(member).filter(({ clause }) => !clause.some((other) => other !== member && cover.has(other)));
  }

  /** Forgets the conflicts that a checked cover misses. They are real, but smaller than the tolerance. */
  forgetMissedBy(cover: Dropped): boolean {
    const { entries } = this;
    const kept = entries.filter(({ clause }) => meets(clause, cover));
    if (kept.length === entries.length) return false;
    this.entries = [];
    this.keys.clear();
    this.holders.clear();
    for (const { conflict } of kept) this.add(conflict);
    return true;
  }
}
