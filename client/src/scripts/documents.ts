import * as vscode from "vscode";
import type { ScriptRange } from "../../../server/src/protocol";
import { isSameUri } from "../uris";

export type Script = vscode.TextDocument | vscode.NotebookDocument;

const isAt = (path: string) => {
  const uri = vscode.Uri.file(path);
  return (document: Script) => isSameUri(document.uri, uri);
};

/** The notebook or the text at a path, if it is open. */
export const scriptAt = (path: string): Script | undefined =>
  vscode.workspace.notebookDocuments.find(isAt(path)) ?? vscode.workspace.textDocuments.find(isAt(path));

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
