import * as vscode from "vscode";
import { ACTIONS } from "../../server/src/protocol";
import type { Overviews } from "./overviews";
import { isModel } from "./server";

const setContext = (key: string, value: unknown): void =>
  void vscode.commands.executeCommand("setContext", `iisCover.${key}`, value);

/** Keeps the keys by which the manifest shows only the commands that apply now. */
export function trackMenuContext(overviews: Overviews): vscode.Disposable {
  function followEditor(): void {
    const document = vscode.window.activeTextEditor?.document;
    setContext("isInModel", document !== undefined && isModel(document) && overviews.get(document.uri) !== undefined);
  }
  function followModel(): void {
    const overview = overviews.shown?.overview;
    // It stays set, or the Conflicts tab would close each time that a script removes its model to write it anew.
    if (overview) setContext("hasHadModel", true);
    setContext("state", overview?.state);
    setContext("hasModel", overview !== undefined && !overview.run?.failure);
    setContext("isUnbounded", overview?.isUnbounded);
    setContext("canFixAll", overview?.canFixAll);
    for (const action of ACTIONS) setContext(`can.${action}`, overview?.actions.includes(action));
    followEditor();
  }
  return vscode.Disposable.from(
    overviews.onDidChange(followModel),
    vscode.window.onDidChangeActiveTextEditor(followEditor),
  );
}
