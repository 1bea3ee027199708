import path from "node:path";
import { entryAt } from "./paths";
import { readTextIfPossible } from "./read";

/** A folder that git, npm or cargo fills. */
export function isToolFolder(folder: string): boolean {
  const name = path.basename(folder);
  if (name === ".git" || name === "node_modules") return true;
  const tag = path.join(folder, "CACHEDIR.TAG");
  if (entryAt(tag)?.isFile() && readTextIfPossible(tag, 1)?.includes("cargo")) return true;
  // cargo leaves no tag in a folder that another program has made for it.
  const hasManifest = (place: string): boolean => entryAt(path.join(place, "Cargo.toml")) !== undefined;
  return name === "target" && hasManifest(path.dirname(folder)) && !hasManifest(folder);
}
