import type { MemberId } from "../model/members";
import { isDiscrete, modelledPart, type Model } from "../model/model";
import { meetsUnmodelled } from "../model/point";
import { wholeModel } from "../model/submodel";
import { totalWeight, type Weights } from "../model/weights";
import type { Context } from "./context";
import { runAll } from "./cover/strategy";
import type { Caveat, Diagnosis, Phase } from "./diagnosis";
import { explain } from "./explain/explain";
import { knownConflicts } from "./explain/conflicts";
import { Part, shareOut, splitModel, weightsIn } from "./part";

/** The search stops this far into the time, so that what it found can still be explained. */
const SEARCH_SHARE = 0.87;
/** Building a report may take this share of the time at most. */
const REPORTING_SHARE = 0.1;
const REPORT_INTERVAL_MS = 40;

export interface Problem {
  model: Model;
  weights: Weights;
  /** A point to try first, such as the last solution of the same file. */
  guess?: Float64Array;
}

/** Finds a model's minimum cover and explains it. `onProgress` gets each better answer on the way. */
export function diagnose(
  context: Context,
  problem: Problem,
  onProgress: (diagnosis: Diagnosis) => void,
): Diagnosis & { point?: Float64Array } {
  using run = new DiagnosisRun(context, problem, onProgress);
  const finished = context.within(SEARCH_SHARE, () => run.minimise());
  if (!finished) run.caveats.add("out-of-time");
  run.explain();
  return { ...run.snapshot(), point: run.point() };
}

class DiagnosisRun implements Disposable {
  readonly caveats = new Set<Caveat>();
  private parts: Part[];
  private phase: Phase = "searching";
  private coverTime: number | undefined;
  private coverNumber = 1;
  private hasNews = false;
  private nextReport = 0;
  private readonly noteNews = (): void => void (this.hasNews = true);

  constructor(
    private readonly context: Context,
    private readonly problem: Problem,
    private readonly onProgress: (diagnosis: Diagnosis) => void,
  ) {
    this.parts = [
      new Part(context, wholeModel(modelledPart(problem.model)), problem.weights, problem.guess, this.noteNews),
    ];
    context.beforeSolve = (mayBeLong) => this.report(mayBeLong);
  }

  minimise(): void {
    const { context, problem } = this;
    const [whole] = this.parts;
    const { point } = whole.relaxed.check(new Set());
    if (point && !isDiscrete(problem.model)) {
      if (whole.linear.isMarginal(new Set(), point)) this.caveats.add("marginal");
      return;
    }

    // Left-out constraints tie the pieces together, and are checked at whole points.
    const pieces = problem.model.unmodelled.length > 0 ? [] : splitModel(whole.piece.model);
    if (pieces.length > 1) {
      whole[Symbol.dispose]();
      this.parts = pieces.map((piece) => {
        const guess = problem.guess && Float64Array.from(piece.columns, (column) => problem.guess?.[column] ?? 0);
        return new Part(context, piece, weightsIn(piece, problem.weights), guess, this.noteNews);
      });
      shareOut(whole, this.parts);
    }
    const startIntegers = () => {
      if (this.phase === "integers") return;
      this.phase = "integers";
      this.hasNews = true;
    };
    runAll(
      context,
      this.parts.map((part) => part.minimise(startIntegers)),
    );
  }

  explain(): void {
    this.coverTime = performance.now();
    if (this.parts.some(({ search }) => search.pool.entries.length > 0)) {
      this.phase = "explaining";
      this.onProgress(this.snapshot());
      const { model } = this.problem;
      const accepts = (point: () => Float64Array) =>
        model.unmodelled.length === 0 || meetsUnmodelled(model, point(), this.context.options.tolerance);
      this.coverNumber = explain(this.context, this.parts, accepts, this.noteNews);
    }
    this.phase = "done";
  }

  /** A solution of the model without the cover. */
  point(): Float64Array | undefined {
    const point = new Float64Array(this.problem.model.columnCount);
    for (const { piece, search } of this.parts) {
      if (!search.best) return undefined;
      search.best.point.forEach((value, column) => (point[piece.columns[column]] = value));
    }
    return point;
  }

