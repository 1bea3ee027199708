import { type CodeAction, CodeActionKind, type CodeActionParams, CodeActionTriggerKind } from "vscode-languageserver";
import type { CallAnalysis } from "../../../shared/src/analyze";
import type { Diagnostic, Fix } from "../../../shared/src/diagnostics/problem";
import { preventsExpansion } from "../../../shared/src/diagnostics/severity";
import { crateRemovals, printCall } from "../../../shared/src/print/document";
import { lineEndOf } from "../../../shared/src/print/layout";
import { allowComment } from "../../../shared/src/syntax/suppression";
import type { Call, Template } from "../../../shared/src/syntax/tree";
import { at, type Span } from "../../../shared/src/text/span";
import { ServerCommand } from "../lsp/protocol";
import { toLsp } from "../lsp/publisher";
import type { Snapshot, Workspace } from "../lsp/workspace";
import { workspaceEdit } from "./edits";
import { placeIn } from "./names";

export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorInline, CodeActionKind.RefactorRewrite];
const MAX_UNASKED_LENGTH = 64 * 1024;
const MAX_INLINED_LENGTH = 8 * 1024 * 1024;

export function codeActions(
  workspace: Workspace,
  snapshot: Snapshot,
  { range, context, textDocument }: CodeActionParams,
): CodeAction[] {
  const { template, calls } = snapshot.analysis;
  const { lines } = template.source;
  const overlaps = ({ start, end }: Span): boolean =>
    start <= lines.offsetAt(range.end) && lines.offsetAt(range.start) <= end;
  const isWanted = (kind: string): boolean =>
    context?.only?.some((only) => kind === only || kind.startsWith(`${only}.`)) ?? true;
  const action = (kind: string, { title, edits }: Fix): CodeAction => ({
    title,
    kind,
    edit: workspaceEdit(
      workspace,
      edits.map(({ span, text }) => ({ ...placeIn(snapshot, span), text })),
    ),
  });

  const actions: CodeAction[] = [];
  for (const found of calls.filter(({ call }) => overlaps(call.span))) {
    const here = isWanted(CodeActionKind.QuickFix) ? found.diagnostics.filter(({ span }) => overlaps(span)) : [];
    const quickFix = (diagnostic: Diagnostic, fix: Fix): CodeAction => ({
      ...action(CodeActionKind.QuickFix, fix),
      diagnostics: [toLsp(workspace, snapshot, diagnostic)],
    });
    actions.push(
      ...here.flatMap((diagnostic) =>
        (diagnostic.fixes ?? []).map((fix, _, all) => ({
          ...quickFix(diagnostic, fix),
          isPreferred: all.length === 1,
        })),
      ),
      ...here
        .filter((diagnostic) => !preventsExpansion(diagnostic))
        .filter(({ code }, index, all) => all.findIndex((other) => other.code === code) === index)
        .map((diagnostic) => quickFix(diagnostic, allowing(template, found.call, diagnostic.code))),
    );
  }

  // Editors ask at every move of the cursor. Unasked, refactorings would put a light bulb on each line of a call.
  const isAutomatic = context?.triggerKind === CodeActionTriggerKind.Automatic;
  const target = calls.find(({ call }) => overlaps(isAutomatic ? call.name : call.span));
  if (
    target?.evaluation &&
    isWanted(CodeActionKind.RefactorInline) &&
    target.survey!.results.length <= (isAutomatic ? MAX_UNASKED_LENGTH : MAX_INLINED_LENGTH)
  ) {
    actions.push(action(CodeActionKind.RefactorInline, inlining(template, target)));
  }
  if (
    target &&
    template.dialect === "crate" &&
    workspace.client.isTrusted &&
    isWanted(CodeActionKind.RefactorRewrite)
  ) {
    const title = "Convert this file to a template";
    actions.push({
      title,
      kind: CodeActionKind.RefactorRewrite,
      command: { title, command: ServerCommand.convertToTemplate, arguments: [textDocument.uri] },
    });
  }
  return actions;
}

function allowing({ source }: Template, call: Call, code: string): Fix {
  const { lines, text } = source;
  const lineStart = lines.lineSpan(lines.positionAt(call.span.start).line).start;
  const comment = `${lines.indentAt(lineStart)}${allowComment(code)}${lineEndOf(text)}`;
  return { title: `Allow \`${code}\` in this call`, edits: [{ span: at(lineStart), text: comment }] };
}

function inlining(template: Template, found: CallAnalysis): Fix {
  const { span, text } = printCall(template.source, found);
  return {
    title: "Inline this expansion",
    edits: [{ span, text }, ...crateRemovals(template, [found.call])],
  };
}
