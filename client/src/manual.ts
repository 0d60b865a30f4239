import * as vscode from "vscode";
import { SCRATCH_SCHEME } from "../../server/src/protocol";
import { fileNameOf } from "./text";

/** The manifest gives files with this ending to the editor that is registered below. */
const LINK_ENDING = ".iis-cover-code";

/** Shows the manual that ships with us, rendered: at a diagnostic code's heading, or else at its first page. */
async function openManual(extension: vscode.Uri, code?: string): Promise<void> {
  const page = vscode.Uri.joinPath(extension, "docs", code === undefined ? "start.md" : "diagnostics.md");
  // The preview is an extension too, and may be turned off.
  const hasPreview = vscode.extensions.getExtension("vscode.markdown-language-features") !== undefined;
  await vscode.commands.executeCommand(
    hasPreview ? "markdown.showPreviewToSide" : "vscode.open",
    page.with({ fragment: code }),
  );
}

/** The server links a code to the manual's source, which is all that other editors can open. */
export function linkToManual(diagnostic: vscode.Diagnostic, model: vscode.Uri): void {
  if (typeof diagnostic.code !== "object") return;
  const { value } = diagnostic.code;
  diagnostic.code = { value, target: manualLink(`${value}`, model) };
}

/** A link to a code's heading, from a diagnostic in a file. */
export function manualLink(code: string, model: vscode.Uri): vscode.Uri {
  // Encoded, since VS Code prints and parses the link in ways that would mangle an address within it.
  const query = Buffer.from(model.toString()).toString("base64url");
  return vscode.Uri.from({ scheme: SCRATCH_SCHEME, path: `/${code}${LINK_ENDING}`, query });
}

async function followLink(extension: vscode.Uri, link: vscode.Uri): Promise<void> {
  const model = Buffer.from(link.query, "base64url").toString();
  const isModelTab = ({ input }: vscode.Tab) =>
    (input instanceof vscode.TabInputText || input instanceof vscode.TabInputNotebook) &&
    input.uri.toString() === model;
  // If the model was in a preview tab, the link has taken its place.
  if (!vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(isModelTab)))
    await vscode.commands.executeCommand("vscode.open", vscode.Uri.parse(model), { preview: false });
  await openManual(extension, fileNameOf(link).replace(LINK_ENDING, ""));
}

/**
 * A link in a hover may open a file, but not run a command, and a `vscode:` address asks for permission. So a code links
 * to a file whose editor only hands over to the manual.
 */
export function registerManual(extension: vscode.Uri): vscode.Disposable {
  const handOver: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
    resolveCustomEditor: ({ uri }, panel) => void followLink(extension, uri).finally(() => void panel.dispose()),
  };
  return vscode.Disposable.from(
    vscode.commands.registerCommand("iisCover.openManual", () => openManual(extension)),
    vscode.window.registerCustomEditorProvider("iisCover.code", handOver),
  );
}
