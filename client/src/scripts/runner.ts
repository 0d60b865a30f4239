import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { endDetached, NoPython, startRecorder } from "../../../server/src/recording/recorder";
import type { Overviews } from "../overviews";
import type { Server } from "../server";
import { asText, fileNameOf } from "../text";
import { ownerOf, scriptAt } from "./documents";
import { interpreterFor, offerInterpreter } from "./interpreter";
import type { ScriptMarks } from "./marks";

/** After the script has ended, its last output gets this long. A process that it left behind may hold the pipes for ever. */
const DRAIN_MS = 500;
/** News of the files that a script wrote may come this long after it has ended. */
const ECHO_MS = 3000;
const MISSING_MODULE = /No module named '[\w.]+'/;

/** The command Run and Diagnose, which is the only way in which the extension runs the user's code. */
export class ScriptRunner implements vscode.Disposable {
  private output: vscode.OutputChannel | undefined;
  /** One script runs at a time, since they share the output. */
  private running: AbortController | undefined;
  private answeredAt = -Infinity;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly overviews: Overviews,
    private readonly marks: ScriptMarks,
  ) {}

  /** Whether a script is running, or has just given its model. */
  get isAnswering(): boolean {
    return this.running !== undefined || Date.now() < this.answeredAt + ECHO_MS;
  }

  async run(uri = activeScript()): Promise<void> {
    if (!vscode.workspace.isTrusted) return void offerTrust();
    if (uri?.scheme === "untitled") throw new Error("Save the script first.");
    if (uri?.scheme !== "file" || !isScript(uri)) throw new Error("Open a Python script or notebook first.");
    const script = scriptAt(uri.fsPath);
    if (script?.isDirty && !(await script.save())) throw new Error("The script was not run, since it is not saved.");

    this.cancel();
    const running = new AbortController();
    this.setRunning(running);
    const title = `Running ${asText(fileNameOf(uri))}`;
    try {
      await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Notification, title, cancellable: true },
        (_, token) => {
          token.onCancellationRequested(() => running.abort());
          return this.runAndDiagnose(uri, running);
        },
      );
    } catch (error) {
      if (!(error instanceof NoPython)) throw error;
      void offerInterpreter(error.message);
    } finally {
      if (this.running === running) this.setRunning(undefined);
    }
  }

  cancel(): void {
    this.running?.abort();
  }

  dispose(): void {
    this.cancel();
    this.running = undefined;
    this.output?.dispose();
  }

  private setRunning(running: AbortController | undefined): void {
    this.running = running;
    void vscode.commands.executeCommand("setContext", "iisCover.isRunning", running !== undefined);
  }

  private async runAndDiagnose(uri: vscode.Uri, running: AbortController): Promise<void> {
    const folder = await mkdtemp(join(tmpdir(), "iis-cover-"));
    try {
      this.marks.noteRun(uri);
      await Promise.all([this.record(uri, folder, running.signal), this.server.start()]);
      if (this.running !== running) return;
      // A cancelled solve has left its model, which is what a person who gave up waiting wants to hear about.
      const refusal = await this.server.run("diagnoseRun", uri, folder);
      if (refusal !== null) return running.signal.aborted ? undefined : refuse(uri, refusal);
      this.answeredAt = Date.now();
      this.overviews.show(uri);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
    }
  }

  private async record(uri: vscode.Uri, folder: string, signal: AbortSignal): Promise<void> {
    const interpreter = await interpreterFor(uri);
    if (signal.aborted) return;
    this.output ??= vscode.window.createOutputChannel("IIS Cover: Script");
    const { output } = this;
    output.clear();
    output.show(true);
    const given = vscode.workspace.getConfiguration("iisCover", uri).get("scriptArguments");
    const child = await startRecorder({
      ...interpreter,
      recorderHome: vscode.Uri.joinPath(this.extension, "python").fsPath,
      script: uri.fsPath,
      scriptArguments: Array.isArray(given) ? given.map(String) : [],
      folder,
      stdio: ["ignore", "pipe", "pipe"],
      isDetached: true,
    });
    output.appendLine(`[Running ${uri.fsPath} with ${child.spawnfile}]`);
    const streams = [child.stdout, child.stderr];
    for (const stream of streams) stream?.setEncoding("utf8").on("data", (text: string) => output.append(text));
    const end = () => endDetached(child);
    const closed = once(child, "close").catch(() => undefined);
    if (signal.aborted) end();
    signal.addEventListener("abort", end);
    await once(child, "exit");
    signal.removeEventListener("abort", end);
    await Promise.race([closed, pause(DRAIN_MS)]);
    for (const stream of streams) stream?.destroy();
    if (this.running?.signal !== signal) return;
    output.appendLine(signal.aborted ? "[Cancelled]" : `[Ended with status ${child.exitCode ?? child.signalCode}]`);
  }
}

/** A notification shows only its start, so the script goes by its name, and a missing module comes first. */
function refuse(script: vscode.Uri, refusal: string): void {
  const missing = MISSING_MODULE.exec(refusal)?.[0];
  if (missing === undefined) throw new Error(refusal.replaceAll(script.fsPath, fileNameOf(script)));
  void offerInterpreter(`${missing} in the Python that ran ${fileNameOf(script)}. Install it, or choose another.`);
}

function isScript({ fsPath }: vscode.Uri): boolean {
  const script = scriptAt(fsPath);
  return (
    /\.(pyw?|ipynb)$/i.test(fsPath) ||
    (script !== undefined && "languageId" in script && script.languageId === "python")
  );
}

function activeScript(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  if (input instanceof vscode.TabInputNotebook || input instanceof vscode.TabInputText) return input.uri;
  const document = vscode.window.activeTextEditor?.document;
  return document && ownerOf(document).uri;
}

async function offerTrust(): Promise<void> {
  const reason = "Run and Diagnose runs the script's code, so it needs a trusted workspace.";
  const choice = await vscode.window.showWarningMessage(reason, "Manage Workspace Trust");
  if (choice) await vscode.commands.executeCommand("workbench.trust.manage");
}
