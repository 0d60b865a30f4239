import type { MemberId } from "../../model/members";
import type { Model } from "../../model/model";
import { brokenMembers } from "../../model/point";
import type { Context, Method } from "../context";
import {
  NOTHING,
  type Conflict,
  type Dropped,
  type Finding,
  type Oracle,
  type Prices,
  type StretchOptions,
} from "../oracle";
import { crossedConflicts } from "./crossed";
import { LinearMethods, type Attempt } from "./methods";
import { Sweep } from "./sweep";

/** Below this many nonzeros, presolve and propagation cost more than they save. */
const WORTH_PRESOLVING = 1500;
/** Presolving a larger model would overflow the solver's heap of 2 GiB. */
const MOST_PRESOLVED = 3e6;
const WORTH_SWEEPING = 30_000;
const TIGHTER = 1e-3;
const EXACTLY = 1e-11;

/** What the oracle of a search for covers is told, and one that answers a side question is not. */
export interface SearchRules {
  method: Method;
  isProtected: (member: MemberId) => boolean;
}

/** Decides a linear system. It goes down a ladder of methods until one gives evidence. */
export class LinearOracle implements Oracle {
  isWarm = false;
  readonly methods: LinearMethods;
  private readonly crossed: Conflict[];
  private readonly tight: Attempt;
  private windows: Sweep | undefined;
  /** Falls when the cone method fails. While it is negative, elastic programs go first. */
  private coneRecord = 0;
  private isKnownInfeasible = false;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly rules?: SearchRules,
  ) {
    this.methods = new LinearMethods(context, model, rules?.isProtected ?? (() => false));
    this.crossed = crossedConflicts(model, context.options.tolerance);
    this.tight = { tolerance: context.options.tolerance * TIGHTER };
  }

  check(dropped: Dropped, briefly = false): Finding {
    const crossed = this.crossed.filter(({ members }) => !members.some((member) => dropped.has(member)));
    if (crossed.length > 0) return { conflicts: crossed };
    const givesUpAtOnce =
      briefly && this.isWarm && this.context.options.solver === "highs" && (this.rules?.method ?? "auto") === "auto";
    for (const finding of this.ladder(dropped)) {
      const conflicts = finding.conflicts.filter(({ proof }) => !proof?.isMarginal);
      if (conflicts.length > 0) return { conflicts, candidate: finding.candidate };
      if (finding.point ?? finding.conflicts.length > 0) {
        // So slight a conflict counts only if no point comes within the tolerance.
        const point = finding.point ?? this.methods.elastic(dropped).point;
        return point ? { point, conflicts: [] } : finding;
      }
      if (givesUpAtOnce) break;
    }
    return NOTHING;
  }

  stretch(dropped: Dropped, prices: Prices, { start }: StretchOptions = {}): Finding {
    const crossed = this.crossed.filter(
      ({ members }) => !members.some((member) => dropped.has(member) || prices[member] > 0),
    );
    if (crossed.length > 0) return { conflicts: crossed };
    const swept = this.isWarm ? undefined : this.sweep()?.run(dropped, prices, start);
    if (swept?.point) return swept;
    for (const attempt of [{}, this.tight, { ...this.tight, isScaled: true, cold: true }]) {
      const finding = this.methods.stretch(dropped, prices, attempt);
      if (finding.point ?? finding.conflicts.length > 0) return finding;
    }
    return NOTHING;
  }

  /** Whether a system that this point solves within the tolerance is infeasible, by a hair, without it. */
  isMarginal(point: Float64Array, dropped: Dropped = new Set()): boolean {
    if (!this.isWarm || brokenMembers(this.model, point, EXACTLY).every((member) => dropped.has(member))) return false;
    return this.methods.cone(dropped, { tolerance: 0 }).conflicts.length > 0;
  }

  [Symbol.dispose](): void {
    this.methods[Symbol.dispose]();
  }

  /** Each rung is tried only when the caller asks for its finding. */
  private *ladder(dropped: Dropped): Iterable<Finding> {
    const { methods, tight } = this;
    const method = this.rules?.method ?? "auto";
    if (method !== "auto") yield methods.vertex(dropped, method);
    else if (!this.isWarm && this.model.matrix.index.length >= WORTH_PRESOLVING) yield* this.beforeColdStart(dropped);

    if (this.context.options.solver === "glpk") yield methods.cone(dropped);
    else {
      this.isWarm = true;
      if (this.coneRecord < 0) this.coneRecord += 0.5;
      else {
        const finding = methods.cone(dropped);
        this.coneRecord += (finding.point ?? finding.conflicts.length > 0) ? 1 : -2;
        yield finding;
      }
      yield methods.elastic(dropped);
      yield methods.elastic(dropped, tight);
      yield methods.elastic(dropped, { ...tight, isScaled: true, cold: true });
      yield methods.cone(dropped, { cold: true });
      yield methods.cone(dropped, { ...tight, isScaled: true, cold: true });
    }
    yield methods.vertex(dropped, "small", "glpk");
    yield methods.elastic(dropped, { solver: "glpk", isScaled: false });
    yield methods.elastic(dropped, { solver: "glpk", isScaled: true, presolve: true });
  }

  /** A cold start is the dearest step, so first try what may spare it. A feasible model takes the shortest way. */
  private *beforeColdStart(dropped: Dropped): Iterable<Finding> {
    const { methods, isKnownInfeasible } = this;
    const { matrix, rowCount } = this.model;
    const presolved = (pivots?: number) => {
      const finding = matrix.index.length + rowCount < MOST_PRESOLVED ? methods.presolved(dropped, pivots) : NOTHING;
      this.isWarm = finding.point !== undefined;
      return finding;
    };
    if (!isKnownInfeasible) yield presolved();
    this.isKnownInfeasible = true;
    yield methods.propagated(dropped);
    yield this.sweep()?.run(dropped) ?? NOTHING;
    // Pivots on a presolved model are lost if it proves infeasible, so once that is likely they are rationed.
    if (isKnownInfeasible) yield presolved(2000 + Math.floor(rowCount / 20));
  }

  private sweep(): Sweep | undefined {
    const { context, model, rules } = this;
    if (model.rowCount < WORTH_SWEEPING || !rules) return undefined;
    this.windows ??= new Sweep(
      model,
      context.options.tolerance,
      (window) => new LinearOracle(context, window),
      rules.isProtected,
    );
    return this.windows.isThin ? this.windows : undefined;
  }
}
