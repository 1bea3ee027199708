// The commands of `workspace/executeCommand`. Each shows its own failure.
import path from "node:path";
import {
  ErrorCodes,
  type ExecuteCommandParams,
  MessageType,
  ResponseError,
  WorkspaceEdit,
} from "vscode-languageserver";
import { counted } from "../../../shared/src/toolkit";
import { isColumnTypesFile } from "../host/files/column-types";
import { isTemplatePath, outputPathOf } from "../host/files/paths";
import { codeOf, reasonOf } from "../host/files/read";
import { carryOutConversion } from "../host/generate/convert";
import { hasSucceeded } from "../host/generate/generate";
import { ServerCommand } from "../protocol/protocol";
import { applyEdit } from "./editor/translate";
import { sourceOf } from "./generated-files";
import type { MainLoop } from "./main-loop";
import { openTemplateFor } from "./new-template";
import type { Report } from "./worker/report";

const ON_A_FILE = new Map<string, (server: MainLoop, file: string) => Promise<unknown>>([
  [ServerCommand.generateFile, generateFile],
  [ServerCommand.convertToTemplate, convertToTemplate],
  [ServerCommand.createTemplate, openTemplateFor],
  [ServerCommand.showTemplate, showTemplate],
  [ServerCommand.moveEdit, moveEdit],
]);

export async function executeCommand(server: MainLoop, params: ExecuteCommandParams): Promise<unknown> {
  const { client, documents } = server.workspace;
  const { command } = params;
  const [uri] = (params.arguments ?? []) as unknown[];
  if (command === ServerCommand.applyEdit) return applyAction(server, params.arguments?.[0]);
  const onFile = ON_A_FILE.get(command);
  if (!onFile && command !== ServerCommand.generateWorkspace)
    throw new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}.`);
  const file = typeof uri === "string" && uri.startsWith("file:") ? documents.fileOf(uri) : "";
  if (onFile && !file) throw new ResponseError(ErrorCodes.InvalidParams, `${command} takes the URI of a saved file.`);
  try {
    if (!client.isTrusted && command !== ServerCommand.showTemplate)
      throw new Error("Nothing is written in a workspace that is not trusted.");
    return await (onFile ? onFile(server, file) : generateWorkspace(server));
  } catch (error) {
    const reason = reasonOf(error);
    client.show(
      MessageType.Error,
      codeOf(error) ? `The command failed for ${path.basename(file)}: ${reason}.` : reason,
    );
    return null;
  }
}

/** The editor makes the edit, so it needs no trust. */
async function applyAction({ workspace }: MainLoop, edit: unknown): Promise<void> {
  if (!WorkspaceEdit.is(edit))
    throw new ResponseError(ErrorCodes.InvalidParams, `${ServerCommand.applyEdit} takes the edit of a code action.`);
  if (!(await applyEdit(workspace, edit).catch(() => false)))
    workspace.client.show(MessageType.Error, "The editor did not apply the edit. Ask for the action again.");
}

async function generateFile(
  { workspace: { client, documents }, outputs }: MainLoop,
  template: string,
): Promise<{ output: string; state: Report["state"] }> {
  if (!isTemplatePath(template) || isColumnTypesFile(template))
    throw new Error(`${path.basename(template)} is not a .csvt template, so nothing is generated from it.`);
  const report = await outputs.generate(template);
  // Other editors have no status item to say so.
  if (report && hasSucceeded(report) && !report.unformatted && !client.hasOurCommands)
    client.show(MessageType.Info, report.message);
  return { output: documents.uriOf(outputPathOf(template)), state: report?.state ?? "failed" };
}

async function generateWorkspace({ workspace: { client, index }, outputs }: MainLoop): Promise<void> {
  await index.scan();
  const templates = [...(await index.uses()).keys()].filter(isTemplatePath);
  const reports = await Promise.all(templates.map((template) => outputs.generate(template)));
  const count = (state: Report["state"]): number => reports.filter((report) => report?.state === state).length;
  const failed = reports.length - count("written") - count("unchanged");
  client.show(
    MessageType.Info,
    `${counted(templates.length, "template")}: ${count("written")} generated, ${count("unchanged")} up to date, ${failed} failed.`,
  );
}

async function convertToTemplate({ workspace, worker, outputs }: MainLoop, file: string): Promise<void> {
  const { client, documents, index, project } = workspace;
  const requireSaved = (text?: string): void => {
    if (documents.unsavedText(file) !== undefined || (text !== undefined && project.readTemplate(file) !== text))
      throw new Error(`Save ${path.basename(file)}, then convert it.`);
  };
  requireSaved();
  const conversion = await worker.run("planConversion", file);
  if (conversion.question && !(await client.confirm(conversion.question, "Convert anyway"))) return;
  requireSaved(conversion.original);
  const { template } = conversion;
  if (!(await carryOutConversion(conversion, () => outputs.generate(template, true)))) return;
  await index.update(template);
  client.show(
    MessageType.Info,
    `${path.basename(file)} is now generated from ${path.basename(template)}. If no other file uses csv-codegen, you can remove it from Cargo.toml.`,
  );
  await client.reveal(documents.uriOf(template), path.basename(template));
}

async function showTemplate({ workspace }: MainLoop, file: string): Promise<void> {
  const template = workspace.templateOf(file);
  if (!template || !workspace.files.exists(template))
    throw new Error(`The template of ${path.basename(file)} is not in its folder.`);
  await workspace.client.reveal(workspace.documents.uriOf(template), path.basename(template));
}

async function moveEdit({ workspace, outputs }: MainLoop, file: string): Promise<void> {
  const template = sourceOf(workspace, file);
  if (!template) throw new Error(`${path.basename(file)} is not generated from a template in its folder.`);
  await outputs.moves.carryOut(template);
}
