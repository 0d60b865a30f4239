import { isRow, type MemberId } from "../../model/members";
import type { Model } from "../../model/model";
import { brokenMembers } from "../../model/point";
import { PROTECTED, totalWeight, type Weights } from "../../model/weights";
import type { Context } from "../context";
import { sharesOfGap } from "../linear/certificate";
import { weightedPrices } from "../prices";
import type { Conflict, Dropped, Finding, Oracle, Prices } from "../oracle";
import { isLighter, roundingFor, type RoundUp } from "./granularity";
import type { Preference } from "./greedy";
import { ConflictPool, type PoolEntry } from "./pool";

const MOST_BLAMED = 5000;

/** Members, and a checked point that meets all the others. */
export interface Cover {
  members: MemberId[];
  weight: number;
  point: Float64Array;
}

/** All that is known about one model's covers. Every strategy learns through it, and it only takes checked evidence. */
export class Search {
  readonly pool: ConflictPool;
  readonly roundUp: RoundUp;
  best: Cover | undefined;
  lowerBound = 0;
  /** A conflict of protected members alone, which shows that no cover exists. */
  hopeless: Conflict | undefined;
  /** Whether some question got no answer from any solver. */
  wasStuck = false;
  /** Whether a conflict was found that is smaller than the tolerance. */
  isMarginal = false;
  onChange: () => void = () => undefined;
  private readonly blame = new Map<MemberId, number>();
  private adopted = 0;
  private knownPrices: Prices | undefined;

  constructor(
    readonly context: Context,
    readonly model: Model,
    readonly weights: Weights,
    readonly oracle: Oracle,
  ) {
    this.pool = new ConflictPool(weights);
    this.roundUp = roundingFor(weights);
  }

  get upperBound(): number {
    return this.best?.weight ?? Infinity;
  }

  get isClosed(): boolean {
    return this.hopeless !== undefined || !isLighter(this.lowerBound, this.upperBound);
  }

  get prices(): Prices {
    return (this.knownPrices ??= weightedPrices(this.model, this.weights));
  }

  /** Rows before bounds, and then the members that the proofs so far blame most. */
  readonly preference: Preference = (member) =>
    (isRow(this.model, member) ? 1 : 0) - 1 / (2 + (this.blame.get(member) ?? 0));

  check(dropped: Dropped, briefly = false): Finding {
    const finding = this.learn(this.oracle.check(dropped, briefly));
    this.wasStuck ||= !briefly && !finding.point && finding.conflicts.length === 0;
    return finding;
  }

  stretch(dropped: Dropped, prices: Prices): Finding {
    const finding = this.oracle.stretch(dropped, prices);
    this.learn({ ...finding, conflicts: finding.conflicts.filter(({ proof }) => !proof?.isMarginal) });
    return finding;
  }

  learn(finding: Finding): Finding {
    for (const conflict of finding.conflicts) this.addConflict(conflict);
    const point = finding.point ?? finding.candidate;
    if (point) this.offer(point);
    return finding;
  }

  addConflict(conflict: Conflict): PoolEntry | undefined {
    const isMissed = this.best && !this.best.members.some((member) => conflict.members.includes(member));
    if (isMissed) return undefined;
    const entry = this.pool.add(conflict);
    if (!entry) return undefined;
    this.context.statistics.conflicts++;
    if (this.pool.entries.length <= MOST_BLAMED) this.shareBlame(conflict);
    if (entry.clause.length === 0) this.hopeless = conflict;
    const lightest = entry.clause.reduce((least, member) => Math.min(least, this.weights[member]), Infinity);
    if (this.pool.entries.length === 1 || this.hopeless) this.onChange();
    if (!this.hopeless) this.raiseLowerBound(lightest);
    return entry;
  }

  /** Takes over the conflicts and the lower bound of the search on this model's relaxation. */
  adopt(relaxed: Search): void {
    if (relaxed === this) return;
    for (const { conflict } of relaxed.pool.entries.slice(this.adopted)) this.addConflict(conflict);
    this.adopted = relaxed.pool.entries.length;
    this.raiseLowerBound(relaxed.lowerBound);
  }

  /** The cover that a checked point stands for. */
  coverAt(point: Float64Array): Cover {
    const members = brokenMembers(this.model, point, this.context.options.tolerance);
    return { members, weight: totalWeight(this.weights, members), point };
  }

  offer(point: Float64Array): Cover {
    const cover = this.coverAt(point);
    if (cover.weight === PROTECTED || !isLighter(cover.weight, this.upperBound)) return cover;
    this.best = cover;
    if (this.pool.forgetMissedBy(new Set(cover.members))) {
      // The bound may rest on what is now forgotten.
      this.isMarginal = true;
      this.lowerBound = 0;
      this.hopeless = undefined;
    }
    this.onChange();
    return cover;
  }

  raiseLowerBound(bound: number): void {
    if (bound <= this.lowerBound) return;
    this.lowerBound = Math.min(bound, this.upperBound);
    this.onChange();
  }

  private shareBlame(conflict: Conflict): void {
    const shares = sharesOfGap(this.model, conflict);
    const largest = [...shares.values()].reduce((most, share) => Math.max(most, Math.abs(share)), 1e-30);
    for (const [member, share] of shares) {
      this.blame.set(member, (this.blame.get(member) ?? 0) + 1 + Math.abs(share) / largest);
    }
  }
}
