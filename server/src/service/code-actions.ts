import { type CodeActionContext, CodeActionKind, CodeActionTriggerKind } from "vscode-languageserver-types";
import type { AnalyzedTemplate, CallFacts, Diagnostic } from "../../../shared/src/engine";
import type { Edit, Lines, Range, Span } from "../../../shared/src/toolkit";
import { moverTo } from "./changes";
import type { Abilities, Intent } from "./snapshot";

export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorInline, CodeActionKind.RefactorRewrite];
const MAX_UNASKED_LENGTH = 64 * 1024;
const MAX_INLINED_LENGTH = 8 * 1024 * 1024;

type Context = Omit<CodeActionContext, "diagnostics"> | undefined;

/** Either edits the template, or has something done with it. */
export interface Action {
  title: string;
  kind: CodeActionKind;
  edits?: Edit[];
  intent?: Intent;
  mends?: Diagnostic;
  isPreferred?: boolean;
}

export function codeActions(
  template: AnalyzedTemplate,
  range: Range,
  context: Context,
  abilities: Abilities,
): Action[] {
  const { calls, dialect } = template;
  const overlaps = (span: Span): boolean => isAt(template, range, span);
  const isWanted = (kind: string): boolean => wants(context, kind);

  const actions = calls
    .filter(({ span }) => overlaps(span) && isWanted(CodeActionKind.QuickFix))
    .flatMap((call) =>
      quickFixes(
        call,
        call.diagnostics.filter(({ span }) => overlaps(span)),
      ),
    );

  const mayConvert = dialect === "crate" && abilities.mayWrite;
  const title = "Convert this file to a template";
  const lacking = template.diagnostics.find(({ code, span }) => code.startsWith("standalone-") && overlaps(span));
  const isFix = mayConvert && lacking !== undefined && isWanted(CodeActionKind.QuickFix);
  if (isFix) actions.push({ title, kind: CodeActionKind.QuickFix, intent: "convert", mends: lacking });

  // Editors ask at every move of the cursor. Unasked, refactorings would put a light bulb on each line of a call.
  const isAutomatic = context?.triggerKind === CodeActionTriggerKind.Automatic;
  const target = calls.find(({ name, span }) => overlaps(isAutomatic ? name : span));
  if (!target) return actions;
  const isShort = (target.length ?? Infinity) <= (isAutomatic ? MAX_UNASKED_LENGTH : MAX_INLINED_LENGTH);
  if (isShort && isWanted(CodeActionKind.RefactorInline))
    actions.push({ title: "Inline this expansion", kind: CodeActionKind.RefactorInline, edits: target.inlining() });
  if (mayConvert && !isFix && isWanted(CodeActionKind.RefactorRewrite)) {
    actions.push({ title, kind: CodeActionKind.RefactorRewrite, intent: "convert" });
  }
  return actions;
}

/** The fixes of rustc and clippy. They were found in the saved `lines`, and those that edits have touched since are gone. */
export function compilerActions(
  template: AnalyzedTemplate,
  range: Range,
  context: Context,
  compiled: { lines: Lines; diagnostics: readonly Diagnostic[] } | undefined,
): Action[] {
  if (!compiled || !wants(context, CodeActionKind.QuickFix)) return [];
  const move = moverTo(() => template.lines);
  const moved = <Spanned extends { span: Span }>(found: Spanned): Spanned | undefined => {
    const span = move({ file: template.file, lines: compiled.lines, span: found.span })?.span;
    return span && { ...found, span };
  };
  return compiled.diagnostics
    .flatMap((diagnostic) => moved(diagnostic) ?? [])
    .filter(({ span }) => isAt(template, range, span))
    .flatMap(fixesOf)
    .flatMap((action) => {
      const edits = action.edits!.map(moved);
      return edits.every((edit) => edit !== undefined) ? [{ ...action, edits }] : [];
    });
}

export function wants(context: Context, kind: string): boolean {
  return context?.only?.some((only) => kind === only || kind.startsWith(`${only}.`)) ?? true;
}

function isAt({ lines }: AnalyzedTemplate, range: Range, { start, end }: Span): boolean {
  return start <= lines.offsetAt(range.end) && lines.offsetAt(range.start) <= end;
}

function fixesOf(mends: Diagnostic): Action[] {
  const kind = CodeActionKind.QuickFix;
  return (mends.fixes ?? []).map((fix, _, all) => ({ ...fix, kind, mends, isPreferred: all.length === 1 }));
}

function quickFixes(call: CallFacts, diagnostics: readonly Diagnostic[]): Action[] {
  const kind = CodeActionKind.QuickFix;
  const allowances = new Map<string, Action>();
  for (const mends of diagnostics) {
    const edit = allowances.has(mends.code) ? undefined : call.allowing(mends);
    if (edit) allowances.set(mends.code, { title: `Allow \`${mends.code}\` in this call`, kind, edits: [edit], mends });
  }
  return [...diagnostics.flatMap(fixesOf), ...allowances.values()];
}
