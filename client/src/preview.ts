import * as vscode from "vscode";
import { columnFor } from "./places";
import type { ScratchFiles } from "./scratch";
import type { Server } from "./server";
import { asText, fileNameOf } from "./text";
import { isSameUri } from "./uris";

/** Shows what Relax All would do, side by side with the model, and does it on request. */
export async function previewRelaxAll(server: Server, scratch: ScratchFiles, uri: vscode.Uri): Promise<void> {
  const { text, changes, fingerprint } = await server.run("preview", uri);
  const name = fileNameOf(uri);
  // Under a model's own ending, the copy would be analysed and take the model's place in the view.
  const relaxed = scratch.create(`${name}.relaxed`, text, { isReadOnly: true });
  await vscode.commands.executeCommand("vscode.diff", uri, relaxed, `${name}: Relax All (preview)`, {
    viewColumn: columnFor(uri),
  });
  const isPreview = ({ input }: vscode.Tab) =>
    input instanceof vscode.TabInputTextDiff && isSameUri(input.modified, relaxed);
  // However the model is changed, the preview is then out of date.
  const listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (!isSameUri(document.uri, uri) || contentChanges.length === 0) return;
    listener.dispose();
    void vscode.window.tabGroups.close(vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isPreview)));
  });
  const question = `Relax ${changes === 1 ? "this constraint" : `these ${changes} constraints`} in ${asText(name)}?`;
  if (await vscode.window.showInformationMessage(question, "Relax All"))
    await server.run("fix", uri, "relax", undefined, fingerprint);
}
