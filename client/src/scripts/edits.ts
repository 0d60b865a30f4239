import * as vscode from "vscode";
import type { EditorText } from "../../../server/src/protocol";
import type { Overviews } from "../overviews";
import type { Server } from "../server";
import { isSameCode } from "./comparison";
import { onDidOpenOrCloseScript, scriptAt } from "./documents";
import { codeOf, type CodeVersions } from "./versions";

/** Tells the server, which is not sent a script's text, whenever a file that a run used starts or ceases to differ from what ran. */
export function reportEdits(overviews: Overviews, versions: CodeVersions, server: Server): vscode.Disposable {
  /** By the script that ran, and then by path. */
  const told = new Map<string, Map<string, EditorText>>();

  function editorTextOf(script: vscode.Uri, path: string): EditorText {
    const open = scriptAt(path);
    if (!open) return "asOnDisk";
    const ran = versions.versionOf(script, path);
    // An edit that was saved and then undone leaves the editor with what ran, and the disk without.
    if (ran && isSameCode(ran.code, codeOf(open))) return open.isDirty ? "asItRan" : "asOnDisk";
    return open.isDirty || ran?.wasInEditor ? "edited" : "asOnDisk";
  }

  function report(): void {
    // A script's overview is withdrawn before that of its next run comes, of which the server has been told nothing.
    for (const script of told.keys()) if (!overviews.get(vscode.Uri.parse(script))) told.delete(script);
    for (const [script, { run }] of overviews.all()) {
      if (!run) continue;
      const texts = told.get(script.toString()) ?? new Map<string, EditorText>();
      told.set(script.toString(), texts);
      for (const path of run.paths) {
        const text = editorTextOf(script, path);
        if (text === (texts.get(path) ?? "asOnDisk")) continue;
        texts.set(path, text);
        server.run("noteEdit", script, path, text).catch(() => undefined);
      }
    }
  }

  // Changes without content count too, since they tell that a file has become saved or unsaved.
  return vscode.Disposable.from(
    overviews.onDidChangeAny(report),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.uri.scheme !== "output") report();
    }),
    vscode.workspace.onDidChangeNotebookDocument(report),
    vscode.workspace.onDidSaveNotebookDocument(report),
    onDidOpenOrCloseScript(report),
  );
}
