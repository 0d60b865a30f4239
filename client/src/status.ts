import * as vscode from "vscode";
import { messageOf, type FileOverview, type Overviews } from "./overviews";
import { asText, fileNameOf } from "./text";

const LOOKS: Record<FileOverview["state"] | "unbounded", { icon: string; background?: string }> = {
  analysing: { icon: "sync~spin" },
  feasible: { icon: "pass" },
  unbounded: { icon: "warning", background: "statusBarItem.warningBackground" },
  infeasible: { icon: "error", background: "statusBarItem.errorBackground" },
  undecided: { icon: "question", background: "statusBarItem.warningBackground" },
  invalid: { icon: "warning" },
  noModel: { icon: "warning", background: "statusBarItem.warningBackground" },
  outOfDate: { icon: "history" },
  changedOnDisk: { icon: "history", background: "statusBarItem.warningBackground" },
};
/** A longer name would push the verdict out of a narrow window. Generated names differ at either end. */
const NAME_END = 14;

const shortened = (name: string): string =>
  name.length > 2 * NAME_END + 1 ? `${name.slice(0, NAME_END)}…${name.slice(-NAME_END)}` : name;

export function createStatusItem(overviews: Overviews): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("iisCover.status", vscode.StatusBarAlignment.Left, 0);
  item.name = "IIS Cover";
  item.command = "iisCover.conflicts.focus";
  const report = vscode.window.createStatusBarItem("iisCover.report", vscode.StatusBarAlignment.Left, -1);
  Object.assign(report, { name: "IIS Cover Report", text: "$(graph) Show why", command: "iisCover.openReport" });
  const listener = overviews.onDidChange(() => {
    const { shown } = overviews;
    const { actions = [], isUnbounded, run } = shown?.overview ?? {};
    if (actions.includes("showConflict") || isUnbounded || run?.failure) report.show();
    else report.hide();
    if (!shown) return item.hide();
    const { state, label } = shown.overview;
    const { icon, background } = LOOKS[isUnbounded && state === "feasible" ? "unbounded" : state];
    const caveat = shown.isUnsaved && state === "feasible" ? " (unsaved)" : "";
    item.text = `$(${icon}) ${asText(shortened(fileNameOf(shown.uri)))}: ${label}${caveat}`;
    item.tooltip = `${asText(messageOf(shown))}\nClick to open the Conflicts view.`;
    item.backgroundColor = background === undefined ? undefined : new vscode.ThemeColor(background);
    item.show();
  });
  return vscode.Disposable.from(item, report, listener);
}
