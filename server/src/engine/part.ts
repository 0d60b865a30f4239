import { componentsOf, type Component } from "../model/components";
import { columnOf, isRow, memberCount, type MemberId } from "../model/members";
import { isDiscrete, relaxation, type Model } from "../model/model";
import { submodel, wholeModel, type Submodel } from "../model/submodel";
import { PROTECTED, type Weights } from "../model/weights";
import type { Context } from "./context";
import type { Steps } from "./steps";
import { greedyHittingSet } from "./cover/greedy";
import { Search, type Cover } from "./cover/search";
import { minimiseLinearCover } from "./cover/strategy";
import type { ExplainedConflict, Repair } from "./diagnosis";
import { MixedOracle } from "./integer/mixed-oracle";
import { minimiseDiscreteCover } from "./integer/strategy";
import { LinearOracle } from "./linear/linear-oracle";

/** Components this small are solved together, unless they are few, since each solver session has a price. */
const TINY = 30;
const FEW = 20;
const BUNDLE = 600;
/** A model that is nearly all one component gains nothing from being copied. */
const NEARLY_ALL = 0.9;
/** The work that the relaxation gets to itself, once it has a cover. */
const RELAXATION_HEAD_START = 3e6;

/** Pieces of a model that share no variable, so that their covers simply add up. */
export function splitModel(model: Model): Submodel[] {
  const sizeOf = ({ rows, columns }: Component) => rows.length + columns.length;
  const components = componentsOf(model);
  if (components.some((component) => sizeOf(component) >= NEARLY_ALL * (model.rowCount + model.columnCount))) {
    return [wholeModel(model)];
  }
  const isTiny = (component: Component) => sizeOf(component) <= TINY;
  const tiny = components.filter(isTiny);
  const pieces = components.filter((component) => !isTiny(component) || tiny.length <= FEW);
  let bundle: Component | undefined;
  for (const { rows, columns } of tiny.length <= FEW ? [] : tiny) {
    if (!bundle || sizeOf(bundle) >= BUNDLE) pieces.push((bundle = { rows: [], columns: [] }));
    bundle.rows.push(...rows);
    bundle.columns.push(...columns);
  }
  return pieces.length <= 1 ? [wholeModel(model)] : pieces.map(({ rows, columns }) => submodel(model, rows, columns));
}

/** Hands what the first look at the whole model found to its parts. */
export function shareOut({ relaxed }: Part, parts: readonly Part[]): void {
  const { model, best, pool } = relaxed;
  const partOfRow = new Array<Part>(model.rowCount);
  const partOfColumn = new Array<Part>(model.columnCount);
  for (const part of parts) {
    for (const row of part.piece.rows) partOfRow[row] = part;
    for (const column of part.piece.columns) partOfColumn[column] = part;
    if (best) part.relaxed.offer(Float64Array.from(part.piece.columns, (column) => best.point[column]));
  }
  for (const { conflict } of pool.entries) {
    const [first] = conflict.members;
    const part = isRow(model, first) ? partOfRow[first] : partOfColumn[columnOf(model, first)];
    const members = conflict.members.flatMap((member) => part.piece.fromParent(member) ?? []);
    if (members.length === conflict.members.length) part.relaxed.addConflict({ ...conflict, members });
  }
}

export function weightsIn(piece: Submodel, weights: Weights): Weights {
  return new Float64Array(memberCount(piece.model)).map((_, member) => weights[piece.toParent(member)]);
}

/** One independent piece, with its search and what has been explained of it. All in the piece's own numbering. */
export class Part implements Disposable {
  /** The search on the relaxation, which for a linear model is the search itself. */
  readonly relaxed: Search;
  readonly search: Search;
  readonly linear: LinearOracle;
  private readonly mixed: MixedOracle | undefined;
  readonly repairs = new Map<MemberId, Repair>();
  readonly conflicts = new Map<MemberId, ExplainedConflict>();
  readonly otherCovers: Cover[] = [];

  constructor(
    private readonly context: Context,
    readonly piece: Submodel,
    weights: Weights,
    guess: Float64Array | undefined,
    onChange: () => void,
  ) {
    const { model } = piece;
    const loose = relaxation(model);
    const isProtected = (member: MemberId) => weights[member] === PROTECTED;
    this.linear = new LinearOracle(context, loose, { method: context.options.method, isProtected });
    this.search = this.relaxed = new Search(context, loose, weights, this.linear);
    if (isDiscrete(model)) {
      this.mixed = new MixedOracle(context, model, { linear: this.linear, guess });
      this.search = new Search(context, model, weights, this.mixed);
    }
    this.search.onChange = onChange;
    this.relaxed.onChange = () => {
      this.search.adopt(this.relaxed);
      onChange();
    };
  }

  /** The best cover so far. It is verified only if it is the search's own best. */
  get members(): MemberId[] {
    const { search } = this;
    const known =
      search.best ?? (search.pool.entries.length === this.relaxed.pool.entries.length ? this.relaxed.best : undefined);
    return (
      known?.members ??
      greedyHittingSet(
        search.pool.entries.map(({ clause }) => clause),
        search.weights,
        search.preference,
      )
    );
  }

  *minimise(onRelaxationDone: () => void): Steps {
    const { context, relaxed, search, mixed } = this;
    const linearSteps = minimiseLinearCover(relaxed, this.linear);
    try {
      let end = Infinity;
      while (context.work < end && !linearSteps.next().done) {
        if (mixed && relaxed.best && !context.options.relaxationOnly)
          end = Math.min(end, context.work + RELAXATION_HEAD_START);
        yield;
      }
      search.adopt(relaxed);
      if (!mixed || context.options.relaxationOnly || search.hopeless) return;
      onRelaxationDone();
      yield* minimiseDiscreteCover(search, mixed, relaxed, linearSteps);
    } finally {
      linearSteps.return();
    }
  }

  /** Frees the solver's memory. The part opens new sessions if it is asked more. */
  [Symbol.dispose](): void {
    this.linear[Symbol.dispose]();
  }
}
