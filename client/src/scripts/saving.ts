import { dirname, isAbsolute, relative, sep } from "node:path";
import * as vscode from "vscode";
import { fileNameOf } from "../text";
import { isSameUri } from "../uris";
import { isModule, openFiles } from "./documents";

/** What scripts read their data from. Model files are left out, since their unsaved edits are mostly fixes on trial. */
const DATA_FILE = /\.(csv|tsv|tab|dat|txt|jsonl?|ya?ml|toml|ini|cfg|xml|sql)$/i;

/**
 * Saves what a script may use. Only the run can tell what it does use, and then the old text would have run already.
 * So this takes any module, since one may be imported from anywhere, and the data in the script's workspace folder.
 */
export async function saveForRun(script: vscode.Uri): Promise<void> {
  const folder = vscode.workspace.getWorkspaceFolder(script)?.uri.fsPath ?? dirname(script.fsPath);
  const mayBeUsed = (uri: vscode.Uri) =>
    isSameUri(uri, script) || isModule(uri) || (DATA_FILE.test(uri.path) && isWithin(folder, uri.fsPath));
  for (const file of openFiles().filter(({ uri }) => mayBeUsed(uri))) {
    // Auto Save may have come first, in which case ours reports that it saved nothing.
    if (file.isDirty && !(await file.save()) && file.isDirty)
      throw new Error(`${fileNameOf(file.uri)} could not be saved, so the script was not run.`);
  }
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !way.startsWith(`..${sep}`) && !isAbsolute(way);
}
