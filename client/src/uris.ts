import { homedir } from "node:os";
import * as vscode from "vscode";

export const isSameUri = (a: vscode.Uri, b: vscode.Uri): boolean => a.toString() === b.toString();

export const isAtPath = (uri: vscode.Uri, path: string): boolean => isSameUri(uri, vscode.Uri.file(path));

/** The text document at a URI, if it is open. */
export const documentAt = (uri: vscode.Uri): vscode.TextDocument | undefined =>
  vscode.workspace.textDocuments.find((document) => isSameUri(document.uri, uri));

/** Where a save dialog starts, if it has no file to start beside. */
export const defaultFolder = (): vscode.Uri =>
  vscode.workspace.workspaceFolders?.at(0)?.uri ?? vscode.Uri.file(homedir());
