import { existsSync } from "node:fs";
import path from "node:path";
import { type ChokidarOptions, type FSWatcher, watch } from "chokidar";
import { IgnoreFilter } from "./discover";
import { ancestors, canonical, isInside } from "./paths";

/** chokidar drops a second change within 50 ms of the first, so a file is read only after that. */
const SETTLE_MILLISECONDS = 80;

export interface WatchListener {
  changed(files: string[]): void;
  failed(error: unknown): void;
}

/** Reports files that appear, change or vanish, in batches. Folders are watched, so saving by rename is seen too. */
export class Watcher {
  private readonly folders = new Map<string, FSWatcher>();
  private readonly files = new Map<string, FSWatcher>();
  private readonly pending = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly listener: WatchListener) {}

  /** From now on, watches just these folders, for the files under them that are `wanted`. */
  async setFolders(roots: Iterable<string>, isWanted: (file: string) => boolean): Promise<void> {
    await this.update(this.folders, roots, (root) => {
      const filter = new IgnoreFilter(root);
      const ignored: ChokidarOptions["ignored"] = (file, stats) =>
        stats !== undefined &&
        ((!stats.isDirectory() && !isWanted(file)) || filter.skips(canonical(file), stats.isDirectory()));
      return watch(root, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true });
    });
  }

  /** From now on, watches just these single files. Neither they nor their folders need exist yet. */
  async setFiles(files: Iterable<string>): Promise<void> {
    await this.update(this.files, files, (file) => {
      const folder = ancestors(path.dirname(file)).find((ancestor) => existsSync(ancestor)) ?? file;
      const ignored: ChokidarOptions["ignored"] = (candidate, stats) =>
        !isInside(candidate, file) || (canonical(candidate) === file && stats?.isDirectory() === true);
      return watch(folder, { ignored, ignoreInitial: true, ignorePermissionErrors: true });
    });
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    await Promise.all([this.setFiles([]), this.setFolders([], () => false)]);
  }

  private async update(
    running: Map<string, FSWatcher>,
    paths: Iterable<string>,
    start: (file: string) => FSWatcher,
  ): Promise<void> {
    const wanted = new Set(paths);
    const changes: Promise<unknown>[] = [];
    for (const [file, watcher] of running) {
      if (wanted.has(file)) continue;
      running.delete(file);
      changes.push(watcher.close());
    }
    for (const file of wanted) {
      if (running.has(file)) continue;
      const watcher = start(file);
      running.set(file, watcher);
      watcher.on("all", (_event, changed) => this.note(canonical(changed)));
      watcher.on("error", (error) => this.listener.failed(error));
      changes.push(new Promise<void>((resolve) => watcher.once("ready", resolve).once("error", () => resolve())));
    }
    await Promise.all(changes);
  }

  private note(file: string): void {
    this.pending.add(file);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const files = [...this.pending];
      this.pending.clear();
      this.listener.changed(files);
    }, SETTLE_MILLISECONDS);
  }
}
