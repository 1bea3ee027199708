// Walks a folder as every search does, and tells which of its files are templates.
import type { Dirent, Stats } from "node:fs";
import { readdir } from "node:fs/promises";
import path from "node:path";
import { mentionsMacro } from "../../../../shared/src/engine";
import { isColumnTypesFile } from "./column-types";
import { isConfinedTo } from "./confinement";
import { IgnoreFilter } from "./ignore-filter";
import { isRustPath, isTemplatePath } from "./paths";
import { readRegularFile } from "./read";

export interface SearchOptions {
  /** Also find the Rust files that call the macro. */
  includesRust?: boolean;
  /** Read nothing outside the folder: no ignore rules above it, and no file behind a link that leaves it. */
  staysInside?: boolean;
  /** Decides on links instead. */
  mayRead?(file: string): boolean;
  onUnreadable?(folder: string, error: unknown): void;
}

export interface Entry {
  file: string;
  type: Dirent | Stats;
  isReadable: boolean;
}

/**
 * Each entry under `root` that is not entered, in the order of the paths: files, links and the folders that `filter`
 * skips. Ignored files are among them, since asking the filter about every file would take most of the time.
 */
export async function* walk(root: string, filter: IgnoreFilter, options: SearchOptions = {}): AsyncGenerator<Entry> {
  const mayRead = options.mayRead ?? ((file: string): boolean => !options.staysInside || isConfinedTo([root], file));
  const ahead: Entry[] = [];
  await enter(root);
  for (let entry = ahead.pop(); entry; entry = ahead.pop()) {
    if (entry.type.isDirectory() && !filter.skips(entry.file, true)) await enter(entry.file);
    else yield entry;
  }

  async function enter(folder: string): Promise<void> {
    const listing = await readdir(folder, { withFileTypes: true }).catch((error: unknown) =>
      options.onUnreadable?.(folder, error),
    );
    const prefix = path.join(folder, path.sep);
    for (const type of (listing ?? []).sort((a, b) => (a.name < b.name ? 1 : -1))) {
      const file = prefix + type.name;
      // Emacs keeps its locks as dangling links named after the file.
      if (type.isDirectory() || !type.name.startsWith(".#"))
        ahead.push({ file, type, isReadable: !type.isSymbolicLink() || mayRead(file) });
    }
  }
}

/** The templates that are not ignored, one by one, for a caller that stops at the first. */
export async function* findTemplates(root: string, options: SearchOptions = {}): AsyncGenerator<string> {
  const filter = new IgnoreFilter(root, options.staysInside);
  for await (const entry of walk(root, filter, options))
    if (isTemplate(entry, options) && !filter.skips(entry.file, false)) yield entry.file;
}

export function isTemplate({ file, type, isReadable }: Entry, { includesRust }: SearchOptions): boolean {
  if (isTemplatePath(file)) return !type.isDirectory() && !(isReadable && isColumnTypesFile(file));
  if (!includesRust || !isReadable || !isRustPath(file)) return false;
  try {
    return mentionsMacro(readRegularFile(file).toString("latin1"));
  } catch {
    return false;
  }
}
