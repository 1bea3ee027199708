// What the path of a missing table may have meant.
import path from "node:path";
import { nearest } from "../../../../shared/src/toolkit";
import { IgnoreFilter } from "./ignore-filter";
import { entriesOf } from "./listing";
import { ancestors, entryAt, findUp, hasTableExtension, isInside, withSlashes } from "./paths";
import { isRegularFile } from "./read";

/** The search runs at each key while a path is typed. */
const MAX_FOLDERS = 1000;

/** The usual causes, the likeliest first: a path from the crate's root, a table that has moved, a misspelt name. */
export function meantPath(base: string, typed: string, mayRead: (file: string) => boolean): string | undefined {
  const table = path.resolve(base, typed);
  const isThere = (file: string): boolean => mayRead(file) && isRegularFile(file);
  const manifest = findUp(base, "Cargo.toml");
  const fromManifest = manifest && path.resolve(path.dirname(manifest), typed);
  const elsewhere =
    fromManifest && isThere(fromManifest)
      ? fromManifest
      : namesakeOf(table, base, topOf(base, typed, mayRead), isThere);
  if (elsewhere) return withSlashes(path.relative(base, elsewhere));

  const siblings = entriesOf(path.dirname(table))
    .map(({ name }) => name)
    .filter(hasTableExtension);
  const stemOf = (name: string): string => path.parse(name).name;
  const stem = nearest(stemOf(table), siblings.map(stemOf));
  return stem && typed.slice(0, -path.basename(table).length) + siblings.find((name) => stemOf(name) === stem);
}

/** The project around `base`: its checkout, else its outermost Cargo package, else as far up as the path itself goes. */
function topOf(base: string, typed: string, mayRead: (file: string) => boolean): string {
  const folders = ancestors(base).filter((folder) => folder === base || mayRead(folder));
  const holding = (name: string): string[] => folders.filter((folder) => entryAt(path.join(folder, name)));
  const reach = path.isAbsolute(typed) ? base : folders.find((folder) => isInside(folder, path.resolve(base, typed)));
  return holding(".git")[0] ?? holding("Cargo.toml").at(-1) ?? reach ?? base;
}

/** The file with the name of `table` that is the fewest folders away from `base`. */
function namesakeOf(table: string, base: string, top: string, isThere: (file: string) => boolean): string | undefined {
  const name = path.basename(table);
  const filter = new IgnoreFilter(top, true);
  const folders = new Set([base]);
  // A set's iterator also visits what is added while it runs.
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const file = path.join(folder, entry.name);
      if (entry.name === name && isThere(file)) return file;
      if (entry.isDirectory() && folders.size < MAX_FOLDERS && !filter.skips(file, true)) folders.add(file);
    }
    if (folder.length > top.length) folders.add(path.dirname(folder));
  }
  return undefined;
}
