import { type ChokidarOptions, type FSWatcher, watch } from "chokidar";
import { IgnoreFilter } from "./discover";
import { canonical } from "./paths";
import { stampOf } from "./read";

/** chokidar drops a second change within 50 ms of the first, so a file is read only after that. */
const SETTLE_MILLISECONDS = 60;
const POLL_MILLISECONDS = 200;

export interface WatchListener {
  changed(files: string[]): void;
  failed(error: unknown): void;
}

/** Reports files that appear, change or vanish, in batches. */
export class Watcher {
  private readonly folders = new Map<string, FSWatcher>();
  private stamps = new Map<string, string>();
  /** With the time of the latest news. */
  private readonly pending = new Map<string, number>();
  private poller?: NodeJS.Timeout;
  private timer?: NodeJS.Timeout;

  constructor(private readonly listener: WatchListener) {}

  /** From now on, watches just these folders, for the files under them that are `wanted`. */
  async setFolders(roots: Iterable<string>, isWanted: (file: string) => boolean, staysInside = false): Promise<void> {
    const wanted = new Set(roots);
    const changes: Promise<unknown>[] = [];
    for (const [root, watcher] of this.folders) {
      if (wanted.has(root)) continue;
      this.folders.delete(root);
      changes.push(watcher.close());
    }
    for (const root of wanted) if (!this.folders.has(root)) changes.push(this.watchFolder(root, isWanted, staysInside));
    await Promise.all(changes);
  }

  /**
   * From now on, watches just these single files. Neither they nor their folders need exist yet.
   * They are polled: a subscription ends silently when a folder on the path is replaced or a link is redirected.
   */
  async setFiles(files: Iterable<string>): Promise<void> {
    this.stamps = new Map([...new Set(files)].map((file) => [file, this.stamps.get(file) ?? stampOf(file)]));
    clearInterval(this.poller);
    if (this.stamps.size > 0) this.poller = setInterval(() => this.poll(), POLL_MILLISECONDS);
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    await Promise.all([this.setFiles([]), this.setFolders([], () => false)]);
  }

  private watchFolder(root: string, isWanted: (file: string) => boolean, staysInside: boolean): Promise<void> {
    const filter = new IgnoreFilter(root, staysInside);
    const ignored: ChokidarOptions["ignored"] = (file, stats) =>
      stats !== undefined &&
      ((!stats.isDirectory() && !isWanted(file)) || filter.skips(canonical(file), stats.isDirectory()));
    const watcher = watch(root, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true });
    this.folders.set(root, watcher);
    watcher.on("all", (_event, changed) => this.note(canonical(changed)));
    watcher.on("error", (error) => this.listener.failed(error));
    return new Promise((resolve) => watcher.once("ready", resolve).once("error", () => resolve()));
  }

  private poll(): void {
    for (const [file, stamp] of this.stamps) if (!this.pending.has(file) && stampOf(file) !== stamp) this.note(file);
  }

  /** Later news does not put the batch off, or one busy file would hold up all others. */
  private note(file: string): void {
    this.pending.set(file, performance.now());
    this.timer ??= setTimeout(() => this.flush(), SETTLE_MILLISECONDS);
  }

  private flush(): void {
    const settled = performance.now() - SETTLE_MILLISECONDS;
    const files = [...this.pending].filter(([, time]) => time <= settled).map(([file]) => file);
    for (const file of files) {
      this.pending.delete(file);
      if (this.stamps.has(file)) this.stamps.set(file, stampOf(file));
    }
    this.timer = this.pending.size > 0 ? setTimeout(() => this.flush(), SETTLE_MILLISECONDS) : undefined;
    if (files.length > 0) this.listener.changed(files);
  }
}
