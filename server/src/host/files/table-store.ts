import { MEGABYTE, TableSource } from "../../../../shared/src/engine";
import { FileError, readRegularFile, stampOf } from "./read";

/** Tables that were not used lately are dropped once the files add up to more than this. */
const BUDGET = 96 * MEGABYTE;
/** Even a tiny table holds this much once it is parsed. */
const LEAST_WEIGHT = MEGABYTE / 16;

interface Entry {
  saved?: TableSource;
  stamp?: string;
  unsaved?: TableSource;
}

/** Each table is read and parsed once for all templates, until its content changes. */
export class TableStore {
  private readonly entries = new Map<string, Entry>();
  private weight = 0;

  /** Throws if the file cannot be read. */
  saved(file: string, maxMegabytes: number): TableSource {
    const entry = this.touch(file);
    const stamp = stampOf(file);
    if (entry.saved && entry.stamp === stamp) return within(entry.saved, maxMegabytes);
    const bytes = readRegularFile(file, maxMegabytes);
    const isSame = entry.saved !== undefined && bytes.equals(entry.saved.content as Uint8Array);
    if (!isSame) {
      this.weight -= weightOf(entry);
      entry.saved = new TableSource(file, bytes, entry.unsaved ?? entry.saved);
      this.weight += weightOf(entry);
    }
    entry.stamp = stamp;
    this.trim();
    return entry.saved!;
  }

  unsaved(file: string, text: string, maxMegabytes: number): TableSource {
    const entry = this.touch(file);
    if (entry.unsaved?.content !== text) entry.unsaved = new TableSource(file, text, entry.unsaved ?? entry.saved);
    return within(entry.unsaved, maxMegabytes);
  }

  /** Two writes within one tick of the clock can leave the same stamp, so news of a change outranks it. */
  distrust(file: string): void {
    const entry = this.entries.get(file);
    if (entry) entry.stamp = undefined;
  }

  dropUnsaved(file: string): void {
    const entry = this.entries.get(file);
    if (entry) entry.unsaved = undefined;
  }

  keepOnly(files: ReadonlySet<string>): void {
    for (const file of this.entries.keys()) if (!files.has(file)) this.drop(file);
  }

  private touch(file: string): Entry {
    const entry = this.entries.get(file) ?? {};
    this.entries.delete(file);
    this.entries.set(file, entry);
    return entry;
  }

  private trim(): void {
    for (const file of this.entries.keys()) {
      if (this.weight <= BUDGET || this.entries.size === 1) break;
      this.drop(file);
    }
  }

  private drop(file: string): void {
    this.weight -= weightOf(this.entries.get(file)!);
    this.entries.delete(file);
  }
}

function weightOf({ saved }: Entry): number {
  return saved ? Math.max(saved.content.length, LEAST_WEIGHT) : 0;
}

function within(source: TableSource, maxMegabytes: number): TableSource {
  if (source.content.length > maxMegabytes * MEGABYTE) throw new FileError("it is too large", "TOO_LARGE");
  return source;
}
