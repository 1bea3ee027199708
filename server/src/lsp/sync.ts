// Follows what happens to documents in the editor and to files on disk.
import type { ServerCapabilities } from "vscode-languageserver";
import { onLocked } from "../host/files/locks";
import { isInside, isRustPath, isSourcePath, isTemplatePath, templatePathsOf } from "../host/files/paths";
import { stampOf } from "../host/files/read";
import type { Client } from "./client";
import { followDisk } from "./disk-changes";
import { Freshness } from "./freshness";
import type { Generation } from "./generation";
import { MovedOutputs } from "./moved-outputs";
import { fileOperationsFor, registerMoves } from "./moves";
import { Orphans } from "./orphans";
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

export function workspaceCapabilities(client: Client): ServerCapabilities["workspace"] {
  return {
    workspaceFolders: { supported: true, changeNotifications: true },
    fileOperations: fileOperationsFor(client),
  };
}

export function registerSync(workspace: Workspace, generation: Generation, publisher: Publisher): Sync {
  const { client, documents, index, project } = workspace;
  const { connection } = client;
  /** One save reaches us twice, from the editor and from a watcher. */
  const handledStamps = new Map<string, string>();
  const watching = new Watching(workspace, (files) => {
    changedOnDisk(files.filter((file) => handledStamps.get(file) !== stampOf(file)));
  });
  // A file that was locked is reported again, unchanged, when it is free.
  onLocked((file) => handledStamps.delete(file));
  const refresher = new Refresher(workspace, publisher, () => client.send(watching.update()));
  const movedOutputs = new MovedOutputs();
  const freshness = new Freshness(workspace, generation, movedOutputs);
  const orphans = new Orphans(workspace, publisher);
  const reconsider = (): void => client.send(refresher.reconsider().then(() => watching.update()));
  /** Generating and checking read tables, which are freed afterwards. */
  const thenReconsider = (work: Promise<unknown>): void => client.send(work.then(reconsider));

  function changedInEditor(file: string): void {
    workspace.invalidate(file);
    if (!isSourcePath(file))
      client.send(workspace.savedUsersOf([file]).then((users) => refresher.noteTablesChanged(users)));
    workspace.noteChange(file, false);
    // Unsaved edits of an output may have been all that kept it from being written.
    const waiting = isRustPath(file)
      ? generation.results.troubled().filter((one) => templatePathsOf(file).includes(one))
      : [];
    if (waiting.length > 0 && documents.unsavedText(file) === undefined)
      thenReconsider(freshness.verify(waiting, { createsOutput: false }));
  }

  function changedOnDisk(files: readonly string[]): void {
    if (files.length === 0) return;
    for (const file of files) handledStamps.delete(file);
    thenReconsider(followDisk({ workspace, generation, freshness, orphans, refresher }, files));
    reconsider();
  }

  /** A template that no search has found is looked at when it opens. Only saving writes there. */
  async function checkIfUnknown(file: string): Promise<void> {
    if (!(await index.uses()).has(file)) await freshness.verify([file], { writes: false });
  }

  connection.onDidOpenTextDocument(({ textDocument }) => {
    const file = documents.open(textDocument);
    changedInEditor(file);
    reconsider();
    client.send(checkIfUnknown(file));
  });
  connection.onDidChangeTextDocument((params) => changedInEditor(documents.change(params)));
  connection.onDidCloseTextDocument(({ textDocument }) => {
    const file = documents.close(textDocument.uri);
    handledStamps.delete(file);
    project.tables.dropUnsaved(file);
    changedInEditor(file);
    reconsider();
    // Nothing would tell us when it changes.
    client.send(
      index.uses().then((known) => known.has(file) || documents.get(file) || generation.results.forget(file, "")),
    );
  });
  connection.onDidSaveTextDocument(({ textDocument }) => {
    const file = documents.save(textDocument.uri);
    if (isTemplatePath(file)) index.keep(file);
    changedOnDisk([file]);
    handledStamps.set(file, stampOf(file));
  });
  registerMoves(workspace, movedOutputs, changedOnDisk);
  client.configuration.onChanged(() => thenReconsider(freshness.verify(generation.results.troubled())));

  /** Watching comes first, so that no change falls between it and the check. */
  async function takeStock(added: readonly string[]): Promise<void> {
    client.configuration.learn(workspace.roots.map((root) => documents.uriOf(root)));
    await Promise.all([index.scan(workspace.roots), watching.update()]);
    reconsider();
    const templates = [...(await index.uses()).keys()];
    const isNew = (template: string): boolean => !generation.newestRun(template);
    await Promise.all([freshness.verify(templates.filter(isNew)), orphans.search(added)]);
    reconsider();
  }

  function start(): Promise<void> {
    client.configuration.start();
    if (client.capabilities.workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders((event) => {
        const [added, removed] = [event.added, event.removed].map((all) => all.map(({ uri }) => documents.fileOf(uri)));
        workspace.roots = [...workspace.roots.filter((root) => !removed!.includes(root)), ...added!];
        for (const template of generation.results.templates())
          if (!workspace.roots.some((root) => isInside(root, template))) generation.results.forget(template, "");
        workspace.invalidateAll();
        client.send(takeStock(added!));
      });
    }
    watching.start();
    return takeStock(workspace.roots);
  }

  return { refresher, start, stop: () => freshness.stop().then(() => watching.stop()) };
}
