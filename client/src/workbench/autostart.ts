// Starts the server at the first sign of a template, so that other workspaces never pay for it.
import { workspace, type Disposable, type TextDocument } from "vscode";
import { isGenerated, isTable, isTemplate } from "../core/documents";
import type { Server } from "../core/server";

export function startOnDemand(server: Server): Disposable[] {
  let searching = false;

  function onEdit(document: TextDocument): void {
    if (server.state === "idle" && (isTemplate(document) || isGenerated(document))) server.start();
  }

  function onOpen(document: TextDocument): void {
    onEdit(document);
    if (server.state === "idle" && !searching && isTable(document)) void searchWorkspace();
  }

  async function searchWorkspace(): Promise<void> {
    searching = true;
    try {
      const folders = (workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
      if (await server.findsTemplates(folders.map(({ uri }) => uri.fsPath))) server.start();
    } catch (error) {
      server.log.error("Could not search the workspace for templates.", error);
    } finally {
      searching = false;
    }
  }

  workspace.textDocuments.forEach(onOpen);
  return [
    workspace.onDidOpenTextDocument(onOpen),
    workspace.onDidChangeTextDocument(({ document }) => onEdit(document)),
    workspace.onDidChangeWorkspaceFolders(() => workspace.textDocuments.forEach(onOpen)),
    workspace.onDidGrantWorkspaceTrust(() => {
      if (server.state !== "idle") server.restart();
    }),
  ];
}
