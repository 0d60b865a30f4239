import { isDiscrete, modelledPart } from "../model/model";
import { meetsUnmodelled } from "../model/point";
import { wholeModel } from "../model/submodel";
import type { Context } from "./context";
import { runAll } from "./cover/strategy";
import type { Diagnosis, Phase } from "./diagnosis";
import { explain } from "./explain/explain";
import { findingsOf, wholePoint, type Problem } from "./findings";
import { Part, shareOut, splitModel, weightsIn } from "./part";

/** The search stops this far into the time, so that what it found can still be explained. */
const SEARCH_SHARE = 0.87;
/** Building reports may take this share of the time at most. */
const REPORTING_SHARE = 0.1;
const REPORT_INTERVAL_MS = 40;

/** Finds a model's minimum cover and explains it. `onProgress` gets each better answer on the way. */
export function diagnose(
  context: Context,
  problem: Problem,
  onProgress: (diagnosis: Diagnosis) => void,
): Diagnosis & { point?: Float64Array } {
  using run = new DiagnosisRun(context, problem, onProgress);
  run.search();
  run.explain();
  return { ...run.snapshot(), point: wholePoint(problem.model, run.parts) };
}

class DiagnosisRun implements Disposable {
  parts: Part[];
  private phase: Phase = "searching";
  private wasCutShort = false;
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

  search(): void {
    this.wasCutShort = !this.context.within(SEARCH_SHARE, () => this.minimise());
    this.coverTime = performance.now();
  }

  explain(): void {
    const {
      context,
      problem: { model },
    } = this;
    if (this.parts.some(({ search }) => search.pool.entries.length > 0)) {
      this.phase = "explaining";
      this.onProgress(this.snapshot());
      const accepts = (point: () => Float64Array) =>
        model.unmodelled.length === 0 || meetsUnmodelled(model, point(), context.options.tolerance);
      this.coverNumber = explain(context, this.parts, accepts, this.noteNews);
    }
    this.phase = "done";
  }

  snapshot(): Diagnosis {
    const { parts, context, phase, coverNumber, coverTime } = this;
    const findings = findingsOf(this.problem, parts, context.options);
    const isSettled =
      findings.caveats.has("no-cover") ||
      parts.every((part) => (context.options.relaxationOnly ? part.relaxed : part.search).isClosed);
    if (coverTime !== undefined && !isSettled) findings.caveats.add(this.wasCutShort ? "out-of-time" : "numerical");
    return {
      ...findings,
      phase,
      coverNumber,
      statistics: context.statistics,
      coverTime: coverTime ?? performance.now(),
    };
  }

  [Symbol.dispose](): void {
    for (const part of this.parts) part[Symbol.dispose]();
  }

  private minimise(): void {
    const { context, problem } = this;
    const [whole] = this.parts;
    const { point } = whole.relaxed.check(new Set());
    if (point && !isDiscrete(problem.model)) return void (whole.search.isMarginal = whole.linear.isMarginal(point));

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
      this.hasNews ||= this.phase !== "integers";
      this.phase = "integers";
    };
    const searches = this.parts.map((part) => part.minimise(startIntegers));
    runAll(context, searches);
  }

  /** Before a solve that may be long, news goes out sooner, since the thread may be ended in that solve. */
  private report(isUrgent: boolean): void {
    const start = performance.now();
    if (!this.hasNews || start < this.nextReport - (isUrgent ? REPORT_INTERVAL_MS : 0)) return;
    this.hasNews = false;
    this.onProgress(this.snapshot());
    const end = performance.now();
    this.nextReport = end + REPORT_INTERVAL_MS + (end - start) / REPORTING_SHARE;
  }
}
