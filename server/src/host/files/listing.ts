import { type Dirent, readdirSync } from "node:fs";
import { hasTableExtension } from "./paths";

/** In the order of their names. None if the folder cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  return readFolder(folder) ?? [];
}

/** What a path to a table can go on with: the tables in `folder`, and then the folders. */
export function listFolder(folder: string): { name: string; isFolder: boolean }[] {
  const found = readFolder(folder);
  if (!found) return [];
  const entries = found
    .filter(({ name }) => !name.startsWith("."))
    .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
  return [
    ...entries.filter(({ name, isFolder }) => !isFolder && hasTableExtension(name)),
    ...entries.filter(({ isFolder }) => isFolder),
    { name: "..", isFolder: true },
  ];
}

function readFolder(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return undefined;
  }
}