  snapshot(): Diagnosis {
    const { parts, context, phase } = this;
    const { model, weights } = this.problem;
    const caveats = new Set(this.caveats);
    const searches = parts.map(({ search }) => search);
    const point = model.unmodelled.length > 0 ? this.point() : undefined;
    if (point && !meetsUnmodelled(model, point, context.options.tolerance)) caveats.add("unchecked");
    const verified = searches.every(({ best }) => best) && !caveats.has("unchecked");
    const isClosed = searches.every((search) => search.isClosed);
    if (isClosed) caveats.delete("out-of-time");
    else if (parts.some(({ search, relaxed }) => search.wasStuck || relaxed.wasStuck)) caveats.add("numerical");
    if (searches.some(({ isMarginal }) => isMarginal)) caveats.add("marginal");
    if (context.options.relaxationOnly && isDiscrete(model)) caveats.add("relaxation-only");

    const hopeless = parts.filter(({ search }) => search.hopeless);
    const covers = hopeless.length > 0 ? [] : parts.map((part) => part.members);
    const shown = hopeless.length > 0 ? hopeless : parts;
    const conflicts = shown.flatMap((part, i) => knownConflicts(part, covers[i] ?? []));
    const basics = {
      phase,
      conflicts,
      caveats,
      statistics: context.statistics,
      coverTime: this.coverTime ?? performance.now(),
    };
    if (conflicts.some(({ proof }) => proof?.isMarginal)) caveats.add("marginal");
    if (hopeless.length > 0) return { ...basics, status: "infeasible", caveats: caveats.add("no-cover") };
    if (conflicts.length === 0) {
      const isFeasible = verified && covers.every((members) => members.length === 0);
      if (!isFeasible && isDiscrete(model) && parts.every(({ relaxed }) => relaxed.best?.weight === 0))
        caveats.add("relaxation-feasible");
      return { ...basics, status: isFeasible ? "feasible" : "undecided" };
    }

    const repairs = parts.flatMap((part, i) => {
      const { toParent } = part.piece;
      return covers[i].map((member) => {
        const repair = part.repairs.get(member);
        const alternatives = repair?.alternatives?.map((other) => ({ ...other, member: toParent(other.member) }));
        return { ...repair, member: toParent(member), alternatives };
      });
    });
    repairs.sort((a, b) => a.member - b.member);
    const weight = totalWeight(
      weights,
      repairs.map(({ member }) => member),
    );
    const optimal = verified && isClosed;
    const lowerBound = isClosed
      ? weight
      : Math.min(
          weight,
          searches.reduce((sum, search) => sum + search.lowerBound, 0),
        );
    const otherCovers = context.options.covers > 1 && optimal ? this.otherCovers(covers) : undefined;
    return {
      ...basics,
      status: "infeasible",
      cover: { repairs, weight, lowerBound, verified, optimal, number: this.coverNumber },
      otherCovers,
    };
  }

  [Symbol.dispose](): void {
    for (const part of this.parts) part[Symbol.dispose]();
  }

  /** Any choice of one minimum cover from each part is a minimum cover. */
  private otherCovers(covers: MemberId[][]): MemberId[][] {
    let choices: MemberId[][] = [[]];
    this.parts.forEach(({ piece, otherCovers }, i) => {
      const options = [covers[i], ...otherCovers.map(({ members }) => members)].map((members) =>
        members.map(piece.toParent),
      );
      const limit = this.context.options.covers;
      choices = options
        .flatMap((option, k) => (k * choices.length < limit ? choices.map((choice) => [...choice, ...option]) : []))
        .slice(0, limit);
    });
    return choices.slice(1).map((members) => members.sort((a, b) => a - b));
  }

  private report(isUrgent: boolean): void {
    const start = performance.now();
    if (!this.hasNews || (start < this.nextReport && !(isUrgent && start > this.nextReport - REPORT_INTERVAL_MS)))
      return;
    this.hasNews = false;
    this.onProgress(this.snapshot());
    const end = performance.now();
    this.nextReport = end + REPORT_INTERVAL_MS + (end - start) / REPORTING_SHARE;
  }
}
