// What all handlers of requests share: finding the file, cancelling, and logging a failure.
import {
  type CancellationToken,
  type Disposable,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentIdentifier,
} from "vscode-languageserver";
import type { AnalyzedTemplate } from "../../../../shared/src/engine";
import type { Position } from "../../../../shared/src/toolkit";
import type { Workspace } from "./workspace";

interface Params {
  textDocument: TextDocumentIdentifier;
  position?: Position;
}

type Handler<Given, Result> = (params: Given, token: CancellationToken) => Promise<Result | null>;

/** A cancelled request is answered at once. A feature that throws is logged, and the server lives on. */
export function onFile<Given extends Params, Result>(
  { client, documents }: Workspace,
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

export function onTemplate<Given extends Params, Result>(
  workspace: Workspace,
  feature: (
    template: AnalyzedTemplate,
    offset: number,
    params: Given,
    token: CancellationToken,
  ) => Result | null | Promise<Result | null>,
): Handler<Given, Result> {
  return onFile(workspace, async (file, params: Given, token) => {
    const template = (await workspace.current(file))?.template;
    if (!template || token.isCancellationRequested) return null;
    return feature(template, params.position ? template.lines.offsetAt(params.position) : 0, params, token);
  });
}
