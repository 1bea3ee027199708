import type { TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Place } from "../../../shared/src/diagnostics/problem";
import type { Workspace } from "../lsp/workspace";

/** With the documents' versions where the client takes them, so that an edit cannot land on newer text. */
export function workspaceEdit(
  { client, documents }: Workspace,
  edits: readonly (Place & { text: string })[],
): WorkspaceEdit {
  const byFile = new Map<string, TextEdit[]>();
  for (const { file, lines, span, text } of edits) {
    if (!byFile.has(file)) byFile.set(file, []);
    byFile.get(file)!.push({ range: lines.rangeOf(span), newText: text });
  }
  if (!client.capabilities.workspace?.workspaceEdit?.documentChanges) {
    return { changes: Object.fromEntries([...byFile].map(([file, list]) => [documents.uriOf(file), list])) };
  }
  return {
    documentChanges: [...byFile].map(([file, list]) => ({
      textDocument: { uri: documents.uriOf(file), version: documents.get(file)?.content.version ?? null },
      edits: list,
    })),
  };
}
