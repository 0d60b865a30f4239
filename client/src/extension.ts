import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { Overviews } from "./overviews";
import { isModel, Server } from "./server";
import { createStatusItem } from "./status";
import { createConflictsView } from "./view";

/** VS Code marks a document as edited only after it reports the edit, and the server hears of the edit later still. */
const DIRTY_DELAY_MS = 600;

let server: Server | undefined;

/** What other extensions, and our own tests, may look at. */
export interface Api {
  overviews: Pick<Overviews, "get" | "onDidChange">;
}

export function activate(context: vscode.ExtensionContext): Api {
  const overviews = new Overviews();
  server = new Server(context, overviews);
  const startFor = (document: vscode.TextDocument) => void (isModel(document) && server?.start());
  context.subscriptions.push(
    overviews,
    createStatusItem(overviews),
    createConflictsView(overviews),
    registerCommands(context, server, overviews),
    vscode.workspace.onDidOpenTextDocument(startFor),
    followDialect(overviews),
    followDisk(overviews),
  );
  vscode.workspace.textDocuments.forEach(startFor);
  return { overviews };
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}

/** Both LP dialects use `.lp`, but their comments differ. A file is switched once, so that the user's own choice stands. */
function followDialect(overviews: Overviews): vscode.Disposable {
  const switched = new WeakSet<vscode.TextDocument>();
  return overviews.onDidChange(() => {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId !== "lp" || switched.has(document) || overviews.get(document.uri)?.format !== "lpsolve")
      return;
    switched.add(document);
    void vscode.languages.setTextDocumentLanguage(document, "lpsolve");
  });
}

/** Model files are mostly generated. When one is reloaded from disk, VS Code reports a change but no save. */
function followDisk(overviews: Overviews): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length === 0 || document.isDirty || !isModel(document)) return;
    setTimeout(() => {
      if (!document.isDirty && overviews.get(document.uri)?.state === "outOfDate") void server?.noteRewritten(document);
    }, DIRTY_DELAY_MS);
  });
}
