import path from "node:path";
import { DidChangeWatchedFilesNotification, WatchKind } from "vscode-languageserver";
import { CONFIG_NAME } from "../../../shared/src/engine";
import {
  ancestors,
  entryAt,
  hasTableExtension,
  isInside,
  isSourcePath,
  isTemplatePath,
  outputPathOf,
  realPath,
  TABLE_EXTENSIONS,
} from "../host/files/paths";
import { isToolFolder } from "../host/files/tool-folders";
import { Watcher } from "../host/files/watcher";
import type { Workspace } from "./workspace";

const NAMES = [CONFIG_NAME, "Cargo.toml"];

function isSourceOrSettings(file: string): boolean {
  return isSourcePath(file) || NAMES.includes(path.basename(file));
}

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
      changed(changes.map(({ uri }) => documents.fileOf(uri)).filter((file) => this.matters(file))),
    );
  }

  start(): void {
    const { client } = this.workspace;
    if (!client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [
      { globPattern: `**/*.{csvt,rs,${TABLE_EXTENSIONS.join()}}` },
      { globPattern: `**/{${NAMES.join()}}` },
      // No pattern tells a folder from a file.
      { globPattern: "**/*", kind: WatchKind.Create | WatchKind.Delete },
    ];
    // Some editors accept watchers, and then report only what they write themselves.
    this.isClientWatching = client.hasOurCommands;
    client.connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(() => {
      this.isClientWatching = false;
      client.send(this.update());
    });
  }

  /** Files in use are watched one by one, since a client sees none that is outside the workspace, linked or oddly named. */
  async update(): Promise<void> {
    const { roots, index, project, client } = this.workspace;
    const saved = await index.uses();
    if (this.isStopped) return;
    const uses = [...saved.values(), ...this.workspace.usesOfAnalyses()];
    const templates = [...saved.keys(), ...this.workspace.openTemplates()].filter(isTemplatePath);
    const files = new Set([...uses.flatMap((one) => [...one.files]), ...templates, ...templates.map(outputPathOf)]);
    const realRoots = new Map(roots.map((root) => [root, realPath(root)]));
    const isInPlainSight = (file: string): boolean =>
      [...realRoots].some(
        ([root, real]) => isInside(root, file) && realPath(file) === path.join(real, path.relative(root, file)),
      );
    const isSeen = (file: string): boolean =>
      this.isClientWatching && (isSourceOrSettings(file) || TABLE_EXTENSIONS.includes(path.extname(file).slice(1)))
        ? isInPlainSight(file)
        : saved.has(file) && isInPlainSight(file);
    await Promise.all([
      this.own.setFiles(
        [...files].filter((file) => project.mayRead(file) && !isSeen(file)),
        uses.flatMap(({ globs }) => globs),
      ),
      this.own.setFolders(this.isClientWatching ? [] : roots, isSourceOrSettings, !client.isTrusted),
    ]);
    // What changed between being read and being watched has raised no event.
    await this.workspace.revalidate();
  }

  stop(): Promise<void> {
    this.isStopped = true;
    return this.own.close();
  }

  /** A build makes and deletes files by the thousand. Those with other names that are in use, we watch ourselves. */
  private matters(file: string): boolean {
    if (isSourceOrSettings(file) || hasTableExtension(file)) return true;
    const isBelowRoot = (folder: string): boolean =>
      this.workspace.roots.some((root) => folder.length > root.length && folder.startsWith(root));
    return !entryAt(file)?.isFile() && !ancestors(file).filter(isBelowRoot).some(isToolFolder);
  }
}
