// Hands each request to its feature.
import {
  type CancellationToken,
  type CodeAction,
  type Disposable,
  LSPErrorCodes,
  type Position,
  ResponseError,
  type TextDocumentIdentifier,
} from "vscode-languageserver";
import { codeActions } from "../features/code-actions";
import { codeLenses } from "../features/code-lens";
import { executeCommand } from "../features/commands";
import { complete } from "../features/completion";
import type { Generation } from "../features/generation";
import { hover } from "../features/hover";
import { inlayHints } from "../features/inlay-hints";
import { markup } from "../features/markup";
import { definitions, highlights, references } from "../features/navigation";
import { flattened, foldingRanges, outline } from "../features/outline";
import { Previews } from "../features/preview";
import { prepareRename, rename } from "../features/rename";
import { hoverInTable } from "../features/table-hover";
import { isSourcePath } from "../files/paths";
import { type ExpandParams, Method, type PreviewPositionParams } from "./protocol";
import type { Refresher } from "./refresher";
import type { Snapshot, Workspace } from "./workspace";

interface Params {
  textDocument: TextDocumentIdentifier;
  position?: Position;
}

type Handler<Given, Result> = (params: Given, token: CancellationToken) => Promise<Result | null>;

export function registerRequests(workspace: Workspace, refresher: Refresher, generation: Generation): void {
  const { client, documents } = workspace;
  const { connection } = client;
  const abilities = client.capabilities.textDocument;
  const previews = new Previews(workspace);

  /** A cancelled request is answered at once. A feature that throws is logged, and the server lives on. */
  function onFile<Given extends Params, Result>(
    feature: (file: string, params: Given, token: CancellationToken) => Promise<Result | null>,
  ): Handler<Given, Result> {
    return async (params, token) => {
      let listener: Disposable | undefined;
      const cancelled = new Promise<never>((_, reject) => {
        listener = token.onCancellationRequested(() =>
          reject(new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.")),
        );
      });
      try {
        return await Promise.race([
          token.isCancellationRequested ? cancelled : feature(documents.fileOf(params.textDocument.uri), params, token),
          cancelled,
        ]);
      } catch (error) {
        if (!(error instanceof ResponseError)) client.log(error);
        throw error;
      } finally {
        listener?.dispose();
      }
    };
  }

  function onTemplate<Given extends Params, Result>(
    feature: (snapshot: Snapshot, offset: number, params: Given) => Result | null,
  ): Handler<Given, Result> {
    return onFile(async (file, params: Given, token) => {
      const snapshot = await workspace.snapshot(file);
      if (!snapshot || token.isCancellationRequested) return null;
      return feature(
        snapshot,
        params.position ? snapshot.analysis.template.source.lines.offsetAt(params.position) : 0,
        params,
      );
    });
  }

  const hoverInTemplate = onTemplate((snapshot, offset) => {
    const found = hover(snapshot, offset);
    return found
      ? {
          range: snapshot.analysis.template.source.lines.rangeOf(found.span),
          contents: markup(found.parts, abilities?.hover?.contentFormat),
        }
      : null;
  });
  connection.onHover(
    onFile((file, params, token) =>
      isSourcePath(file) ? hoverInTemplate(params, token) : hoverInTable(workspace, file, params.position),
    ),
  );
  connection.onCompletion(
    onTemplate((snapshot, offset, { context }) => complete(workspace, snapshot, offset, context?.triggerCharacter)),
  );
  connection.onDefinition(
    onTemplate((snapshot, offset) =>
      definitions(workspace, snapshot, offset).map((place) => workspace.locationOf(place)),
    ),
  );
  connection.onReferences(
    onFile((file, { position, context }) =>
      references(workspace, file, position, context?.includeDeclaration !== false),
    ),
  );
  connection.onDocumentHighlight(onTemplate(highlights));
  connection.onPrepareRename(onFile((file, { position }) => prepareRename(workspace, file, position)));
  connection.onRenameRequest(onFile((file, { position, newName }) => rename(workspace, file, position, newName)));
  connection.onDocumentSymbol(
    onTemplate((snapshot, _, { textDocument }) =>
      abilities?.documentSymbol?.hierarchicalDocumentSymbolSupport
        ? outline(snapshot)
        : flattened(outline(snapshot), textDocument.uri),
    ),
  );
  connection.onFoldingRanges(onTemplate(foldingRanges));
  connection.languages.inlayHint.on(onTemplate((snapshot, _, { range }) => inlayHints(snapshot, range)));
  connection.onCodeLens(onFile((file) => codeLenses(workspace, file)));
  connection.onCodeAction(onTemplate((snapshot, _, params): CodeAction[] => codeActions(workspace, snapshot, params)));
  connection.onExecuteCommand((params) => executeCommand(workspace, generation, params));

  connection.onRequest(
    Method.expand,
    onFile<ExpandParams, unknown>((file) => {
      refresher.notePreview(file);
      return previews.expand(file);
    }),
  );
  connection.onRequest(
    Method.producedRanges,
    onFile<PreviewPositionParams, unknown>(async (file, { position }) =>
      previews.producedRanges(await workspace.snapshot(file), position),
    ),
  );
  connection.onRequest(
    Method.origin,
    onTemplate<PreviewPositionParams, unknown>((snapshot, _, { position }) => previews.origin(snapshot, position)),
  );
}
