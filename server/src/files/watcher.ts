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
    await this.update(roots, (root) => {
      const filter = new IgnoreFilter(root, staysInside);
      const ignored: ChokidarOptions["ignored"] = (file, stats) =>
        stats !== undefined &&
        ((!stats.isDirectory() && !isWanted(file)) || filter.skips(canonical(file), stats.isDirectory()));
      return watch(root, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true });
    });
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

  private async update(paths: Iterable<string>, start: (file: string) => FSWatcher): Promise<void> {
    const running = this.folders;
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
