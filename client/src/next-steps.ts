import * as vscode from "vscode";
import type { Shown } from "./overviews";
import { documentAt } from "./uris";

export const COMPARE_COMMAND = "workbench.files.action.compareWithSaved";

/** The lines that the Conflicts view shows in a state without a whole answer. A click on one takes that step. */
export function nextSteps({ uri, overview, isUnsaved }: Shown): vscode.TreeItem[] {
  const step = (label: string, icon: string, command: string, description?: string): vscode.TreeItem => ({
    label,
    description,
    iconPath: new vscode.ThemeIcon(icon),
    command: { title: label, command, arguments: [uri] },
  });
  if (overview.actions.includes("forgetPlan")) return [step("Stop Checking the Plan", "close", "iisCover.forgetPlan")];
  switch (overview.state) {
    case "changedOnDisk": {
      const cost = isUnsaved ? "Replaces your unsaved edits. Undo brings them back." : undefined;
      return [
        step("Load from Disk", "refresh", "iisCover.loadFromDisk", cost),
        step("Compare", "diff", COMPARE_COMMAND),
      ];
    }
    case "outOfDate": {
      if (overview.run) return [step("Run and Diagnose", "debug-coverage", "iisCover.runFileItself")];
      const willSaveDo = isUnsaved && vscode.workspace.getConfiguration("iisCover", uri).get("run") !== "manual";
      return [step("Analyse Now", "refresh", "iisCover.analyse", willSaveDo ? "or save the file" : undefined)];
    }
    case "noModel": {
      const canChooseFolder = overview.run?.failure?.remedy === "workingFolder";
      return [
        step("Run Again", "debug-coverage", "iisCover.runFileItself"),
        ...(canChooseFolder ? [step("Choose the Working Folder", "folder", "iisCover.chooseWorkingFolder")] : []),
        step("Show the Output", "output", "iisCover.showScriptOutput"),
      ];
    }
    case "undecided":
      return [step("Analyse for Longer", "watch", "iisCover.analyseLonger")];
    case "invalid":
      // The errors of a file that is not open are in the message alone.
      return documentAt(uri) ? [step("Show the Errors", "warning", "workbench.actions.view.problems")] : [];
    default:
      return overview.actions.includes("moreTime")
        ? [step("Analyse for Longer", "watch", "iisCover.analyseLonger", "The analysis ended before it was done.")]
        : [];
  }
}
