import * as vscode from "vscode";
import { defaultFolder } from "./uris";

const SCRIPT = "bakery.py";

/** A script must be on disk to be run, and in the workspace for the model that it writes to be noticed. */
export async function saveExampleScript(extension: vscode.Uri): Promise<void> {
  const target = await vscode.window.showSaveDialog({
    title: "Save the Example Script",
    defaultUri: vscode.Uri.joinPath(defaultFolder(), SCRIPT),
  });
  if (!target) return;
  // A plain copy would be read-only where the extension's own files are.
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, "examples", SCRIPT));
  await vscode.workspace.fs.writeFile(target, bytes);
  await vscode.commands.executeCommand("vscode.open", target, { preview: false });
  if (vscode.workspace.getWorkspaceFolder(target)) return;
  void vscode.window.showInformationMessage("Open the script's folder, so that the model that it writes is noticed.");
}
