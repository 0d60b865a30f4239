import { message } from "../presentation/messages";
import { LastRuns } from "../recording/last-runs";
import { readResult, type NotRecorded, type Recorded, type RunEnding } from "../recording/result";
import type { Message, Report } from "../report";
import { readBytes } from "./files";
import type { Surroundings } from "./job";
import { mapBeside } from "./map-file";

/** One run of a script that gave a model. It holds all that it needs, so the recorder's folder may go. */
export class ScriptRun {
  private constructor(
    private readonly script: string,
    private readonly recorded: Recorded,
    readonly source: Buffer,
    readonly surroundings: Pick<Surroundings, "map" | "older">,
    private readonly lastRuns?: LastRuns,
  ) {}

  /** What the recorder has left in a folder, or why there is no model. */
  static async read(script: string, folder: string, remembers: boolean): Promise<ScriptRun | NotRecorded> {
    const recorded = await readResult(folder);
    if ("reason" in recorded) return recorded;
    const source = await readBytes(recorded.modelPath);
    if (!Buffer.isBuffer(source)) return { ...recorded, reason: source.message, code: source.code };
    const lastRuns = remembers ? new LastRuns() : undefined;
    const last = await lastRuns?.recall(script);
    // Another solve of the script may be of another model altogether.
    const isSameSolve = last?.solve.number === recorded.solve.number || last?.solve.line === recorded.solve.line;
    const older =
      last && isSameSolve && !last.model.equals(source)
        ? { name: "the last run that worked", source: last.model, isKnownFeasible: last.isVerified }
        : undefined;
    const map = await mapBeside(recorded.modelPath, true);
    return new ScriptRun(script, recorded, source, { map, older }, lastRuns);
  }

  get ending(): RunEnding {
    return this.recorded;
  }

  /** Adds what the recorder and the script's own solver had to say. Nobody has the model's text, so its lines are left out. */
  amend(report: Report): Report {
    const placed = report.messages.map(({ code, severity, text, source }) => ({ code, severity, text, source }));
    // One statement may have given many rows the same message.
    const distinct = new Map(placed.map((own) => [`${own.source?.label} ${own.text}`, own]));
    const hasFailed = this.recorded.solve.ended === "no-solution" && !report.unbounded;
    const feasible = report.feasible && hasFailed ? { ...report.feasible, disputed: true as const } : report.feasible;
    const hasRaised = this.recorded.solve.ended === "raised" || this.recorded.scriptFailure !== undefined;
    const script = report.script && hasRaised ? { ...report.script, failed: true as const } : report.script;
    return { ...report, feasible, script, messages: [...this.notesOn(report), ...distinct.values()] };
  }

  async rememberIfItWorked({ status, plan, unbounded }: Report): Promise<void> {
    if (unbounded) return;
    const { number, line, ended } = this.recorded.solve;
    const isVerified = status === "feasible" && !plan;
    if (!isVerified && (status !== "undecided" || ended !== "solution")) return;
    await this.lastRuns?.remember(this.script, { model: this.source, solve: { number, line }, isVerified });
  }

  private notesOn(report: Report): Message[] {
    const { solve, scriptFailure, notes } = this.recorded;
    const texts = [
      ...(solve.count > 1 ? [`This is solve ${solve.number} of the ${solve.count} that the script made.`] : []),
      ...this.solverNote(report),
      ...(scriptFailure === undefined || solve.ended === "raised" ? [] : [`The script then failed ${scriptFailure}`]),
      ...notes,
    ];
    return texts.map((text) => message("run-note", text));
  }

  private solverNote({ status: verdict, plan, feasible, unbounded }: Report): string[] {
    const { ended, status } = this.recorded.solve;
    const word = status === undefined ? "" : ` (${status})`;
    if (ended === "raised")
      return [`The script's own solve failed${word}. The model is as it was given to the solver.`];
    if (ended === "unfinished")
      return ["The script's own solve did not finish. The model is as it was given to the solver."];
    if (plan) return [];
    if (ended === "solution" && verdict === "infeasible")
      return [`The script's own solver reported a solution${word}. It may allow larger misses than we do.`];
    if (ended === "solution" && unbounded)
      return [
        `The script's own solver reported a solution${word}. It may have stopped early, or have limits that were not recorded.`,
      ];
    if (ended !== "no-solution" || verdict !== "feasible") return [];
    if (unbounded) return [`The script's own solver ended without a solution${word}.`];
    const cause =
      feasible?.objective === "bounded"
        ? "The solver may have erred or"
        : "The objective may be unbounded, the solver may have erred or";
    return [
      `The script's own solver ended without a solution${word}, though the recorded constraints can all hold. ` +
        `${cause} met a limit, or a callback may have added rows.`,
    ];
  }
}
