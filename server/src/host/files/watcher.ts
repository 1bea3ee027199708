// Reports files that appear, change or vanish, in batches. A file that was locked is reported once it is free.
import path from "node:path";
import { type ChokidarOptions, type FSWatcher, watch } from "chokidar";
import type { Glob } from "./glob";
import { IgnoreFilter } from "./ignore-filter";
import { isLocked, onLocked } from "./locks";
import { canonical, realPath } from "./paths";
import { stampOf } from "./read";

/** chokidar drops a second change within 50 ms of the first, so a file is read only after that. */
const SETTLE_MILLISECONDS = 60;
const POLL_MILLISECONDS = 200;
const RARE_POLL_MILLISECONDS = 1500;
const MAX_POLL_MILLISECONDS = 5000;
/** A poll that takes long, as of a glob over a large tree, is followed by a pause this many times as long. */
const REST_FACTOR = 20;

export interface WatchListener {
  changed(files: string[]): void;
  failed(error: unknown): void;
}

export class Watcher {
  private readonly folders = new Map<string, FSWatcher>();
  private stamps = new Map<string, string>();
  private globs = new Map<string, { glob: Glob; matches: Set<string> }>();
  private readonly locked = new Set<string>();
  private readonly stopHearingOfLocks = onLocked(({ file }) => {
    this.locked.add(file);
    this.schedulePoll();
  });
  /** With the time of the latest news. */
  private readonly pending = new Map<string, number>();
  private rarelyPolled = new Set<string>();
  private lastFullPoll = 0;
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
   * From now on, watches just these single files and the matches of these globs. Neither they nor their folders need exist yet.
   * They are polled: a subscription ends silently when a folder on the path is replaced or a link is redirected.
   * Those in `rarely` should be reported by another watcher, and are polled less often.
   */
  async setFiles(files: Iterable<string>, globs: readonly Glob[] = [], rarely: readonly string[] = []): Promise<void> {
    this.rarelyPolled = new Set(rarely);
    const known = this.globs;
    this.globs = new Map();
    for (const glob of globs) {
      if (!this.globs.has(glob.key))
        this.globs.set(glob.key, known.get(glob.key) ?? { glob, matches: new Set(glob.files()) });
    }
    const all = new Set([...files, ...[...this.globs.values()].flatMap(({ matches }) => [...matches])]);
    this.stamps = new Map([...all].map((file) => [file, this.stamps.get(file) ?? stampOf(file)]));
    this.schedulePoll();
  }

  /** The caller knows of these changes, so a poll need not report them. */
  markAsSeen(files: readonly string[]): void {
    for (const file of files) if (this.stamps.has(file)) this.stamps.set(file, stampOf(file));
  }

  async close(): Promise<void> {
    this.stopHearingOfLocks();
    this.locked.clear();
    clearTimeout(this.timer);
    clearTimeout(this.poller);
    this.poller = undefined;
    await Promise.all([this.setFiles([]), this.setFolders([], () => false)]);
  }

  private watchFolder(root: string, isWanted: (file: string) => boolean, staysInside: boolean): Promise<void> {
    // Of a root that is a link, chokidar would watch only the link.
    const real = realPath(root);
    const underRoot = (file: string): string => canonical(path.join(root, path.relative(real, file)));
    const filter = new IgnoreFilter(root, staysInside);
    const ignored: ChokidarOptions["ignored"] = (file, stats) =>
      stats !== undefined &&
      ((!stats.isDirectory() && !isWanted(underRoot(file))) || filter.skips(underRoot(file), stats.isDirectory()));
    const watcher = watch(real, { ignored, ignoreInitial: true, followSymlinks: false, ignorePermissionErrors: true });
    this.folders.set(root, watcher);
    watcher.on("all", (_event, changed) => this.note(underRoot(changed)));
    watcher.on("error", (error) => this.listener.failed(error));
    return new Promise((resolve) => watcher.once("ready", resolve).once("error", () => resolve()));
  }

  /** A poll that is due is never put off, or a burst of changes would keep it from ever running. */
  private schedulePoll(pause = POLL_MILLISECONDS): void {
    if (this.stamps.size + this.globs.size + this.locked.size === 0) return;
    this.poller ??= setTimeout(() => {
      const start = performance.now();
      this.poller = undefined;
      this.poll();
      this.schedulePoll(
        Math.max(POLL_MILLISECONDS, Math.min(MAX_POLL_MILLISECONDS, REST_FACTOR * (performance.now() - start))),
      );
    }, pause);
  }

  private poll(): void {
    for (const watched of this.globs.values()) {
      const before = watched.matches;
      watched.matches = new Set(watched.glob.files());
      for (const file of before) if (!watched.matches.has(file)) this.note(file);
      for (const file of watched.matches) if (!before.has(file)) this.stamps.set(file, "unseen");
    }
    for (const file of this.locked) if (!isLocked(file) && this.locked.delete(file)) this.note(file);
    const isFull = performance.now() - this.lastFullPoll > RARE_POLL_MILLISECONDS;
    if (isFull) this.lastFullPoll = performance.now();
    for (const [file, stamp] of this.stamps) {
      const isDue = (isFull || !this.rarelyPolled.has(file)) && !this.pending.has(file) && !this.locked.has(file);
      if (isDue && stampOf(file) !== stamp) this.note(file);
    }
  }

  /** Later news does not put the batch off, or one busy file would hold up all others. */
  private note(file: string): void {
    this.pending.set(file, performance.now());
    this.timer ??= setTimeout(() => this.flush(), SETTLE_MILLISECONDS);
  }

  private flush(): void {
    const settled = performance.now() - SETTLE_MILLISECONDS;
    const files = [...this.pending].filter(([, time]) => time <= settled).map(([file]) => file);
    for (const file of files) this.pending.delete(file);
    this.markAsSeen(files);
    this.timer = this.pending.size > 0 ? setTimeout(() => this.flush(), SETTLE_MILLISECONDS) : undefined;
    if (files.length > 0) this.listener.changed(files);
  }
}
