import * as vscode from "vscode";
import type { Target } from "../../server/src/protocol";
import type { Overviews } from "./overviews";
import { isModel, type Server } from "./server";

/** What a command acts on: a line of the view, a link in a hover, or else the model on show and the cursor in it. */
interface Subject {
  uri: vscode.Uri;
  target?: Target;
}

interface Clicked {
  uri: vscode.Uri | string;
  member?: Target;
}

export function registerCommands(
  context: vscode.ExtensionContext,
  server: Server,
  overviews: Overviews,
): vscode.Disposable {
  function subjectOf(clicked?: Clicked | vscode.Uri): Subject {
    if (clicked && "uri" in clicked) return { uri: vscode.Uri.parse(clicked.uri.toString()), target: clicked.member };
    const editor = vscode.window.activeTextEditor;
    const uri =
      clicked instanceof vscode.Uri
        ? clicked
        : (overviews.shown?.uri ?? (editor && isModel(editor.document) ? editor.document.uri : undefined));
    if (!uri) throw new Error("Open an LP or MPS model first.");
    const cursor = editor?.document.uri.toString() === uri.toString() ? editor.selection.active : undefined;
    return { uri, target: cursor && { line: cursor.line, character: cursor.character } };
  }

  async function showBeside(content: string, language: string): Promise<void> {
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ content, language }),
      vscode.ViewColumn.Beside,
    );
  }

  async function setWeight({ uri, target }: Subject): Promise<void> {
    if (!target) throw new Error("Put the cursor on a row first.");
    const { family } = await server.run("rowAt", uri, target);
    const own = { label: "This row", description: "writes a comment in the model" };
    const all = {
      label: "Its whole family",
      description: `adds ${family ?? ""} to the setting iisCover.weights`.replaceAll("$(", "$\u200b("),
    };
    const scope =
      family === undefined ? own : await vscode.window.showQuickPick([own, all], { title: "Set the weight of" });
    const validateInput = (text: string) =>
      Number(text) > 0 && Number(text) < Infinity ? undefined : "Enter a positive number.";
    const weight =
      scope &&
      (await vscode.window.showInputBox({
        prompt: "The cost of changing it. Other rows cost 1, and the cheapest changes are proposed.",
        validateInput,
      }));
    if (weight === undefined) return;
    if (scope === own || family === undefined) return server.run("setWeight", uri, target, Number(weight));
    const settings = vscode.workspace.getConfiguration("iisCover", uri);
    const others = Object.entries(settings.get<Record<string, number>>("weights") ?? {}).filter(
      ([pattern]) => pattern !== family,
    );
    await settings.update(
      "weights",
      Object.fromEntries([...others, [family, Number(weight)]]),
      vscode.workspace.workspaceFolders === undefined,
    );
  }

  const onModel: Record<string, (subject: Subject) => Thenable<unknown>> = {
    analyse: ({ uri }) => server.run("analyse", uri),
    analyseLonger: ({ uri }) => server.run("analyseLonger", uri),
    cancel: ({ uri }) => server.run("cancel", uri),
    nextCover: ({ uri }) => server.run("nextCover", uri),
    drop: ({ uri, target }) => server.run("fix", uri, "drop", target),
    relax: ({ uri, target }) => server.run("fix", uri, "relax", target),
    protect: ({ uri, target }) => server.run("fix", uri, "protect", target),
    dropAll: ({ uri }) => server.run("fix", uri, "drop"),
    relaxAll: ({ uri }) => server.run("fix", uri, "relax"),
    setWeight,
    openConflict: async ({ uri, target }) => showBeside(await server.run("conflictModel", uri, target), "lp"),
    showProof: async ({ uri, target }) => showBeside(await server.run("proof", uri, target), "plaintext"),
    async copyReport({ uri }) {
      await vscode.env.clipboard.writeText(await server.run("markdownReport", uri));
      vscode.window.setStatusBarMessage("Copied the report as Markdown", 3000);
    },
  };

  const commands: Record<string, (clicked?: Clicked | vscode.Uri) => Thenable<unknown>> = {
    ...Object.fromEntries(
      Object.entries(onModel).map(([name, act]) => [name, (clicked?: Clicked | vscode.Uri) => act(subjectOf(clicked))]),
    ),
    async analyseFile(clicked) {
      const uri =
        clicked instanceof vscode.Uri ? clicked : (await vscode.window.showOpenDialog({ openLabel: "Analyse" }))?.[0];
      if (!uri) return;
      overviews.show(uri);
      await server.run("analyse", uri);
      await vscode.commands.executeCommand("iisCover.conflicts.focus");
    },
    async openExample() {
      const bytes = await vscode.workspace.fs.readFile(
        vscode.Uri.joinPath(context.extensionUri, "examples", "plan.lp"),
      );
      await showBeside(new TextDecoder().decode(bytes), "lp");
    },
  };

  return vscode.Disposable.from(
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`iisCover.${name}`, async (clicked?: Clicked | vscode.Uri) => {
        try {
          await run(clicked);
        } catch (error) {
          void vscode.window.showWarningMessage(error instanceof Error ? error.message : String(error));
        }
      }),
    ),
  );
}
