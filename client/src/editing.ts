import * as vscode from "vscode";
import type { Overview } from "../../server/src/protocol";
import { columnFor } from "./places";
import { isModel, type Server } from "./server";
import { isSameUri } from "./uris";

/** Brings a model into sight, so that the server has its text and the person sees what a fix does to it. */
export async function openForFix(uri: vscode.Uri, format: Overview["format"]): Promise<void> {
  if (vscode.window.visibleTextEditors.some(({ document }) => isModelAt(document, uri))) return;
  const options = { viewColumn: columnFor(uri), preserveFocus: true, preview: false };
  const { document } = await vscode.window.showTextDocument(uri, options);
  // Analyse File takes a file of any name.
  if (format && !isModel(document)) await vscode.languages.setTextDocumentLanguage(document, format);
}

/** The editor's own Undo, which a key pressed in the report does not reach. */
export async function undoFix(server: Server, uri: vscode.Uri, shownFingerprint?: string): Promise<void> {
  const { fingerprint } = await server.run("htmlReport", uri);
  if (fingerprint !== shownFingerprint) throw new Error("The text has changed meanwhile, so nothing was undone.");
  // It acts on the editor that has the focus.
  const { document } = await vscode.window.showTextDocument(uri, { viewColumn: columnFor(uri) });
  if (vscode.window.activeTextEditor?.document === document) await vscode.commands.executeCommand("undo");
}

/** The editor's own Save, which asks for a name where the model has no file. */
export async function saveModel(uri: vscode.Uri): Promise<void> {
  const { document } = await vscode.window.showTextDocument(uri, { viewColumn: columnFor(uri) });
  if (vscode.window.activeTextEditor?.document === document)
    await vscode.commands.executeCommand("workbench.action.files.save");
}

const isModelAt = (document: vscode.TextDocument, uri: vscode.Uri): boolean =>
  isSameUri(document.uri, uri) && isModel(document);
