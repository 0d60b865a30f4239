import * as vscode from "vscode";
import type { FailureInBrief } from "../../../server/src/protocol";
import { asText, fileNameOf } from "../text";
import { offerInterpreter } from "./interpreter";

/** Tells that a run gave no model. A notification may show only its start, so that is the cause. */
export async function announceFailure(script: vscode.Uri, { cause, remedy }: FailureInBrief): Promise<void> {
  const name = fileNameOf(script);
  if (remedy === "interpreter")
    return offerInterpreter(`${cause}, in the Python that ran ${name}. Install it, or choose another.`);
  const message = cause.includes(name) ? cause : `${cause} (from running ${name})`;
  if (await vscode.window.showWarningMessage(asText(message), remedy ? "Show What to Do" : "Show Why"))
    await vscode.commands.executeCommand("iisCover.openReport", script);
}
