// Mends the ties of a module: the `mod` line for an output that nothing reaches, and a template that was left behind.
import path from "node:path";
import { type CodeAction, type CodeActionContext, CodeActionKind, MessageType } from "vscode-languageserver";
import type { AnalyzedTemplate, PlacedEdit } from "../../../shared/src/engine";
import { applyEdits } from "../../../shared/src/toolkit";
import { entryAt, outputPathOf } from "../host/files/paths";
import { readRegularFile, readTextIfPossible } from "../host/files/read";
import { writeAtomically } from "../host/files/write";
import { reachOf } from "../host/rust/modules";
import { wants } from "../service/code-actions";
import { applyEdit, workspaceEdit } from "./editor/translate";
import type { Workspace } from "./editor/workspace";
import { canMoveFiles, editWithMoves, isFreeFor, templatePathLike } from "./refactor/file-edits";

/** The fix for `output-unused`, if the editor asks about that. */
export function moduleFixes(
  workspace: Workspace,
  { file }: AnalyzedTemplate,
  context: CodeActionContext,
): CodeAction[] {
  const kind = CodeActionKind.QuickFix;
  const diagnostics = context.diagnostics.filter(({ code }) => code === "output-unused");
  const isWanted = diagnostics.length > 0 && (context.only?.includes(kind) ?? true);
  const declaration = isWanted && declarationFor(workspace, outputPathOf(file));
  if (!declaration) return [];
  const title = `Add \`mod ${declaration.name};\` to ${path.basename(declaration.file)}`;
  return [{ title, kind, isPreferred: true, diagnostics, edit: workspaceEdit(workspace, [declaration]) }];
}

/** The fix for `output-orphaned`, if another program has renamed the output. */
export function orphanFixes(workspace: Workspace, output: string, context: CodeActionContext): CodeAction[] {
  const kind = CodeActionKind.QuickFix;
  const diagnostics = context.diagnostics.filter(({ code }) => code === "output-orphaned");
  const isWanted = diagnostics.length > 0 && wants(context, kind) && canMoveFiles(workspace.client);
  const from = isWanted && workspace.templateOf(output);
  if (!from || !workspace.files.exists(from) || entryAt(outputPathOf(from))) return [];
  const move = { from, to: templatePathLike(from, output) };
  const title = `Rename ${path.basename(from)} to ${path.basename(move.to)}`;
  return isFreeFor(move) ? [{ title, kind, diagnostics, edit: editWithMoves(workspace, [], [move]) }] : [];
}

export async function offerModule(workspace: Workspace, output: string): Promise<void> {
  const { client, documents } = workspace;
  const offered = declarationFor(workspace, output);
  if (!offered) return;
  const add = `Add "mod ${offered.name};" to ${workspace.nameOf(offered.file)}`;
  const question = `Cargo does not compile ${path.basename(output)} until a module declares it.`;
  if ((await client.choose(question, [add, "Not now"], `${add}.`)) !== add) return;

  // The file may have changed while the question was open.
  const edit = declarationFor(workspace, output);
  if (!edit) return;
  const { file, lines } = edit;
  // On disk where nothing is unsaved, so that the crate compiles without a further step.
  const isOnlySaved = (): boolean =>
    documents.unsavedText(file) === undefined && readRegularFile(file).toString() === lines.text;
  const adding = isOnlySaved()
    ? writeAtomically(file, applyEdits(lines.text, [edit]), isOnlySaved)
    : applyEdit(workspace, workspaceEdit(workspace, [edit]));
  if (!(await adding.catch(() => false)))
    client.show(MessageType.Error, `${workspace.nameOf(file)} could not be changed. ${add} yourself.`);
}

function declarationFor({ documents }: Workspace, output: string): (PlacedEdit & { name: string }) | undefined {
  const reach = reachOf(output, (file) => documents.unsavedText(file) ?? readTextIfPossible(file));
  return reach.kind === "unreached" ? reach.declaration : undefined;
}
