import * as vscode from "vscode";
import type { Overview } from "../../server/src/protocol";
import type { Overviews } from "./overviews";

const LOOKS: Record<Overview["state"], { icon: string; command: string; hint: string; background?: string }> = {
  analysing: { icon: "sync~spin", command: "iisCover.cancel", hint: "Click to cancel, and keep what has been found." },
  feasible: { icon: "pass", command: "iisCover.analyse", hint: "Click to analyse it again." },
  infeasible: {
    icon: "error",
    command: "iisCover.conflicts.focus",
    hint: "Click to see the conflicts.",
    background: "statusBarItem.errorBackground",
  },
  undecided: {
    icon: "question",
    command: "iisCover.analyseLonger",
    hint: "Click to analyse for longer.",
    background: "statusBarItem.warningBackground",
  },
  invalid: { icon: "warning", command: "workbench.actions.view.problems", hint: "Click to see the errors." },
  outOfDate: { icon: "history", command: "iisCover.analyse", hint: "Click to analyse it now." },
};

export function createStatusItem(overviews: Overviews): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("iisCover.status", vscode.StatusBarAlignment.Left);
  item.name = "IIS Cover";
  const listener = overviews.onDidChange(() => {
    const { shown } = overviews;
    if (!shown) return item.hide();
    const { icon, command, hint, background } = LOOKS[shown.overview.state];
    item.text = `$(${icon}) ${shown.overview.label}`;
    item.tooltip = `${shown.uri.path.split("/").at(-1) ?? ""}: ${shown.overview.message}\n${hint}`;
    item.command = command;
    item.backgroundColor = background === undefined ? undefined : new vscode.ThemeColor(background);
    item.show();
  });
  return vscode.Disposable.from(item, listener);
}
