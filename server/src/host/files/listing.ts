import { readdirSync } from "node:fs";
import { hasTableExtension } from "./paths";

/** What a path to a table can go on with: the tables in `folder`, and then the folders. */
export function listFolder(folder: string): { name: string; isFolder: boolean }[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith("."))
      .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
    return [
      ...entries.filter(({ name, isFolder }) => !isFolder && hasTableExtension(name)),
      ...entries.filter(({ isFolder }) => isFolder),
      { name: "..", isFolder: true },
    ];
  } catch {
    return [];
  }
}
