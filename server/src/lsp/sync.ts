// Follows what happens to documents in the editor and to files on disk.
import path from "node:path";
import type { ServerCapabilities } from "vscode-languageserver";
import { CONFIG_NAME } from "../../../shared/src/engine";
import { isSourcePath, isTemplatePath } from "../host/files/paths";
import { stampOf } from "../host/files/read";
import type { Client } from "./client";
import type { Generation } from "./generation";
import type { Publisher } from "./publisher";
import { Refresher } from "./refresher";
import { Watching } from "./watching";
import type { Workspace } from "./workspace";

export interface Sync {
  refresher: Refresher;
  /** Once the client is ready for requests. */
  start(): Promise<void>;
  stop(): Promise<void>;
}

export function workspaceCapabilities(_client: Client): ServerCapabilities["workspace"] {
  return { workspaceFolders: { supported: true, changeNotifications: true } };
}

export function registerSync(workspace: Workspace, generation: Generation, publisher: Publisher): Sync {
  const { client, documents, index, project } = workspace;
  const { connection } = client;
  const isTable = (file: string): boolean => !isSourcePath(file);
  /** One save reaches us twice, from the editor and from a watcher. */
  const handledStamps = new Map<string, string>();
  const watching = new Watching(workspace, (files) =>
    changedOnDisk(files.filter((file) => handledStamps.get(file) !== stampOf(file))),
  );
  const refresher = new Refresher(workspace, publisher, () => client.send(watching.update()));
  const reconsider = (): void => client.send(refresher.reconsider().then(() => watching.update()));

  function changed(file: string): void {
    workspace.invalidate(file);
    if (isTable(file)) client.send(refresher.noteTableChange(file));
  }

  function changedInEditor(file: string): void {
    changed(file);
    workspace.noteChange(file, false);
  }

  function changedOnDisk(files: readonly string[]): void {
    for (const file of new Set(files)) {
      handledStamps.delete(file);
      project.tables.distrust(file);
      if (path.basename(file) === CONFIG_NAME) workspace.invalidateAll();
      else if (isTable(file)) {
        changed(file);
        // A table is often saved by another program.
        if (stampOf(file) !== "ENOENT") client.send(generation.onSave(file).then(reconsider));
      } else {
        index.update(file);
        if (stampOf(file) === "ENOENT") generation.onDeleted(file);
        if (!documents.get(file)) changed(file);
      }
      workspace.noteChange(file, true);
    }
    if (files.length > 0) reconsider();
  }

  connection.onDidOpenTextDocument(({ textDocument }) => {
    changedInEditor(documents.open(textDocument));
    reconsider();
  });
  connection.onDidChangeTextDocument((params) => changedInEditor(documents.change(params)));
  connection.onDidCloseTextDocument(({ textDocument }) => {
    const file = documents.close(textDocument.uri);
    handledStamps.delete(file);
    project.tables.dropUnsaved(file);
    changedInEditor(file);
    reconsider();
  });
  connection.onDidSaveTextDocument(({ textDocument }) => {
    const file = documents.save(textDocument.uri);
    changedOnDisk([file]);
    handledStamps.set(file, stampOf(file));
    if (isTemplatePath(file)) client.send(generation.onSave(file).then(reconsider));
  });

  async function start(): Promise<void> {
    const learnSettings = (): void => client.configuration.learn(workspace.roots.map((root) => documents.uriOf(root)));
    client.configuration.start();
    learnSettings();
    if (client.capabilities.workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const gone = removed.map(({ uri }) => documents.fileOf(uri));
        workspace.roots = [
          ...workspace.roots.filter((root) => !gone.includes(root)),
          ...added.map(({ uri }) => documents.fileOf(uri)),
        ];
        learnSettings();
        workspace.invalidateAll();
        client.send(index.scan(workspace.roots).then(reconsider));
      });
    }
    await Promise.all([index.scan(workspace.roots), watching.start()]);
    reconsider();
  }

  return { refresher, start, stop: () => watching.stop() };
}
