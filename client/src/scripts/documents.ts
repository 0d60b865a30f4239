import * as vscode from "vscode";
import type { ScriptRange } from "../../../server/src/protocol";
import { isAtPath } from "../uris";

export type Script = vscode.TextDocument | vscode.NotebookDocument;

const isAt = (path: string) => (document: Script) => isAtPath(document.uri, path);

/** The open texts and notebooks that have a file. */
export const openFiles = (): Script[] =>
  [...vscode.workspace.textDocuments, ...vscode.workspace.notebookDocuments].filter(({ uri }) => uri.scheme === "file");

/** A notebook's cells, or a text by itself. */
export const textsOf = (script: Script): vscode.TextDocument[] =>
  "getCells" in script ? script.getCells().map(({ document }) => document) : [script];

export const isPython = ({ languageId }: vscode.TextDocument): boolean => languageId === "python";

export const isNotebookPath = (path: string): boolean => /\.ipynb$/i.test(path);

/** Whether Python could run it. */
export function isScript({ fsPath }: vscode.Uri): boolean {
  const script = scriptAt(fsPath);
  return /\.(pyw?|ipynb)$/i.test(fsPath) || (script !== undefined && "languageId" in script && isPython(script));
}

/** The notebook or the text at a path, if it is open. */
export const scriptAt = (path: string): Script | undefined =>
  vscode.workspace.notebookDocuments.find(isAt(path)) ??
  // A notebook's raw JSON has none of its code's lines.
  (isNotebookPath(path) ? undefined : vscode.workspace.textDocuments.find(isAt(path)));

/** Whether a script could import it. */
export const isModule = (uri: vscode.Uri): boolean => isScript(uri) && !isNotebookPath(uri.path);

/** For a cell: its notebook. */
export function ownerOf(document: vscode.TextDocument): Script {
  const holdsIt = (notebook: vscode.NotebookDocument) => notebook.getCells().some((cell) => cell.document === document);
  return document.uri.scheme === "vscode-notebook-cell"
    ? (vscode.workspace.notebookDocuments.find(holdsIt) ?? document)
    : document;
}

/** Undefined for a cell whose notebook is not open. */
export function locationOf({ path, cell, line, column, endLine, endColumn }: ScriptRange): vscode.Location | undefined {
  const notebook = vscode.workspace.notebookDocuments.find(isAt(path));
  const uri = cell === undefined ? vscode.Uri.file(path) : notebook?.getCells().at(cell)?.document.uri;
  return uri && new vscode.Location(uri, new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1));
}

/** Tells of each edit to a text or a cell, and of each cell that is added, removed or moved. */
export function onDidEditScript(listener: (script: Script) => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) listener(ownerOf(document));
    }),
    vscode.workspace.onDidChangeNotebookDocument(({ notebook, contentChanges }) => {
      if (contentChanges.length > 0) listener(notebook);
    }),
  );
}

export function onDidOpenOrCloseScript(listener: (script: Script) => void): vscode.Disposable {
  const { workspace } = vscode;
  // A document that is being closed may still be listed as open, until its listeners have run.
  const afterwards = (script: Script) => queueMicrotask(() => listener(script));
  return vscode.Disposable.from(
    workspace.onDidOpenTextDocument(listener),
    workspace.onDidOpenNotebookDocument(listener),
    workspace.onDidCloseTextDocument(afterwards),
    workspace.onDidCloseNotebookDocument(afterwards),
  );
}
