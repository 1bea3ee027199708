// "New Template from This Table", from the table to a module that the crate compiles.
import path from "node:path";
import { isTemplatePath, outputPathOf } from "../host/files/paths";
import { isRegularFile } from "../host/files/read";
import { createTemplate, foldersForTemplate } from "../host/rust/new-template";
import { Method } from "../protocol/protocol";
import type { Workspace } from "./editor/workspace";
import type { MainLoop } from "./main-loop";
import { offerModule } from "./modules";

export async function openTemplateFor({ workspace, outputs }: MainLoop, table: string): Promise<void> {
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
    existing ? undefined : outputs.generate(template),
  ]);
  // Not awaited: a question that is ignored must hold nothing up.
  if (isRegularFile(outputPathOf(template))) client.inBackground(offerModule(workspace, outputPathOf(template)));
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
  const names = files.map((file) => workspace.nameOf(file));
  const choice = await workspace.client.choose(question, names, `There are ${names.join(", ")}.`);
  return files[names.findIndex((name) => name === choice)];
}
