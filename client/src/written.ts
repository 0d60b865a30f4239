import * as vscode from "vscode";
import { openingOf } from "./opening";
import type { Overviews } from "./overviews";
import type { ScriptRunner } from "./scripts/runner";
import { isAnswerSet, isModel, PATTERN, SAMPLE_LENGTH, type Server } from "./server";
import { documentAt } from "./uris";

/** Files are taken to be written in full once none has changed for this long. */
const QUIET_MS = 700;
/** A script writes a model or a few. More at once are a checkout, an unpacked archive or a batch. */
const MOST_AT_ONCE = 4;
/** After such a flood, stragglers are part of it. */
const FLOOD_ECHO_MS = 5000;
const BYTES_PER_MB = 1e6;
/** Installed packages, and hidden folders such as `.venv`. */
const NOT_THE_USERS = /\/(node_modules|site-packages|\.[^/]+)\//;

/** Analyses the models that a script writes into the workspace, without their being opened. */
export class WrittenModels implements vscode.Disposable {
  /** CBC and python-mip gzip an MPS file whether or not they are asked to. */
  private readonly watchers = [PATTERN, `${PATTERN}.gz`].map((pattern) =>
    vscode.workspace.createFileSystemWatcher(pattern, false, false, true),
  );
  private readonly waiting = new Map<string, vscode.Uri>();
  private timer: NodeJS.Timeout | undefined;
  private floodEnd = 0;

  constructor(
    private readonly overviews: Overviews,
    private readonly server: Server,
    private readonly runner: Pick<ScriptRunner, "mayHaveWritten">,
  ) {
    for (const watcher of this.watchers) {
      watcher.onDidCreate((uri) => this.note(uri));
      watcher.onDidChange((uri) => this.note(uri));
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const watcher of this.watchers) watcher.dispose();
  }

  private note(uri: vscode.Uri): void {
    if (uri.scheme !== "file" || NOT_THE_USERS.test(`/${vscode.workspace.asRelativePath(uri, false)}`)) return;
    this.waiting.set(uri.toString(), uri);
    if (this.waiting.size > MOST_AT_ONCE || Date.now() < this.floodEnd) {
      this.floodEnd = Date.now() + FLOOD_ECHO_MS;
      this.waiting.clear();
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const written of this.waiting.values()) void this.analyse(written);
      this.waiting.clear();
    }, QUIET_MS);
  }

  private async analyse(uri: vscode.Uri): Promise<void> {
    const settings = vscode.workspace.getConfiguration("iisCover", uri);
    if (!settings.get("analyseWritten") || settings.get("run") === "manual") return;
    const writtenAt = await vscode.workspace.fs.stat(uri).then(
      ({ mtime }) => mtime,
      () => Date.now(),
    );
    // The same model comes from the run, with the script's own lines.
    if (this.runner.mayHaveWritten(writtenAt)) return;
    // An open model is reloaded by the editor, and the server watches one that it has analysed before.
    if (!this.overviews.get(uri)) {
      const mostBytes = BYTES_PER_MB * Number(settings.get("analyseWrittenUpTo"));
      if (documentAt(uri) || !(await isWorthAnalysing(uri, mostBytes))) return;
      await this.server.run("analyse", uri);
    }
    const active = vscode.window.activeTextEditor?.document;
    if (!active || !isModel(active)) this.overviews.show(uri);
  }
}

async function isWorthAnalysing({ fsPath }: vscode.Uri, mostBytes: number): Promise<boolean> {
  const opening = await openingOf(fsPath, SAMPLE_LENGTH, mostBytes);
  return opening !== undefined && !isAnswerSet(opening);
}
