import * as vscode from "vscode";
import { COMPARE_COMMAND } from "./next-steps";
import type { Overviews } from "./overviews";
import { isModel, type Server } from "./server";
import { asText, fileNameOf } from "./text";
import { isSameUri } from "./uris";
import type { ConflictsView } from "./view";

/** Polling works where change events do not: on network drives, and in folders that VS Code does not watch. */
const POLL_MS = 400;
/** VS Code marks a document as edited only after it reports the edit, and the server hears of the edit later still. */
const DIRTY_DELAY_MS = 600;

/** Stamps of a document's file. Each stands for one writing of it, and is undefined if there is no file. */
interface Stamps {
  /** When the editor's text last came from it, or went to it. */
  loaded: Promise<string | undefined>;
  polled?: string;
  /** The state in which the two texts were last compared. */
  compared?: string;
}

/**
 * Model files are mostly generated, and written anew while they are open. VS Code then reloads the file but reports no
 * save, or, under unsaved edits such as a fix, keeps the old text and says nothing.
 */
export class DiskWatch implements vscode.Disposable {
  private readonly stamps = new WeakMap<vscode.TextDocument, Stamps>();
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly overviews: Overviews,
    private readonly server: Server,
    private readonly view: ConflictsView,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument((document) => {
        if (isWatched(document)) void this.check(document);
      }),
      vscode.workspace.onDidSaveTextDocument((document) => {
        if (isWatched(document)) this.noteInStep(document);
      }),
      vscode.workspace.onDidChangeTextDocument((event) => this.noteChange(event)),
      overviews.onDidChangeAny(() => this.pollWhileNeeded()),
    );
    this.poll();
  }

  /** Replaces the editor's text with the file's. Undo brings the edits back. */
  async load(uri: vscode.Uri): Promise<void> {
    // A notification outlives its reason, and must not then throw newer edits away.
    if (this.overviews.get(uri)?.state !== "changedOnDisk") return;
    const stamp = stampOf(uri);
    const { viewColumn } = vscode.window.visibleTextEditors.find(({ document }) => isSameUri(document.uri, uri)) ?? {};
    // Reverting acts on the active editor, whatever it is given.
    const { document } = await vscode.window.showTextDocument(uri, { viewColumn });
    if (vscode.window.activeTextEditor?.document !== document) return;
    await vscode.commands.executeCommand("workbench.action.files.revert");
    if (document.isDirty) return;
    this.noteInStep(document, stamp);
    this.analyseIfDue(document);
  }

  async offerToLoad(uri: vscode.Uri): Promise<void> {
    const load = "Load from Disk";
    const compare = "Compare";
    // A notification cannot be taken back, so it says nothing that loading the file would make false.
    const message = `${asText(fileNameOf(uri))} was written anew on disk. Loading it replaces the editor's text, and can be undone.`;
    const choice = await vscode.window.showWarningMessage(message, load, compare);
    if (choice === load) await this.load(uri);
    if (choice === compare) await vscode.commands.executeCommand(COMPARE_COMMAND, uri);
  }

  dispose(): void {
    clearInterval(this.timer);
    this.listeners.dispose();
  }

  /** Only an open model with a verdict has anything to lose. */
  private pollWhileNeeded(): void {
    if (vscode.workspace.textDocuments.some((document) => isWatched(document) && this.overviews.get(document.uri))) {
      this.timer ??= setInterval(() => this.poll(), POLL_MS);
    } else {
      clearInterval(this.timer);
      this.timer = undefined;
    }
  }

  private poll(): void {
    for (const document of vscode.workspace.textDocuments.filter(isWatched)) void this.check(document);
  }

  private async check(document: vscode.TextDocument): Promise<void> {
    const { uri, isDirty } = document;
    const stamps = this.stamps.get(document);
    if (!stamps) return this.noteInStep(document);
    const [stamp, loaded] = await Promise.all([stampOf(uri), stamps.loaded]);
    // Waiting for a second poll lets the writer finish, and VS Code report its own save or reload.
    const isSettled = stamp === stamps.polled;
    stamps.polled = stamp;
    const state = `${stamp} ${isDirty}`;
    if (stamp === undefined || stamp === loaded || !isSettled || state === stamps.compared) return;
    stamps.compared = state;

    const isSame = await isSameOnDisk(document);
    if (this.stamps.get(document) !== stamps || document.isClosed) return;
    if (isSame) return this.noteInStep(document, Promise.resolve(stamp));
    const isNews = this.overviews.get(uri)?.state !== "changedOnDisk";
    this.overviews.setChangedOnDisk(document, true);
    // Without edits VS Code reloads by itself, if not now then when the file is next shown. The view makes its own offer.
    if (isNews && isDirty && this.overviews.get(uri) && !this.view.isShowing(uri)) void this.offerToLoad(uri);
  }

  private noteChange({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || !isModel(document)) return;
    const isUndoOrRedo = reason !== undefined;
    const { uri, version } = document;
    const stamp = stampOf(uri);
    setTimeout(() => {
      if (document.isDirty || document.version !== version) return;
      if (!isUndoOrRedo && isWatched(document)) this.noteInStep(document, stamp);
      this.analyseIfDue(document);
    }, DIRTY_DELAY_MS);
  }

  private noteInStep(document: vscode.TextDocument, loaded = stampOf(document.uri)): void {
    this.stamps.set(document, { loaded });
    this.overviews.setChangedOnDisk(document, false);
  }

  private analyseIfDue(document: vscode.TextDocument): void {
    if (this.overviews.get(document.uri)?.state === "outOfDate") void this.server.noteRewritten(document);
  }
}

const isWatched = (document: vscode.TextDocument): boolean => document.uri.scheme === "file" && isModel(document);

async function stampOf(uri: vscode.Uri): Promise<string | undefined> {
  try {
    const { mtime, size } = await vscode.workspace.fs.stat(uri);
    return `${mtime} ${size}`;
  } catch {
    return undefined;
  }
}

/** A file in a legacy encoding may count as different when it is not, which costs a needless offer to load it. */
async function isSameOnDisk(document: vscode.TextDocument): Promise<boolean> {
  const withoutReturns = (text: string) => text.replaceAll("\r", "");
  try {
    const onDisk = new TextDecoder().decode(await vscode.workspace.fs.readFile(document.uri));
    return withoutReturns(onDisk) === withoutReturns(document.getText());
  } catch {
    return false;
  }
}
