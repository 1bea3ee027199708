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
  TABLE_EXTENSIONS,
} from "../host/files/paths";
import { stampOf } from "../host/files/read";
import { isToolFolder } from "../host/files/tool-folders";
import { Watcher } from "../host/files/watcher";
import type { Workspace } from "./workspace";

const SWEEP_MILLISECONDS = 2000;
const NAMES = [CONFIG_NAME, "Cargo.toml"];

function isSourceOrSettings(file: string): boolean {
  return isSourcePath(file) || NAMES.includes(path.basename(file));
}

/** Learns of changes on disk: from the client where it can watch, and by watching itself where it cannot. */
export class Watching {
  private readonly own: Watcher;
  /** The files in use that the client should report, with their stamps when it last did. */
  private reported = new Map<string, string>();
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MILLISECONDS).unref();
  private isClientWatching = false;
  private isStopped = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly changed: (files: string[]) => void,
  ) {
    const { client, documents } = workspace;
    this.own = new Watcher({ changed, failed: (error) => client.log(error) });
    client.connection.onDidChangeWatchedFiles(({ changes }) =>
      this.report(changes.map(({ uri }) => documents.fileOf(uri)).filter((file) => this.matters(file))),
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

  /** Files in use are watched one by one, since a client sees none that is outside the workspace or oddly named. */
  async update(): Promise<void> {
    const { roots, index, project, client } = this.workspace;
    const saved = await index.uses();
    if (this.isStopped) return;
    const uses = [...saved.values(), ...this.workspace.usesOfAnalyses()];
    const templates = [...saved.keys(), ...this.workspace.openTemplates()].filter(isTemplatePath);
    const files = new Set([...uses.flatMap((one) => [...one.files]), ...templates, ...templates.map(outputPathOf)]);
    const readable = [...files].filter((file) => project.mayRead(file));
    const isReported = (file: string): boolean =>
      this.isClientWatching &&
      (isSourceOrSettings(file) || TABLE_EXTENSIONS.includes(path.extname(file).slice(1))) &&
      roots.some((root) => isInside(root, file));
    this.reported = new Map(
      readable.filter(isReported).map((file) => [file, this.reported.get(file) ?? stampOf(file)]),
    );
    await Promise.all([
      this.own.setFiles(
        readable.filter((file) => !this.reported.has(file)),
        uses.flatMap(({ globs }) => globs),
      ),
      this.own.setFolders(this.isClientWatching ? [] : roots, isSourceOrSettings, !client.isTrusted),
    ]);
    // What changed between being read and being watched has raised no event.
    await this.workspace.revalidate();
  }

  stop(): Promise<void> {
    this.isStopped = true;
    clearInterval(this.sweeper);
    return this.own.close();
  }

  private report(files: string[]): void {
    for (const file of files) if (this.reported.has(file)) this.reported.set(file, stampOf(file));
    this.changed(files);
  }

  /** Even VS Code misses files: behind links, under `files.watcherExclude`, and in folders that were made in a hurry. */
  private sweep(): void {
    this.report([...this.reported].filter(([file, stamp]) => stampOf(file) !== stamp).map(([file]) => file));
  }

  /** A build makes and deletes files by the thousand. Those with other names that are in use, we watch ourselves. */
  private matters(file: string): boolean {
    if (isSourceOrSettings(file) || hasTableExtension(file)) return true;
    const isBelowRoot = (folder: string): boolean =>
      this.workspace.roots.some((root) => folder.length > root.length && folder.startsWith(root));
    return !entryAt(file)?.isFile() && !ancestors(file).filter(isBelowRoot).some(isToolFolder);
  }
}
