import { existsSync } from "node:fs";
import path from "node:path";
import { ErrorCodes, type ExecuteCommandParams, MessageType, ResponseError } from "vscode-languageserver";
import { codeOf, reasonOf } from "../files/read";
import { ServerCommand } from "../lsp/protocol";
import type { Workspace } from "../lsp/workspace";
import { templateOf } from "./code-lens";
import { convertToTemplate } from "./convert";
import type { Generation } from "./generation";
import { createTemplate } from "./new-template";

export async function executeCommand(
  workspace: Workspace,
  generation: Generation,
  { command, arguments: given }: ExecuteCommandParams,
): Promise<unknown> {
  const { client, documents } = workspace;
  const reveal = (template: string): Promise<void> => client.reveal(documents.uriOf(template), path.basename(template));
  const onFile: Record<string, (file: string) => Promise<unknown>> = {
    [ServerCommand.generateFile]: (file) => generation.onCommand(file),
    async [ServerCommand.convertToTemplate](file) {
      if (generation.mayWrite()) await convertToTemplate(workspace, generation, file);
    },
    async [ServerCommand.createTemplate](table) {
      if (!generation.mayWrite()) return;
      const template = await createTemplate(workspace, table);
      await Promise.all([reveal(template), generation.onSave(template)]);
    },
    async [ServerCommand.showTemplate](file) {
      const template = templateOf(workspace, file);
      if (!template || !existsSync(template))
        throw new Error(`The template of ${path.basename(file)} is not in its folder.`);
      await reveal(template);
    },
  };
  if (command === ServerCommand.generateWorkspace) return generation.onCommandForAll();
  if (!Object.hasOwn(onFile, command))
    throw new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}.`);
  const [uri] = (given ?? []) as unknown[];
  if (typeof uri !== "string" || !uri.startsWith("file:"))
    throw new ResponseError(ErrorCodes.InvalidParams, `${command} takes the URI of a saved file.`);
  const file = documents.fileOf(uri);
  try {
    return await onFile[command]!(file);
  } catch (error) {
    client.show(
      MessageType.Error,
      codeOf(error) ? `The command failed for ${path.basename(file)}: ${reasonOf(error)}.` : reasonOf(error),
    );
    return null;
  }
}
