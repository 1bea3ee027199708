// Code actions and lenses: our own, and the fixes of Rust's tools.
import {
  type CodeAction,
  type CodeActionContext,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Command,
} from "vscode-languageserver";
import type { Fix } from "../../../shared/src/engine";
import { isTemplatePath, outputPathOf } from "../host/files/paths";
import { codeActions, compilerActions, wants } from "../service/code-actions";
import { outputLenses, templateLenses } from "../service/code-lens";
import { isSameChange } from "../service/compiler-fixes";
import { actionsFor } from "./editor/fallbacks";
import { onFile, onTemplate } from "./editor/handlers";
import { codeActionOf, codeLensOf } from "./editor/translate";
import type { MainLoop } from "./main-loop";
import { moduleFixes, orphanFixes } from "./modules";

export function registerActions({ workspace, outputs, rust, editWarnings }: MainLoop): void {
  const { connection, abilities } = workspace.client;
  const inTemplate = onTemplate<CodeActionParams, (CodeAction | Command)[]>(
    workspace,
    async (template, _, { range, context }, token) => {
      const actions = [
        ...codeActions(template, range, context, abilities),
        ...compilerActions(template, range, context, outputs.stateOf(template.file).compiled),
      ];
      const ofModules = moduleFixes(workspace, template, context);
      const hasFixes = ofModules.length > 0 || actions.some(({ kind }) => kind === CodeActionKind.QuickFix);
      if (asksAnalyzer(context, hasFixes, () => rust.analyzers.isLoadedFor(template.file))) {
        const fixes = await rust.quickFixes(template, template.lines.offsetAt(range.start), token);
        const isNew = (fix: Fix): boolean => !actions.some(({ edits }) => edits && isSameChange(fix, { edits }));
        actions.push(...fixes.filter(isNew).map((fix) => ({ ...fix, kind: CodeActionKind.QuickFix })));
      }
      return actionsFor(workspace.client, [
        ...ofModules,
        ...actions.map((action) => codeActionOf(workspace, template, action)),
      ]);
    },
  );
  connection.onCodeAction(
    onFile(workspace, async (file, params, token) => {
      const moves = [
        ...orphanFixes(workspace, file, params.context),
        ...(await editWarnings.fixes(file, params.context)),
      ];
      return moves.length > 0 ? actionsFor(workspace.client, moves) : inTemplate(params, token);
    }),
  );
  connection.onCodeLens(
    onFile(workspace, async (file) => {
      const uri = workspace.documents.uriOf(file);
      const source = workspace.templateOf(file);
      if (source && workspace.files.exists(source)) return outputLenses(source).map((lens) => codeLensOf(lens, uri));
      const output = isTemplatePath(file) && uri.startsWith("file:") ? outputPathOf(file) : undefined;
      const template = (await workspace.current(file))?.template;
      const lenses = template ? templateLenses(template, output, abilities) : [];
      return lenses.map((lens) => codeLensOf(lens, uri));
    }),
  );
}

/** Editors ask at every move of the cursor, which must not start it. Nor does a fix that we have wait for its start. */
function asksAnalyzer(context: CodeActionContext, hasFixes: boolean, isLoaded: () => boolean): boolean {
  if (!wants(context, CodeActionKind.QuickFix)) return false;
  if (context.triggerKind !== CodeActionTriggerKind.Automatic) return !hasFixes || isLoaded();
  return context.diagnostics.some(({ source }) => source === "rustc") && isLoaded();
}
