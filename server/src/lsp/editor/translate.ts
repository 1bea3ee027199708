// From the plain data of the language service to the protocol's.
import {
  type CodeAction,
  type CodeLens,
  type Diagnostic as LspDiagnostic,
  DiagnosticSeverity,
  type Location,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { AnalyzedTemplate, Diagnostic, Place, PlacedEdit, Severity } from "../../../../shared/src/engine";
import type { Lines } from "../../../../shared/src/toolkit";
import { ClientCommand, ServerCommand } from "../../protocol/protocol";
import type { Action } from "../../service/code-actions";
import type { Lens } from "../../service/code-lens";
import { type Intent, placeIn } from "../../service/snapshot";
import type { Workspace } from "./workspace";

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

const COMMANDS: Record<Intent, string> = {
  preview: ClientCommand.openPreview,
  generate: ServerCommand.generateFile,
  convert: ServerCommand.convertToTemplate,
  showTemplate: ServerCommand.showTemplate,
};

export function locationOf({ documents }: Workspace, { file, lines, span }: Place): Location {
  return { uri: documents.uriOf(file), range: lines.rangeOf(span) };
}

export function diagnosticOf(workspace: Workspace, lines: Lines, diagnostic: Diagnostic): LspDiagnostic {
  const { code, source = "csv-template", message, severity, span, related = [] } = diagnostic;
  const plain = { range: lines.rangeOf(span), code, message, severity: SEVERITIES[severity], source };
  const takesRelated = workspace.client.capabilities.textDocument?.publishDiagnostics?.relatedInformation;
  if (!takesRelated || related.length === 0) return plain;
  const relatedInformation = related.map((place) => ({
    location: locationOf(workspace, place),
    message: place.message,
  }));
  return { ...plain, relatedInformation };
}

export function codeActionOf(workspace: Workspace, template: AnalyzedTemplate, action: Action): CodeAction {
  const { title, kind, edits, intent, mends, isPreferred } = action;
  return {
    title,
    kind,
    isPreferred,
    edit:
      edits &&
      workspaceEdit(
        workspace,
        edits.map(({ span, text }) => ({ ...placeIn(template, span), text })),
      ),
    command: intent && { title, command: COMMANDS[intent], arguments: [workspace.documents.uriOf(template.file)] },
    diagnostics: mends && [diagnosticOf(workspace, template.lines, mends)],
  };
}

export function codeLensOf({ range, title, intent }: Lens, uri: string): CodeLens {
  return { range, command: { title, command: COMMANDS[intent], arguments: [uri] } };
}

/** Whether the editor has made the edit. */
export async function applyEdit({ client }: Workspace, edit: WorkspaceEdit): Promise<boolean> {
  if (!client.capabilities.workspace?.applyEdit) return false;
  return (await client.connection.workspace.applyEdit(edit)).applied;
}

/** With the documents' versions where the client takes them, so that an edit cannot land on newer text. */
export function workspaceEdit({ client, documents }: Workspace, edits: readonly PlacedEdit[]): WorkspaceEdit {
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
