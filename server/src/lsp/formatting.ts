// Format Document, for templates.
import {
  DocumentFormattingRequest,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type TextEdit,
} from "vscode-languageserver";
import { Lines } from "../../../shared/src/toolkit";
import { isTemplatePath } from "../host/files/paths";
import { formatText, indentText } from "../host/format/format-text";
import type { Client } from "./editor/client";
import { onFile } from "./editor/handlers";
import type { Workspace } from "./editor/workspace";

export function registerFormatting(workspace: Workspace): void {
  const { client, documents, project } = workspace;
  client.connection.onDocumentFormatting(
    onFile(workspace, async (file, _, token): Promise<TextEdit[] | null> => {
      const text = isTemplatePath(file) ? documents.get(file)?.content.getText() : undefined;
      if (text === undefined) return null;
      const cancellation = new AbortController();
      const listener = token.onCancellationRequested(() => cancellation.abort());
      const { edits, shortfall, failure } = await (
        client.isTrusted ? formatText(file, text, cancellation.signal) : indentText(file, text, project.mayRead)
      ).finally(() => listener.dispose());
      if (token.isCancellationRequested) return null;
      if (documents.get(file)?.content.getText() !== text)
        throw new ResponseError(LSPErrorCodes.ContentModified, "The text changed while it was formatted.");

      const news = failure
        ? `Nothing is formatted: ${failure}.`
        : shortfall && `Rust code is only indented: ${shortfall.fault}.`;
      if (news) client.showOnce(MessageType.Warning, news);
      const lines = new Lines(text);
      return edits.map((edit) => ({ range: lines.rangeOf(edit.span), newText: edit.text }));
    }),
  );
}

/** An editor wants one formatter for a Rust file, so where it can, ours is registered for templates alone. */
export function isFormattingStatic({ capabilities }: Client): boolean {
  return capabilities.textDocument?.formatting?.dynamicRegistration !== true;
}

export async function announceFormatting(client: Client): Promise<void> {
  if (isFormattingStatic(client)) return;
  const documentSelector = [{ language: "csv-template" }, { pattern: "**/*.csvt" }];
  await client.connection.client.register(DocumentFormattingRequest.type, { documentSelector });
}
