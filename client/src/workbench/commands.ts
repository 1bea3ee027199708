// The commands of the palette and the menus. Those that start in the preview are in preview/navigation.ts.
import { Uri, window, workspace, type Disposable, type TextDocument } from "vscode";
import { ClientCommand, ServerCommand } from "../../../server/src/protocol/protocol";
import { isStandaloneTemplate, isTable, isTemplate } from "../core/documents";
import { registerCommand } from "../core/failures";
import type { Server } from "../core/server";
import { generatesOnSave, setGenerateOnSave } from "../core/settings";
import { templateOf } from "../preview/address";
import { openPreview } from "../preview/placement";

export function registerCommands(server: Server): Disposable[] {
  return [
    registerCommand(ClientCommand.openPreview, (argument) => preview(targetOf(argument))),
    registerCommand("csvTemplate.generate", (argument) => generate(server, targetOf(argument))),
    registerCommand("csvTemplate.generateAll", () => generateAll(server)),
    registerCommand("csvTemplate.newTemplateFromTable", (argument) => newTemplate(server, targetOf(argument))),
    registerCommand("csvTemplate.toggleGenerateOnSave", () => toggleGenerateOnSave(server, targetOf(undefined))),
    registerCommand("csvTemplate.restartServer", () => server.restart()),
  ];
}

/** Menus pass a `Uri`, code lenses a string, and the palette nothing. A preview stands for its template. */
function targetOf(argument: unknown): Uri | undefined {
  const given = typeof argument === "string" ? Uri.parse(argument) : argument;
  const uri = given instanceof Uri ? given : window.activeTextEditor?.document.uri;
  return uri && (templateOf(uri) ?? uri);
}

async function preview(target: Uri | undefined): Promise<void> {
  const template = target && (await workspace.openTextDocument(target));
  if (!template || !isTemplate(template)) {
    throw new Error("To see a preview, open a .csvt file or a Rust file that calls csv_template!.");
  }
  await openPreview(template);
}

async function generate(server: Server, target: Uri | undefined): Promise<void> {
  const template = target && (await workspace.openTextDocument(target));
  if (!template || !isStandaloneTemplate(template)) throw new Error("To generate Rust, open a .csvt file.");
  if (template.isUntitled) throw new Error("Save the template as a .csvt file first: its Rust is written beside it.");
  await save(template);
  await server.execute(ServerCommand.generateFile, template.uri);
}

async function generateAll(server: Server): Promise<void> {
  const templates = workspace.textDocuments.filter((each) => isStandaloneTemplate(each) && !each.isUntitled);
  await Promise.all(templates.map(save));
  await server.execute(ServerCommand.generateWorkspace);
}

async function newTemplate(server: Server, table: Uri | undefined): Promise<void> {
  const open = workspace.textDocuments.find(({ uri }) => uri.toString() === table?.toString());
  if (!table || (open && !isTable(open))) throw new Error("To start a template, open its table: a .csv or .tsv file.");
  await server.execute(ServerCommand.createTemplate, table);
}

async function toggleGenerateOnSave(server: Server, scope: Uri | undefined): Promise<void> {
  server.start();
  const on = !generatesOnSave(scope);
  await setGenerateOnSave(scope, on);
  window.setStatusBarMessage(`Generate on save is ${on ? "on" : "off"}`, 4000);
}

/** The server generates from what is on disk. */
async function save(template: TextDocument): Promise<void> {
  if (template.isDirty && !(await template.save())) {
    throw new Error(`Could not save ${workspace.asRelativePath(template.uri)}, so nothing was generated.`);
  }
}
