import path from "node:path";
import { ancestors, entryAt, realPath } from "./paths";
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

/** A crate that `cargo vendor` has copied. Cargo refuses to build it once one of its files has changed. */
export function isVendoredCrate(folder: string): boolean {
  return entryAt(path.join(folder, ".cargo-checksum.json")) !== undefined;
}

/** Why `file` must not be written, if it is vendored. Continues a sentence that begins with the file's name. */
export function vendoringOf(file: string): string | undefined {
  return ancestors(path.dirname(realPath(file))).some(isVendoredCrate)
    ? "belongs to a vendored crate, whose .cargo-checksum.json forbids changes"
    : undefined;
}
