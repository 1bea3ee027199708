// "New Template from This Table", from the table to a module that the crate compiles.
import path from "node:path";
import { MessageType } from "vscode-languageserver";
import type { PlacedEdit } from "../../../shared/src/engine";
import { applyEdits } from "../../../shared/src/toolkit";
import { isInside, isTemplatePath, outputPathOf, withSlashes } from "../host/files/paths";
import { isRegularFile, readRegularFile, readTextIfPossible } from "../host/files/read";
import { writeAtomically } from "../host/files/write";
import { reachOf } from "../host/rust/modules";
import { createTemplate, foldersForTemplate } from "../host/rust/new-template";
import { Method } from "../protocol/protocol";
import type { Generation } from "./generation";
import { workspaceEdit } from "./translate";
import type { Workspace } from "./workspace";

export async function openTemplateFor(workspace: Workspace, generation: Generation, table: string): Promise<void> {
  const { client, documents } = workspace;
  const users = (await workspace.usersOf(table)).filter((file) => isTemplatePath(file) && isRegularFile(file));
  const existing = await chooseAmong(workspace, users, `Open which template of ${path.basename(table)}?`);
  const template = users.length > 0 ? existing : await create(workspace, table);
  if (!template) return;
  const uri = documents.uriOf(template);
  await Promise.all([
    client.hasOurCommands
      ? client.connection.sendRequest(Method.showWithPreview, { textDocument: { uri } })
      : client.reveal(uri, path.basename(template)),
    // A `mod` line without its file would not compile, so this does not depend on the setting.
    existing ? undefined : generation.onSave(template),
  ]);
  // Not awaited: a question that is ignored must hold nothing up.
  if (isRegularFile(outputPathOf(template))) client.send(offerModule(workspace, outputPathOf(template)));
}

async function create(workspace: Workspace, table: string): Promise<string | undefined> {
  const folders = await foldersForTemplate(table, workspace.roots);
  const question = `Which crate gets the template of ${path.basename(table)}?`;
  const chosen = await chooseAmong(workspace, folders, question);
  const folder = chosen ?? (workspace.client.cannotAsk ? path.dirname(table) : undefined);
  const template = folder && (await createTemplate(workspace.project, table, folder));
  if (template) await workspace.index.update(template);
  return template;
}

async function chooseAmong(workspace: Workspace, files: string[], question: string): Promise<string | undefined> {
  if (files.length <= 1) return files[0];
  const names = files.map((file) => nameOf(workspace, file));
  const choice = await workspace.client.choose(question, names, `There are ${names.join(", ")}.`);
  return files[names.findIndex((name) => name === choice)];
}

async function offerModule(workspace: Workspace, output: string): Promise<void> {
  const { client, documents } = workspace;
  const declaration = (): (PlacedEdit & { name: string }) | undefined => {
    const reach = reachOf(output, (file) => documents.unsavedText(file) ?? readTextIfPossible(file));
    return reach.kind === "unreached" ? reach.declaration : undefined;
  };
  const offered = declaration();
  if (!offered) return;
  const add = `Add "mod ${offered.name};" to ${nameOf(workspace, offered.file)}`;
  const question = `Cargo does not compile ${path.basename(output)} until a module declares it.`;
  if ((await client.choose(question, [add, "Not now"], `${add}.`)) !== add) return;

  // The file may have changed while the question was open.
  const edit = declaration();
  if (!edit) return;
  const { file, lines } = edit;
  // On disk where nothing is unsaved, so that the crate compiles without a further step.
  const isOnlySaved = (): boolean =>
    documents.unsavedText(file) === undefined && readRegularFile(file).toString() === lines.text;
  const adding = isOnlySaved()
    ? writeAtomically(file, applyEdits(lines.text, [edit]), isOnlySaved)
    : client.connection.workspace.applyEdit(workspaceEdit(workspace, [edit])).then(({ applied }) => applied);
  if (!(await adding.catch(() => false)))
    client.show(MessageType.Error, `${nameOf(workspace, file)} could not be changed. ${add} yourself.`);
}

/** From its workspace folder, whose name is added if there are several. */
function nameOf({ roots }: Workspace, file: string): string {
  const root = roots.find((one) => isInside(one, file));
  return root ? withSlashes(path.relative(roots.length > 1 ? path.dirname(root) : root, file)) : file;
}
