import { randomBytes } from "node:crypto";
import * as vscode from "vscode";
import { SCRATCH_SCHEME } from "../../server/src/protocol";
import { asText, fileNameOf } from "./text";
import { defaultFolder } from "./uris";

interface ScratchFile {
  bytes: Uint8Array;
  mtime: number;
  isReadOnly?: boolean;
}

const refuse = (uri: vscode.Uri): never => {
  throw vscode.FileSystemError.NoPermissions(uri);
};

/** Files in memory, for the example, proofs and conflicts. Unlike untitled ones, they close without asking to be saved. */
export class ScratchFiles implements vscode.FileSystemProvider, vscode.Disposable {
  private readonly files = new Map<string, ScratchFile>();
  /** Nothing but the editor itself changes a file, so this never fires. */
  private readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  private readonly registration: vscode.Disposable;
  readonly onDidChangeFile = this.changed.event;
  readonly createDirectory = refuse;
  readonly delete = refuse;
  readonly rename = refuse;

  constructor() {
    this.registration = vscode.Disposable.from(
      this.changed,
      vscode.workspace.registerFileSystemProvider(SCRATCH_SCHEME, this, { isCaseSensitive: true }),
    );
    // What an earlier window left open is gone, but for unsaved edits, which VS Code keeps.
    const isLeftOver = ({ input, isDirty }: vscode.Tab) =>
      input instanceof vscode.TabInputText && input.uri.scheme === SCRATCH_SCHEME && !isDirty;
    const leftOver = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isLeftOver));
    if (leftOver.length > 0) void vscode.window.tabGroups.close(leftOver, true);
  }

  create(name: string, text: string, { isReadOnly = false } = {}): vscode.Uri {
    // Each is a new file, so that it never replaces one that has been edited.
    const authority = randomBytes(4).toString("hex");
    const uri = vscode.Uri.from({ scheme: SCRATCH_SCHEME, authority, path: `/${name}` });
    this.files.set(uri.toString(), { bytes: Buffer.from(text), mtime: Date.now(), isReadOnly });
    return uri;
  }

  async showBeside(name: string, text: string, options = { isReadOnly: false }): Promise<void> {
    const uri = this.create(name, text, options);
    const { Active, Beside } = vscode.ViewColumn;
    const viewColumn = vscode.window.tabGroups.activeTabGroup.tabs.length > 0 ? Beside : Active;
    await vscode.commands.executeCommand("vscode.open", uri, { viewColumn, preview: false });
  }

  stat(uri: vscode.Uri): vscode.FileStat {
    if (uri.path === "/") return { type: vscode.FileType.Directory, ctime: 0, mtime: 0, size: 0 };
    const { bytes, mtime, isReadOnly } = this.fileAt(uri);
    const permissions = isReadOnly ? vscode.FilePermission.Readonly : undefined;
    return { type: vscode.FileType.File, ctime: mtime, mtime, size: bytes.length, permissions };
  }

  readFile(uri: vscode.Uri): Uint8Array {
    return this.fileAt(uri).bytes;
  }

  writeFile(uri: vscode.Uri, bytes: Uint8Array): void {
    this.files.set(uri.toString(), { bytes, mtime: Date.now() });
    void this.offerToKeep(uri);
  }

  readDirectory(): [] {
    return [];
  }

  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  dispose(): void {
    this.registration.dispose();
  }

  private fileAt(uri: vscode.Uri): ScratchFile {
    const file = this.files.get(uri.toString());
    if (!file) throw vscode.FileSystemError.FileNotFound(uri);
    return file;
  }

  /** Saving looks like keeping, and here it is not. VS Code's own Save As would stay in memory too. */
  private async offerToKeep(uri: vscode.Uri): Promise<void> {
    const name = fileNameOf(uri);
    const message = `${asText(name)} is kept only until this window closes.`;
    if (!(await vscode.window.showInformationMessage(message, "Save to Disk..."))) return;
    const target = await vscode.window.showSaveDialog({ defaultUri: vscode.Uri.joinPath(defaultFolder(), name) });
    if (!target) return;
    try {
      await vscode.workspace.fs.writeFile(target, this.readFile(uri));
      await vscode.commands.executeCommand("vscode.open", target);
    } catch (error) {
      void vscode.window.showErrorMessage(asText(`${name} was not saved: ${String(error)}`));
    }
  }
}
