// The one stream of changed paths. Its sources are the editor's saves and renames, the editor's watcher, and our own.
import path from "node:path";
import { DidChangeWatchedFilesNotification, WatchKind } from "vscode-languageserver";
import { CONFIG_NAME } from "../../../shared/src/engine";
import { onLocked } from "../host/files/locks";
import {
  ancestors,
  entryAt,
  hasTableExtension,
  isInside,
  isSourcePath,
  isTemplatePath,
  outputPathOf,
  TABLE_EXTENSIONS,
} from "../host/files/paths";
import { stampOf } from "../host/files/read";
import { isToolFolder } from "../host/files/tool-folders";
import { Watcher } from "../host/files/watcher";
import type { Post } from "./editor/events";
import type { Workspace } from "./editor/workspace";

const NAMES = [CONFIG_NAME, "Cargo.toml"];

export class DiskChanges {
  private readonly watcher: Watcher;
  /** The stamps of what the editor has written itself. A watcher will tell us of each again. */
  private readonly toldByEditor = new Map<string, string>();
  private isClientWatching = false;
  private isStopped = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly post: Post,
  ) {
    const { client, documents } = workspace;
    this.watcher = new Watcher({ changed: (paths) => this.noticed(paths), failed: (error) => client.log(error) });
    client.connection.onDidChangeWatchedFiles(({ changes }) =>
      this.noticed(changes.map(({ uri }) => documents.fileOf(uri)).filter((file) => this.matters(file))),
    );
    // A file that was locked is reported again, unchanged, when it is free.
    onLocked(({ file }) => this.toldByEditor.delete(file));
  }

  /** After a save or a rename. */
  writtenByEditor(paths: readonly string[]): void {
    this.emit(paths);
    for (const file of paths) this.toldByEditor.set(file, stampOf(file));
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
      client.inBackground(this.watchFilesInUse());
    });
  }

  /** Each is polled, since even VS Code misses files: behind links, under `files.watcherExclude`, in new folders. */
  async watchFilesInUse(): Promise<void> {
    const { roots, index, project, client } = this.workspace;
    const saved = await index.uses();
    if (this.isStopped) return;
    const uses = [...saved.values(), ...this.workspace.usesOfAnalyses()];
    const templates = [...saved.keys(), ...this.workspace.openTemplates()].filter(isTemplatePath);
    const files = new Set([...uses.flatMap((one) => [...one.files]), ...templates, ...templates.map(outputPathOf)]);
    const isWatchedByClient = (file: string): boolean =>
      this.isClientWatching &&
      (isSourceOrSettings(file) || TABLE_EXTENSIONS.includes(path.extname(file).slice(1))) &&
      roots.some((root) => isInside(root, file));
    const readable = [...files].filter((file) => project.mayRead(file));
    const globs = uses.flatMap((one) => one.globs);
    await Promise.all([
      this.watcher.setFiles(readable, globs, readable.filter(isWatchedByClient)),
      this.watcher.setFolders(this.isClientWatching ? [] : roots, isSourceOrSettings, !client.isTrusted),
    ]);
    // What changed between being read and being watched has raised no event.
    client.inBackground(this.workspace.revalidate());
  }

  stop(): Promise<void> {
    this.isStopped = true;
    return this.watcher.close();
  }

  private noticed(paths: readonly string[]): void {
    this.emit(paths.filter((file) => this.toldByEditor.get(file) !== stampOf(file)));
  }

  private emit(paths: readonly string[]): void {
    for (const file of paths) this.toldByEditor.delete(file);
    this.watcher.markAsSeen(paths);
    if (paths.length > 0 && !this.isStopped) this.post({ kind: "changedOnDisk", paths });
  }

  /** A build makes and deletes files by the thousand. Those with other names that are in use, we watch ourselves. */
  private matters(file: string): boolean {
    if (isSourceOrSettings(file) || hasTableExtension(file)) return true;
    const isBelowRoot = (folder: string): boolean =>
      this.workspace.roots.some((root) => folder.length > root.length && folder.startsWith(root));
    return !entryAt(file)?.isFile() && !ancestors(file).filter(isBelowRoot).some(isToolFolder);
  }
}

function isSourceOrSettings(file: string): boolean {
  return isSourcePath(file) || NAMES.includes(path.basename(file));
}
