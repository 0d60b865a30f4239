import {
  CodeActionKind,
  ErrorCodes,
  ResponseError,
  type CodeAction,
  type Connection,
  type Position,
  type ServerCapabilities,
} from "vscode-languageserver";
import { completionsAt } from "../features/completion";
import { offersAt } from "../features/fixes";
import { hoverAt, type ProofLink } from "../features/hover";
import { rangeOf, spanOf, versionedEdit, type ModelView } from "../features/model-view";
import { definitionAt, referencesAt } from "../features/navigation";
import { foldsOf, outlineOf } from "../features/outline";
import { renamableAt, renameAt, RenameRefusal } from "../features/rename";
import type { Workspace } from "./workspace";

export const EDITING_CAPABILITIES: ServerCapabilities = {
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  completionProvider: { triggerCharacters: ["@"] },
  definitionProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  hoverProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
};

interface Params {
  textDocument: { uri: string };
  position?: Position;
}

/** Answers the requests about a document's text. */
export function serveEditing(
  connection: Connection,
  workspace: Workspace,
  proofLinkFor: (uri: string) => ProofLink,
): void {
  function answer<Request extends Params, Result>(
    feature: (view: ModelView, offset: number, request: Request) => Result,
  ) {
    return (request: Request) => {
      const view = workspace.model(request.textDocument.uri)?.view;
      try {
        return (
          (view && feature(view, request.position ? view.document.offsetAt(request.position) : 0, request)) ?? null
        );
      } catch (error) {
        if (error instanceof RenameRefusal) return new ResponseError<void>(ErrorCodes.InvalidRequest, error.message);
        throw error;
      }
    };
  }

  connection.onHover(answer((view, offset) => hoverAt(view, offset, proofLinkFor(view.document.uri))));
  connection.onDocumentSymbol(answer(outlineOf));
  connection.onFoldingRanges(answer(foldsOf));
  connection.onDocumentHighlight(answer((view, offset) => referencesAt(view, offset).map((range) => ({ range }))));
  connection.onReferences(
    answer((view, offset) => referencesAt(view, offset).map((range) => ({ uri: view.document.uri, range }))),
  );
  connection.onDefinition(
    answer((view, offset) => {
      const range = definitionAt(view, offset);
      return range && { uri: view.document.uri, range };
    }),
  );
  connection.onPrepareRename(
    answer(({ document, reading }, offset) => rangeOf(document, renamableAt(reading, offset))),
  );
  connection.onRenameRequest(
    answer(({ document, reading }, offset, { newName }) => versionedEdit(document, renameAt(reading, offset, newName))),
  );

  connection.onCompletion(({ textDocument, position }) => {
    const model = workspace.model(textDocument.uri);
    return model ? completionsAt(model.document, model.recentReading, position) : null;
  });

  connection.onCodeAction(({ textDocument, range, context }): CodeAction[] => {
    const model = workspace.model(textDocument.uri);
    // The fixes change what a model means, so they never answer a request such as "fix all on save".
    if (!model || context.only?.every((kind) => kind !== CodeActionKind.QuickFix && kind !== CodeActionKind.Empty))
      return [];
    const offers = offersAt(model.view, spanOf(model.document, range));
    model.noteOffers(offers);
    const diagnostics = context.diagnostics.filter(({ source }) => source === "iis-cover");
    return offers.map(({ title, edits, isPreferred }) => ({
      title,
      kind: CodeActionKind.QuickFix,
      isPreferred,
      diagnostics,
      edit: versionedEdit(model.document, edits),
    }));
  });
}
