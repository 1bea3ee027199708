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
  /** Hears of each file beside those that are wanted, ignored or not. */
  onOther?(file: string): unknown;
  onUnreadable?(folder: string, error: unknown): void;
}

/** The templates under `root`, in the order of their paths. */
export async function* findTemplates(root: string, options: SearchOptions = {}): AsyncGenerator<string> {
  const isCandidate = (file: string): boolean => isTemplatePath(file) || (!!options.includesRust && isRustPath(file));
  for await (const { file, isReadable } of findFiles(root, isCandidate, options)) {
    if (isTemplatePath(file) ? !(isReadable && isColumnTypesFile(file)) : isReadable && isRustTemplate(file))
      yield file;
  }
}

export interface Found {
  file: string;
  isLink: boolean;
  isReadable: boolean;
}

/** The files under `root` that are wanted and not ignored. Links to folders are not followed. */
export async function* findFiles(
  root: string,
  isWanted: (file: string) => boolean,
  options: SearchOptions,
): AsyncGenerator<Found> {
  const filter = new IgnoreFilter(root, options.staysInside);
  const mayRead = options.mayRead ?? ((file: string): boolean => !options.staysInside || isConfinedTo([root], file));
  yield* search(root);

  async function* search(folder: string): AsyncGenerator<Found> {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) =>
      options.onUnreadable?.(folder, error),
    );
    for (const entry of (entries ?? []).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const file = path.join(folder, entry.name);
      const isFolder = entry.isDirectory();
      // Emacs keeps its locks as dangling links named after the file.
      const isCandidate = isFolder || (!entry.name.startsWith(".#") && isWanted(file));
      if (!isCandidate) options.onOther?.(file);
      if (!isCandidate || filter.skips(file, isFolder)) continue;
      const isLink = entry.isSymbolicLink();
      if (isFolder) yield* search(file);
      else yield { file, isLink, isReadable: !isLink || mayRead(file) };
    }
  }
}

function isRustTemplate(file: string): boolean {
  try {
    return mentionsMacro(readRegularFile(file).toString("latin1"));
  } catch {
    return false;
  }
}
