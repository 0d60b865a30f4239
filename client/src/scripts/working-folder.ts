import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import * as vscode from "vscode";

const SETTING = "iisCover.workingFolder";

/** The folder that the setting names for a script, if it names any. */
export function chosenWorkingFolder(script: vscode.Uri, setting: unknown): string | undefined {
  if (typeof setting !== "string" || setting.trim() === "") return undefined;
  const own = dirname(script.fsPath);
  const workspace = vscode.workspace.getWorkspaceFolder(script)?.uri.fsPath ?? own;
  const given = setting
    .trim()
    .replace(/\$\{(fileDirname|workspaceFolder)\}/g, (_, name) => (name === "fileDirname" ? own : workspace));
  const folder = resolve(workspace, given);
  // Starting Python there would fail as if there were no Python.
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${SETTING} names no folder, so the script was not run: ${folder}`);
  return folder;
}

export async function chooseWorkingFolder(): Promise<void> {
  const settings = vscode.workspace.workspaceFolders ? "openWorkspaceSettings" : "openSettings";
  await vscode.commands.executeCommand(`workbench.action.${settings}`, SETTING);
}
