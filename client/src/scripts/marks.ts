import * as vscode from "vscode";
import { DIAGNOSTIC_SOURCE, type ScriptMark } from "../../../server/src/protocol";
import { manualLink } from "../manual";
import type { Overviews } from "../overviews";
import type { Server } from "../server";
import { isSameUri } from "../uris";
import { locationOf, onDidEditScript } from "./documents";
import { shifted } from "./shifting";

const OUT_OF_DATE = "(Out of date: the script has changed since it ran.) ";
const REPORT_COMMAND = "iisCover.openReport";
const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

/** What is on show for one script's last run. */
interface Run {
  script: vscode.Uri;
  /** As the server last gave them. */
  marks?: ScriptMark[];
  placed: { mark: ScriptMark; location: vscode.Location }[];
  isOld: boolean;
  /** The files whose text in the editor is not what ran, and whether the server has been told. */
  edited: Map<string, boolean>;
}

/** The squiggles and hovers on scripts. The server is not sent a script's text, so they follow its edits here. */
export class ScriptMarks implements vscode.Disposable {
  private readonly runs = new Map<string, Run>();
  private readonly diagnostics = vscode.languages.createDiagnosticCollection("iis-cover scripts");
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly overviews: Overviews,
    private readonly server: Server,
  ) {
    this.listeners = vscode.Disposable.from(
      this.diagnostics,
      overviews.onDidChangeAny(() => this.follow()),
      vscode.workspace.onDidChangeTextDocument((event) => this.shift(event)),
      onDidEditScript(({ uri }) => this.noteEdit(uri)),
      vscode.workspace.onDidCloseNotebookDocument(() => this.placeAgain()),
      vscode.workspace.onDidOpenNotebookDocument(() => this.placeAgain()),
      vscode.languages.registerHoverProvider("python", { provideHover: (text, at) => this.hoverAt(text.uri, at) }),
    );
  }

  /** Called as a script starts. What is unsaved now is not what runs. */
  noteRun(script: vscode.Uri): void {
    const open = [...vscode.workspace.textDocuments, ...vscode.workspace.notebookDocuments];
    const edited = new Map(open.filter(({ isDirty }) => isDirty).map(({ uri }) => [uri.toString(), false]));
    const marks = this.overviews.get(script)?.run?.marks;
    this.runs.set(script.toString(), { script, marks, placed: [], isOld: false, edited });
    this.draw();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private follow(): void {
    for (const run of this.runs.values()) {
      const overview = this.overviews.get(run.script);
      // The model of a new run has yet to be told.
      if (!overview) for (const key of run.edited.keys()) run.edited.set(key, false);
      const { marks, paths = [] } = overview?.run ?? {};
      const edited = paths.filter((path) => run.edited.has(vscode.Uri.file(path).toString()));
      for (const path of edited) this.tellOfEdit(run, path);
      const staysOld = run.isOld && run.placed.length > 0;
      const isOld = staysOld || overview?.state === "outOfDate" || edited.length > 0;
      const isNews = overview ? marks !== undefined && marks !== run.marks : run.placed.length > 0;
      if (!isNews && isOld === run.isOld) continue;
      if (isNews) Object.assign(run, { marks, placed: place(marks) });
      run.isOld = isOld;
      this.draw();
    }
  }

  private tellOfEdit({ script, edited }: Run, path: string): void {
    const key = vscode.Uri.file(path).toString();
    if (edited.get(key)) return;
    edited.set(key, true);
    this.server.run("noteEdit", script, path).catch(() => undefined);
  }

  private noteEdit(uri: vscode.Uri): void {
    for (const { edited } of this.runs.values()) if (!edited.has(uri.toString())) edited.set(uri.toString(), false);
    this.follow();
  }

  private shift({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const here = [...this.runs.values()]
      .flatMap(({ placed }) => placed)
      .filter(({ location }) => isSameUri(location.uri, document.uri));
    for (const { location } of here) location.range = contentChanges.reduce(shifted, location.range);
    if (here.length > 0 && contentChanges.length > 0) this.draw();
  }

  /** A cell's address lasts only while its notebook is open. */
  private placeAgain(): void {
    for (const run of this.runs.values()) {
      const isInNotebook = run.placed.length === 0 || run.placed.some(({ mark }) => mark.place.cell !== undefined);
      const current = this.overviews.get(run.script)?.run?.marks;
      if (isInNotebook && !run.isOld && current === run.marks) run.placed = place(current);
    }
    this.draw();
  }

  private draw(): void {
    const entries = [...this.runs.values()].flatMap(({ placed, isOld, script }) =>
      placed.map(({ mark, location }): [vscode.Uri, vscode.Diagnostic[]] => [
        location.uri,
        [diagnosticOf(mark, location.range, script, isOld)],
      ]),
    );
    this.diagnostics.clear();
    this.diagnostics.set(entries);
  }

  /** The hover shows the diagnostics by itself. This adds a row that the statement wrote, and the way to the report. */
  private hoverAt(uri: vscode.Uri, position: vscode.Position): vscode.Hover | undefined {
    for (const { placed, script, isOld } of this.runs.values()) {
      const found = placed.find(({ location }) => isSameUri(location.uri, uri) && location.range.contains(position));
      if (!found) continue;
      const text = new vscode.MarkdownString();
      if (found.mark.row !== undefined && !isOld) text.appendCodeblock(found.mark.row.replaceAll("```", "'''"), "text");
      const query = encodeURIComponent(JSON.stringify([{ uri: script.toString() }]));
      text.appendMarkdown(`[Show why](<command:${REPORT_COMMAND}?${query}>)`);
      text.isTrusted = { enabledCommands: [REPORT_COMMAND] };
      return new vscode.Hover(text, found.location.range);
    }
    return undefined;
  }
}

const place = (marks: readonly ScriptMark[] = []): Run["placed"] =>
  marks.flatMap((mark) => {
    const location = locationOf(mark.place);
    return location ? { mark, location } : [];
  });

function diagnosticOf(mark: ScriptMark, range: vscode.Range, script: vscode.Uri, isOld: boolean): vscode.Diagnostic {
  const severity = SEVERITIES[isOld ? "info" : mark.severity];
  const diagnostic = new vscode.Diagnostic(range, isOld ? OUT_OF_DATE + mark.text : mark.text, severity);
  diagnostic.source = DIAGNOSTIC_SOURCE;
  diagnostic.code = { value: mark.code, target: manualLink(mark.code, script) };
  diagnostic.relatedInformation = (isOld ? [] : mark.related).flatMap(({ place: other, text }) => {
    const location = locationOf(other);
    return location ? new vscode.DiagnosticRelatedInformation(location, text) : [];
  });
  return diagnostic;
}
