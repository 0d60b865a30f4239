import { existsSync } from "node:fs";
import * as vscode from "vscode";
import type { Overviews } from "../overviews";
import { isSameUri } from "../uris";

interface Run {
  script: vscode.Uri;
  /** The files that it used, by URI. */
  used: Set<string>;
  /** The paths that its overview last gave. */
  paths?: readonly string[];
}

/** The scripts that have run in this window, and the files that each used. */
export class RunHistory implements vscode.Disposable {
  /** The latest first. */
  private runs: Run[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly listeners: vscode.Disposable;
  readonly onDidChange = this.changed.event;

  constructor(private readonly overviews: Overviews) {
    this.listeners = vscode.Disposable.from(
      this.changed,
      overviews.onDidChangeAny(() => this.follow()),
    );
  }

  noteRun(script: vscode.Uri): void {
    const earlier = this.runs.find((run) => isSameUri(run.script, script));
    this.runs = [earlier ?? { script, used: new Set() }, ...this.runs.filter((run) => run !== earlier)];
    this.changed.fire();
  }

  /** The script of the last run that used a file, which may be that file itself. */
  scriptThatUsed(file: vscode.Uri): vscode.Uri | undefined {
    return this.runs.find(({ script, used }) => used.has(file.toString()) && existsSync(script.fsPath))?.script;
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private follow(): void {
    for (const run of this.runs) {
      const { paths, failure } = this.overviews.get(run.script)?.run ?? {};
      if (!paths || paths === run.paths) continue;
      // A run that failed may not have come as far as all of its imports.
      const earlier = failure ? run.used : [];
      run.used = new Set([...earlier, ...paths.map((path) => vscode.Uri.file(path).toString())]);
      run.paths = paths;
      this.changed.fire();
    }
  }
}
