import * as vscode from "vscode";
import type { Overviews } from "./overviews";
import { isModel, MODELS } from "./server";
import { asText } from "./text";

/** A lens is one line, and a longer one would widen the page. */
const LONGEST_LABEL = 110;
const TOP = new vscode.Range(0, 0, 0, 0);

const shortened = (text: string): string => (text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text);

/** The verdict above line 1, since a file opens there and its first problem may be thousands of lines down. */
export function registerLens(overviews: Overviews): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(MODELS, {
    onDidChangeCodeLenses: overviews.onDidChangeAny,
    provideCodeLenses({ uri }) {
      const overview = overviews.get(uri);
      if (!overview) return [];
      const { label, first, actions, state, isUnbounded } = overview;
      const lens = (title: string, command: string, tooltip?: string, target = {}) =>
        new vscode.CodeLens(TOP, { title, command, tooltip, arguments: [{ uri, ...target }] });
      const verdict = first
        ? lens(
            `$(${isUnbounded ? "warning" : "error"})\u00a0${label}. Start at line ${first.line}`,
            "iisCover.goToProblem",
            first.label,
          )
        : lens(label, "iisCover.conflicts.focus");
      const lenses = [verdict];
      if (first && state !== "invalid") lenses.push(lens("$(graph)\u00a0Show why", "iisCover.openReport"));
      if (state === "feasible" && !isUnbounded && actions.includes("saveSolution"))
        lenses.push(lens("My solver disagrees", "iisCover.markHazards"));
      if (first?.source) {
        const { source } = first;
        const title = `$(code)\u00a0${asText(source.label)}`;
        lenses.push(lens(title, "iisCover.goToCode", "The code that writes this", { source }));
      }
      if (actions.includes("moreTime")) lenses.push(lens("$(watch)\u00a0Analyse for longer", "iisCover.analyseLonger"));
      if (first) lenses.push(lens(asText(shortened(first.label)), "iisCover.goToProblem", first.label));
      return lenses;
    },
  });
}

/** Sets the likely mistake's line apart from the red squiggles around it. */
export function highlightMistakes(overviews: Overviews): vscode.Disposable {
  const highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("diffEditor.removedTextBackground"),
    after: {
      contentText: "likely mistake",
      margin: "0 0 0 3em",
      color: new vscode.ThemeColor("editorError.foreground"),
    },
  });
  function paint(): void {
    for (const editor of vscode.window.visibleTextEditors.filter(({ document }) => isModel(document))) {
      const first = overviews.get(editor.document.uri)?.first;
      const lines = first?.isLikelyMistake ? [new vscode.Range(first.line - 1, 0, first.line - 1, 0)] : [];
      editor.setDecorations(highlight, lines);
    }
  }
  return vscode.Disposable.from(
    highlight,
    overviews.onDidChangeAny(paint),
    vscode.window.onDidChangeVisibleTextEditors(paint),
  );
}
