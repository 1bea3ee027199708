// Code actions and lenses: our own, and the fixes of Rust's tools.
import { isTemplatePath, outputPathOf } from "../host/files/paths";
import { codeActions, compilerActions } from "../service/code-actions";
import { outputLenses, templateLenses } from "../service/code-lens";
import { actionsFor } from "./editor/fallbacks";
import { onFile, onTemplate } from "./editor/handlers";
import { codeActionOf, codeLensOf } from "./editor/translate";
import type { MainLoop } from "./main-loop";
import { moduleFixes } from "./modules";

export function registerActions({ workspace, outputs }: MainLoop): void {
  const { connection, abilities } = workspace.client;
  connection.onCodeAction(
    onTemplate(workspace, (template, _, { range, context }) => {
      const actions = [
        ...codeActions(template, range, context, abilities),
        ...compilerActions(template, range, context, outputs.stateOf(template.file).compiled),
      ];
      return actionsFor(workspace.client, [
        ...moduleFixes(workspace, template, context),
        ...actions.map((action) => codeActionOf(workspace, template, action)),
      ]);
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
