import { bindingMembers, lowerOf, upperOf, without } from "../../model/members";
import { relaxation, type Model } from "../../model/model";
import type { Weights } from "../../model/weights";
import type { Context } from "../context";
import { LinearOracle } from "../linear/linear-oracle";
import { propagate } from "../linear/propagation";
import {
  NOTHING,
  type Conflict,
  type Dropped,
  type Finding,
  type Oracle,
  type Prices,
  type StretchOptions,
} from "../oracle";
import { stretchy } from "./elastic";
import { isSolution, round, solutionNear, solveDiscrete } from "./mip";

const BRIEF_NODES = 300;
const ELASTIC_NODES = 100;
const SECOND_OPINION_NODES = 30;

/** Decides a model with integers, indicators, ordered sets or semi-continuous variables. The relaxation goes first. */
export class MixedOracle implements Oracle {
  readonly isWarm = false;
  private readonly relaxed: Model;
  private readonly linear: LinearOracle;
  private readonly gaps: Conflict[];
  /** The last solution found, which often fits the next question too. */
  private lastPoint: Float64Array | undefined;
  /** In nodes. A brief search is one that is not much longer. */
  private hardestProof: number;

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    { linear, guess, nodes = 0 }: { linear?: LinearOracle; guess?: Float64Array; nodes?: number } = {},
  ) {
    this.lastPoint = guess;
    this.hardestProof = nodes;
    this.relaxed = relaxation(model);
    this.linear = linear ?? new LinearOracle(context, this.relaxed);
    this.gaps = [...model.integer.keys()]
      .filter(
        (j) =>
          model.integer[j] && !model.semi[j] && Math.ceil(model.columnLower[j] - 1e-9) > model.columnUpper[j] + 1e-9,
      )
      .map((column) => ({ members: [lowerOf(model, column), upperOf(model, column)] }));
  }

  check(dropped: Dropped, briefly = false): Finding {
    const { context, model } = this;
    const { tolerance } = context.options;
    const rest = without(model, dropped);
    if (this.lastPoint && isSolution(rest, this.lastPoint, tolerance)) return this.found(this.lastPoint);

    const fractional = this.linear.check(dropped, briefly);
    if (fractional.conflicts.length > 0) return fractional;
    const gaps = this.gaps.filter(({ members }) => !members.some((member) => dropped.has(member)));
    if (gaps.length > 0) return { conflicts: gaps };
    const rounded = fractional.point && round(model, fractional.point, tolerance);
    if (rounded && isSolution(rest, rounded, tolerance)) return this.found(rounded);
    const contradictions = propagate(this.relaxed, dropped, model.integer).filter(({ isRounded }) => isRounded);
    if (contradictions.length > 0) return { conflicts: contradictions.map(({ members }) => ({ members })) };

    const near = this.lastPoint && !briefly ? solutionNear(context, rest, this.lastPoint) : undefined;
    const before = context.statistics.nodes;
    const outcome =
      near ?? solveDiscrete(context, rest, { nodes: briefly ? BRIEF_NODES + 3 * this.hardestProof : undefined });
    if (outcome === "unknown") return NOTHING;
    if (outcome !== "infeasible") return this.found(outcome);
    const nodes = context.statistics.nodes - before;
    if (!briefly) this.hardestProof = Math.max(this.hardestProof, nodes);
    const doubt = briefly ? undefined : this.secondOpinion(dropped);
    return doubt ? this.found(doubt) : { conflicts: [{ members: bindingMembers(rest), isRough: true, nodes }] };
  }

  /** A finished search leaves no proof to check, and presolve is where solvers err, so look once more without it. */
  private secondOpinion(dropped: Dropped): Float64Array | undefined {
    const { context, model } = this;
    const options = { presolve: false, nodes: SECOND_OPINION_NODES, seconds: Math.min(0.5, context.secondsLeft) };
    const outcome = solveDiscrete(context, without(model, dropped), options);
    return typeof outcome === "string" ? undefined : outcome;
  }

  /** With `weights`, it seeks the lightest set of broken members instead of the least violation. */
  stretch(dropped: Dropped, prices: Prices, options: StretchOptions & { weights?: Weights } = {}): Finding {
    const { start = this.lastPoint, nodes = ELASTIC_NODES + this.hardestProof, weights } = options;
    // The relaxation rules out many a question cheaply, and with a small conflict.
    const fractional = weights ? NOTHING : this.linear.stretch(dropped, prices);
    if (!fractional.point && fractional.conflicts.length > 0) return fractional;
    const { model, cost, extend } = stretchy(without(this.model, dropped), prices, weights);
    const outcome = solveDiscrete(this.context, model, { cost, nodes, start: start && extend(start) });
    if (typeof outcome !== "string") return this.found(outcome.slice(0, this.model.columnCount));
    if (outcome === "unknown" || weights) return NOTHING;
    const members = bindingMembers(this.model).filter((member) => !dropped.has(member) && prices[member] === 0);
    return { conflicts: [{ members, isRough: true }] };
  }

  [Symbol.dispose](): void {
    this.linear[Symbol.dispose]();
  }

  private found(point: Float64Array): Finding {
    this.lastPoint = point;
    return { point, conflicts: [] };
  }
}
