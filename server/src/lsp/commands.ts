import path from "node:path";
import { ErrorCodes, type ExecuteCommandParams, MessageType, ResponseError } from "vscode-languageserver";
import { codeOf, reasonOf } from "../host/files/read";
import { convertToTemplate } from "../host/generate/convert";
import { ServerCommand } from "../protocol/protocol";
import type { Generation } from "./generation";
import { openTemplateFor } from "./new-template";
import type { Workspace } from "./workspace";

export async function executeCommand(
  workspace: Workspace,
  generation: Generation,
  { command, arguments: given }: ExecuteCommandParams,
): Promise<unknown> {
  const { client, documents, files, index, project } = workspace;
  const reveal = (template: string): Promise<void> => client.reveal(documents.uriOf(template), path.basename(template));
  const onFile: Record<string, (file: string) => Promise<unknown>> = {
    [ServerCommand.generateFile]: (file) => generation.onCommand(file),
    async [ServerCommand.convertToTemplate](file) {
      if (!generation.mayWrite()) return;
      const template = await convertToTemplate(project, file, {
        hasUnsavedEdits: (one) => documents.unsavedText(one) !== undefined,
        confirm: (question) => client.confirm(question, "Convert anyway"),
        async generate(one) {
          // A watcher may have asked too, and then the answer is that of a second run.
          const state = (await generation.onCommand(one, true))?.state;
          return state === "written" || state === "unchanged";
        },
      });
      if (!template) return;
      await index.update(template);
      client.show(
        MessageType.Info,
        `${path.basename(file)} is now generated from ${path.basename(template)}. If no other file uses csv-codegen, you can remove it from Cargo.toml.`,
      );
      await reveal(template);
    },
    async [ServerCommand.createTemplate](table) {
      if (generation.mayWrite()) await openTemplateFor(workspace, generation, table);
    },
    async [ServerCommand.showTemplate](file) {
      const template = workspace.templateOf(file);
      if (!template || !files.exists(template))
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
