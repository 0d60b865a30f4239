import { memberCount, type MemberId } from "../model/members";
import type { Group } from "./groups";
import type { Conflict, Trials } from "./trials";

/** Groups without which the model is feasible. */
export interface FamilyCover {
  groups: Group[];
  weight: number;
  /** A checked solution of the model without them. */
  point: Float64Array;
}

/** Sums of weights are compared to so many digits, which leaves out round-off. */
const tidy = (weight: number) => Number(weight.toPrecision(14));

/** The paper's loop with a family as the unit: drop the lightest that meet the known conflicts, and learn from the rest. */
export class FamilySearch {
  best: FamilyCover | undefined;
  lowerBound = 0;
  /** For each family of the best cover, others of its weight that do as well beside the rest. */
  readonly alternatives = new Map<Group, Group[]>();
  /** The conflicts, as the positions of the groups that they meet. */
  private readonly clauses: number[][] = [];
  /** By member, the position of its group, or -1. */
  private readonly positionOf: Int32Array;
  private readonly weights: Float64Array;
  /** Until there is a cover, the choice only grows, which finds one soonest. */
  private grown: number[] = [];
  private isStuck = false;

  constructor(
    private readonly trials: Trials,
    private readonly groups: readonly Group[],
    weightOf: (group: Group) => number,
    /** Which to take, of groups that do equally well. */
    private readonly preference: (group: Group) => number,
  ) {
    this.weights = Float64Array.from(groups, weightOf);
    this.positionOf = new Int32Array(memberCount(trials.model)).fill(-1);
    groups.forEach(({ members }, position) => members.forEach((member) => (this.positionOf[member] = position)));
  }

  /** False once the best cover is proven, or there is none, or a trial was undecided. */
  get isOpen(): boolean {
    return !this.isStuck && this.lowerBound < (this.best?.weight ?? Infinity);
  }

  learn(conflict: Iterable<MemberId>): void {
    const clause = [...new Set([...conflict].map((member) => this.positionOf[member]))].filter(
      (position) => position >= 0,
    );
    this.clauses.push(clause);
    this.isStuck ||= clause.length === 0;
  }

  /** Tries one more choice of families, and returns the conflicts that it leaves. */
  step(): Conflict[] {
    if (this.isStuck) return [];
    const lightest = this.choose(this.clauses, this.best ? "minimum" : "greedy");
    this.lowerBound = Math.max(this.lowerBound, tidy(lightest.lowerBound));
    if (!this.isOpen) return [];
    const missed = this.clauses.filter((clause) => !clause.some((position) => this.grown.includes(position)));
    const chosen = this.best
      ? lightest.members
      : (this.grown = [...this.grown, ...this.choose(missed, "greedy").members]);
    const { point, conflicts } = this.test(chosen);
    const weight = tidy(chosen.reduce((sum, position) => sum + this.weights[position], 0));
    if (point) this.best = { groups: chosen.map((position) => this.groups[position]), weight, point };
    else this.isStuck ||= conflicts.length === 0;
    return conflicts;
  }

  findAlternatives(): void {
    const chosen = this.best?.groups.map((group) => this.groups.indexOf(group)) ?? [];
    for (const own of chosen) {
      const rest = chosen.filter((position) => position !== own);
      const found: Group[] = [];
      this.alternatives.set(this.groups[own], found);
      const resting = () => this.clauses.filter((clause) => !clause.some((position) => rest.includes(position)));
      for (const other of resting().at(0) ?? []) {
        const isCandidate =
          other !== own &&
          this.weights[other] === this.weights[own] &&
          resting().every((clause) => clause.includes(other));
        if (isCandidate && this.test([...rest, other]).point) found.push(this.groups[other]);
      }
    }
  }

  private choose(clauses: number[][], quality: "greedy" | "minimum"): { members: number[]; lowerBound: number } {
    return this.trials.hittingSet(clauses, this.weights, (position) => this.preference(this.groups[position]), quality);
  }

  private test(chosen: readonly number[]): ReturnType<Trials["without"]> {
    const verdict = this.trials.without(chosen.flatMap((position) => this.groups[position].members));
    for (const { members } of verdict.conflicts) this.learn(members);
    return verdict;
  }
}
