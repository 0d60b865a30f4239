import { bindingMembers, lowerOf, upperOf, without } from "../../model/members";
import { relaxation, type Model } from "../../model/model";
import type { Weights } from "../../model/weights";
import type { Context } from "../context";
import { LinearOracle } from "../linear/linear-oracle";
import { propagate } from "../linear/propagation";
import { NOTHING, type Conflict, type Dropped, type Finding, type Oracle, type Prices } from "../oracle";
import { stretchy } from "./elastic";
import { isSolution, round, solutionNear, solveDiscrete } from "./mip";

const BRIEF_NODES = 300;
const ELASTIC_NODES = 100;
const SECOND_OPINION_NODES = 30;

/** Decides a model with integers, indicators, ordered sets or semi-continuous variables. The relaxation goes first. */
export class MixedOracle implements Oracle {
  readonly isWarm = false;
  private readonly relaxed: Model;
  private readonly gaps: Conflict[];

  constructor(
    private readonly context: Context,
    private readonly model: Model,
    private readonly linear = new LinearOracle(context, relaxation(model)),
    /** The last solution found, which often fits the next question too. */
    private lastPoint?: Float64Array,
  ) {
    this.relaxed = relaxation(model);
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
    const outcome = near ?? solveDiscrete(context, rest, { nodes: briefly ? BRIEF_NODES : undefined });
    if (outcome === "unknown") return NOTHING;
    if (outcome !== "infeasible") return this.found(outcome);
    const doubt = briefly ? undefined : this.secondOpinion(dropped);
    return doubt ? this.found(doubt) : { conflicts: [{ members: bindingMembers(rest), isRough: true }] };
  }

  /** A finished search leaves no proof to check, and presolve is where solvers err, so look once more without it. */
  secondOpinion(dropped: Dropped): Float64Array | undefined {
    const { context, model } = this;
    const options = { presolve: false, nodes: SECOND_OPINION_NODES, seconds: Math.min(0.5, context.secondsLeft) };
    const outcome = solveDiscrete(context, without(model, dropped), options);
    return typeof outcome === "string" ? undefined : outcome;
  }

  /** With `weights`, it seeks the lightest set of broken members instead of the least violation. */
  stretch(dropped: Dropped, prices: Prices, start = this.lastPoint, weights?: Weights, nodes = ELASTIC_NODES): Finding {
    const { model, cost, extend } = stretchy(without(this.model, dropped), prices, weights);
    const outcome = solveDiscrete(this.context, model, { cost, nodes, start: start && extend(start) });
    return typeof outcome === "string" ? NOTHING : this.found(outcome.slice(0, this.model.columnCount));
  }

  [Symbol.dispose](): void {
    this.linear[Symbol.dispose]();
  }

  private found(point: Float64Array): Finding {
    this.lastPoint = point;
    return { point, conflicts: [] };
  }
}
