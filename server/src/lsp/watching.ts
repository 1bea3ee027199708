import path from "node:path";
import { DidChangeWatchedFilesNotification } from "vscode-languageserver";
import { CONFIG_NAME } from "../../../shared/src/engine";
import { hasTableExtension, isInside, isSourcePath, TABLE_EXTENSIONS } from "../host/files/paths";
import { Watcher } from "../host/files/watcher";
import type { Workspace } from "./workspace";

/** Learns of changes on disk: from the client where it can watch, and by watching itself where it cannot. */
export class Watching {
  private readonly own: Watcher;
  private isClientWatching = false;
  private isStopped = false;

  constructor(
    private readonly workspace: Workspace,
    changed: (files: string[]) => void,
  ) {
    const { client, documents } = workspace;
    this.own = new Watcher({ changed, failed: (error) => client.log(error) });
    client.connection.onDidChangeWatchedFiles(({ changes }) =>
      changed(changes.map(({ uri }) => documents.fileOf(uri))),
    );
  }

  async start(): Promise<void> {
    const { client } = this.workspace;
    if (client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      const patterns = [`**/*.{csvt,rs,${TABLE_EXTENSIONS.join()}}`, `**/${CONFIG_NAME}`];
      const watchers = patterns.map((globPattern) => ({ globPattern }));
      this.isClientWatching = true;
      client.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {
        this.isClientWatching = false;
        client.send(this.update());
      });
    }
    await this.update();
  }

  /** Inputs in use are watched one by one, since a client sees none that is outside the workspace or has an odd name. */
  async update(): Promise<void> {
    const { roots, index, project } = this.workspace;
    const isSeenByClient = (file: string): boolean =>
      this.isClientWatching &&
      (hasTableExtension(file) || path.basename(file) === CONFIG_NAME) &&
      roots.some((root) => isInside(root, file));
    const inputs = [...(await index.templates()).values(), this.workspace.inputsInUse()].flat();
    if (this.isStopped) return;
    await Promise.all([
      this.own.setFiles(inputs.filter((file) => !isSeenByClient(file) && project.mayRead(file))),
      this.own.setFolders(
        this.isClientWatching ? [] : roots,
        (file) => isSourcePath(file) || path.basename(file) === CONFIG_NAME,
        !this.workspace.client.isTrusted,
      ),
    ]);
    // What changed between being read and being watched has raised no event.
    await this.workspace.revalidate();
  }

  stop(): Promise<void> {
    this.isStopped = true;
    return this.own.close();
  }
}
