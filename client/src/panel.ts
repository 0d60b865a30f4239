import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import { needsText, REPORT_COMMANDS, type ReportAction } from "../../server/src/protocol";
import type { PanelContent, PanelRequest } from "../panel/messages";
import { openForFix } from "./editing";
import { messageOf, type Overviews } from "./overviews";
import type { Server } from "./server";
import { fileNameOf } from "./text";

const NOTHING_TO_SHOW =
  "Open an LP or MPS model to see what makes it infeasible, or choose Run and Diagnose on a Python script.";

/** The report with its charts, beside the editor. Like the view, it is about the model on show. */
export class ReportPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private readonly listener: vscode.Disposable;
  /** What the page shows, and so what its buttons act on. */
  private showing: { uri: vscode.Uri; fingerprint?: string } | undefined;
  private updates = 0;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly overviews: Overviews,
    private readonly server: Server,
  ) {
    this.listener = overviews.onDidChange(() => void this.update());
  }

  async open(uri: vscode.Uri): Promise<void> {
    this.overviews.show(uri);
    if (this.panel) return this.panel.reveal();
    const options = { enableScripts: true, enableFindWidget: true, localResourceRoots: [] };
    const panel = vscode.window.createWebviewPanel("iisCover.report", "Report", vscode.ViewColumn.Beside, options);
    this.panel = panel;
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.onDidReceiveMessage(async (request: PanelRequest) => {
      if (request === "content") await this.update();
      else await this.perform(request);
    });
    const { style } = await this.server.run("htmlReport", uri);
    // Inline, the script needs no request, and so the page may load nothing at all.
    const script = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(this.extension, "dist", "panel.js"));
    if (this.panel === panel) panel.webview.html = shell(style, new TextDecoder().decode(script));
  }

  dispose(): void {
    this.listener.dispose();
    this.panel?.dispose();
  }

  private async update(): Promise<void> {
    const { panel } = this;
    const { shown } = this.overviews;
    if (!panel) return;
    const turn = ++this.updates;
    const isCurrent = shown && shown.overview.state !== "changedOnDisk";
    const report = isCurrent
      ? await this.server.run("htmlReport", shown.uri, !shown.isUnsaved).catch(() => undefined)
      : undefined;
    if (turn !== this.updates || this.panel !== panel) return;
    this.showing = shown && { uri: shown.uri, fingerprint: report?.fingerprint };
    panel.title = shown ? `Report: ${fileNameOf(shown.uri)}` : "Report";
    const text = shown ? messageOf(shown) : NOTHING_TO_SHOW;
    void panel.webview.postMessage((report?.body ? { html: report.body } : { text }) satisfies PanelContent);
  }

  private async perform(action: ReportAction): Promise<void> {
    const { command, ...target } = action;
    const { showing } = this;
    if (!showing || !REPORT_COMMANDS.includes(command)) return;
    // If the file cannot be opened, the command says that it is not.
    if (needsText(action))
      await openForFix(showing.uri, this.overviews.get(showing.uri)?.format).catch(() => undefined);
    await vscode.commands.executeCommand(`iisCover.${command}`, { ...target, ...showing });
  }
}

function shell(style: string, script: string): string {
  const nonce = randomBytes(16).toString("hex");
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <style nonce="${nonce}">${style}</style></head>
    <body><main></main><script nonce="${nonce}">${script}</script></body></html>`;
}
