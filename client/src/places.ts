import * as vscode from "vscode";
import type { Position } from "../../server/src/protocol";
import { isSameUri } from "./uris";

/** The editor that has the file already, or else one where it covers no report. */
export function columnFor(uri: vscode.Uri): vscode.ViewColumn {
  const isItsTab = ({ input }: vscode.Tab) => input instanceof vscode.TabInputText && isSameUri(input.uri, uri);
  const { all, activeTabGroup } = vscode.window.tabGroups;
  const group =
    [activeTabGroup, ...all].find(({ tabs }) => tabs.some(isItsTab)) ??
    all.find(({ activeTab }) => !(activeTab?.input instanceof vscode.TabInputWebview));
  return group?.viewColumn ?? vscode.ViewColumn.Beside;
}

export async function reveal(uri: vscode.Uri, { line, column }: Position): Promise<void> {
  if (/\.gz$/i.test(uri.path)) throw new Error(`That is line ${line}. Unpack the file to see it.`);
  const selection = new vscode.Range(line - 1, column - 1, line - 1, column - 1);
  const editor = await vscode.window.showTextDocument(uri, { viewColumn: columnFor(uri), selection });
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenter);
}
