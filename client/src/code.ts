import * as vscode from "vscode";
import type { CodePlace, Target } from "../../server/src/protocol";
import { reveal } from "./places";
import type { CodeVersions } from "./scripts/versions";
import type { Server } from "./server";
import { asText } from "./text";

/** Goes to the statement that writes a row or a variable, or lets the user choose where the search is unsure. */
export async function goToCode(
  server: Server,
  versions: CodeVersions,
  uri: vscode.Uri,
  target?: Target,
): Promise<void> {
  const { name, places, isSure, advice = "" } = await server.run("findCode", uri, target);
  const open = (place: CodePlace) => openCode(versions.followSearch(uri, place));
  if (isSure) return open(places[0]);
  if (advice || places.length === 0) {
    const outcome = places.length === 0 ? `No code was found that writes ${name}. ` : "";
    void vscode.window.showInformationMessage(asText(outcome + advice.replaceAll("`", "")));
  }
  if (places.length === 0) return;
  const items = places.map((place) => ({
    label: asText(place.text),
    description:
      asText(vscode.workspace.asRelativePath(place.path)) +
      (place.cell ? `, cell ${place.cell.index + 1}` : `:${place.line}`),
    place,
  }));
  const choice = await vscode.window.showQuickPick(items, {
    title: `Which of these writes ${asText(name)}?`,
    matchOnDescription: true,
  });
  if (choice) await open(choice.place);
}

export async function openCode({ path, line, column, cell }: CodePlace): Promise<void> {
  const uri = vscode.Uri.file(path);
  if (!cell) return reveal(uri, { line, column });
  const notebook = await vscode.workspace.openNotebookDocument(uri);
  const selection = new vscode.Range(cell.line - 1, column - 1, cell.line - 1, column - 1);
  // In the editor that has it already, so that a report beside it stays in sight.
  const { viewColumn } = vscode.window.visibleNotebookEditors.find((own) => own.notebook === notebook) ?? {};
  await vscode.window.showTextDocument(notebook.cellAt(cell.index).document, { selection, viewColumn });
}
