import * as vscode from "vscode";
import type { ViewNode } from "../../server/src/protocol";
import type { Overviews } from "./overviews";

/** A line of the Conflicts view. Its buttons pass it to their commands. */
export interface ViewEntry extends ViewNode {
  uri: vscode.Uri;
  id: string;
}

const ICONS: Record<ViewNode["kind"], [icon: string, colour?: string] | undefined> = {
  family: ["layers", "problemsErrorIcon.foreground"],
  group: ["layers"],
  cover: ["error", "problemsErrorIcon.foreground"],
  change: ["lightbulb", "editorLightBulb.foreground"],
  alternatives: ["arrow-swap"],
  alternative: ["warning", "problemsWarningIcon.foreground"],
  conflict: ["law"],
  member: undefined,
  covers: ["list-unordered"],
  more: undefined,
};
/** With more changes than this, they start folded. */
const FEW = 3;

export function createConflictsView(overviews: Overviews): vscode.Disposable {
  const provider: vscode.TreeDataProvider<ViewEntry> = {
    onDidChangeTreeData: overviews.onDidChange,
    getChildren(parent) {
      const { shown } = overviews;
      if (!shown) return [];
      const nodes = parent ? (parent.children ?? []) : shown.overview.nodes;
      const idOf = ({ kind, member }: ViewNode, position: number) =>
        `${parent?.id ?? shown.uri.toString()}/${kind} ${member ? `${member.kind} ${member.index}` : position}`;
      return nodes.map((node, position) => ({ ...node, uri: shown.uri, id: idOf(node, position) }));
    },
    getTreeItem: (entry) => itemFor(entry, (overviews.shown?.overview.nodes.length ?? 0) <= FEW),
  };
  const view = vscode.window.createTreeView("iisCover.conflicts", { treeDataProvider: provider });
  const listener = overviews.onDidChange(() => {
    const { shown } = overviews;
    view.message = shown?.overview.message;
    view.description = shown?.uri.path.split("/").at(-1);
    void vscode.commands.executeCommand("setContext", "iisCover.state", shown?.overview.state);
    void vscode.commands.executeCommand("setContext", "iisCover.canFixAll", shown?.overview.canFixAll);
  });
  return vscode.Disposable.from(view, listener);
}

function itemFor(
  { kind, label, detail, member, children, fixes, uri, id }: ViewEntry,
  areFew: boolean,
): vscode.TreeItem {
  const { None, Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
  const isOpen =
    kind === "cover"
      ? areFew && !id.includes("/family ")
      : kind !== "family" && kind !== "group" && (children?.length ?? 0) <= 6;
  // VS Code would draw `$(name)` in a label as an icon.
  const asText = (text: string) => text.replaceAll("$(", "$\u200b(");
  const item = new vscode.TreeItem(asText(label), children ? (isOpen ? Expanded : Collapsed) : None);
  const [icon, colour] = ICONS[kind] ?? [];
  item.id = id;
  item.description = detail && asText(detail);
  item.tooltip = [label, detail, member && `Line ${member.line}`].filter(Boolean).join("\n");
  item.iconPath = icon && new vscode.ThemeIcon(icon, colour === undefined ? undefined : new vscode.ThemeColor(colour));
  item.contextValue = [kind, ...fixes, ...(member?.kind === "row" && fixes.length > 0 ? ["weight"] : [])].join(" ");
  if (member && !/\.gz$/i.test(uri.path)) {
    const position = new vscode.Position(member.line - 1, member.column - 1);
    const options: vscode.TextDocumentShowOptions = { selection: new vscode.Range(position, position) };
    item.command = { title: "Go to Line", command: "vscode.open", arguments: [uri, options] };
  }
  return item;
}
