import path from "node:path";
import type { CodeLens } from "vscode-languageserver";
import { isRustPath, isTemplatePath, outputPathOf } from "../files/paths";
import { isRegularFile, readTextIfPossible } from "../files/read";
import { splitHeader } from "../generate/header";
import { ClientCommand, ServerCommand } from "../lsp/protocol";
import type { Workspace } from "../lsp/workspace";

export async function codeLenses(workspace: Workspace, file: string): Promise<CodeLens[]> {
  const { client, documents } = workspace;
  const uri = documents.uriOf(file);
  const template = templateOf(workspace, file);
  if (template && isRegularFile(template)) {
    const start = { line: 0, character: 0 };
    return [
      {
        range: { start, end: start },
        command: { title: `Go to ${path.basename(template)}`, command: ServerCommand.showTemplate, arguments: [uri] },
      },
    ];
  }
  const commands = [
    ...(client.hasOurCommands ? [{ title: "Preview", command: ClientCommand.openPreview }] : []),
    ...(isTemplatePath(file) && client.isTrusted && uri.startsWith("file:")
      ? [{ title: `Generate ${path.basename(outputPathOf(file))}`, command: ServerCommand.generateFile }]
      : []),
  ];
  const parsed = (await workspace.snapshot(file))?.analysis.template;
  return (parsed?.calls ?? []).flatMap(({ name }) =>
    commands.map((command) => ({
      range: parsed!.source.lines.rangeOf(name),
      command: { ...command, arguments: [uri] },
    })),
  );
}

/** The template that a generated file names in its header. */
export function templateOf({ documents, project }: Workspace, file: string): string | undefined {
  if (!isRustPath(file)) return undefined;
  const text = documents.get(file)?.content.getText() ?? (project.mayRead(file) ? readTextIfPossible(file) : undefined);
  const name = text && splitHeader(text).header?.template;
  return name ? path.join(path.dirname(file), path.basename(name)) : undefined;
}
