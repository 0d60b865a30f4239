import * as vscode from "vscode";
import type { Overview } from "../../server/src/protocol";

/** The server's latest word on each file, and which file the status bar and the view are about. */
export class Overviews implements vscode.Disposable {
  private readonly byUri = new Map<string, Overview>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly following = vscode.window.onDidChangeActiveTextEditor(() => this.followEditor());
  private shownUri: string | undefined;
  readonly onDidChange = this.changed.event;

  get shown(): { uri: vscode.Uri; overview: Overview } | undefined {
    const overview = this.byUri.get(this.shownUri ?? "");
    return overview && { uri: vscode.Uri.parse(this.shownUri ?? ""), overview };
  }

  get(uri: vscode.Uri): Overview | undefined {
    return this.byUri.get(uri.toString());
  }

  set(uri: string, overview: Overview | undefined): void {
    const isNew = !this.byUri.has(uri);
    if (overview) this.byUri.set(uri, overview);
    else this.byUri.delete(uri);
    if (isNew && uri === vscode.window.activeTextEditor?.document.uri.toString()) this.shownUri = uri;
    if (uri === this.shownUri) this.changed.fire();
  }

  show(uri: vscode.Uri): void {
    this.shownUri = uri.toString();
    this.changed.fire();
  }

  clear(): void {
    this.byUri.clear();
    this.changed.fire();
  }

  dispose(): void {
    this.following.dispose();
    this.changed.dispose();
  }

  /** Other editors leave the last model on show, so that its conflicts stay in sight beside the code that wrote it. */
  private followEditor(): void {
    const uri = vscode.window.activeTextEditor?.document.uri;
    if (uri && this.get(uri)) this.show(uri);
  }
}
