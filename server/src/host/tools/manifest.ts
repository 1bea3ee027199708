// What cargo would make of a folder, read from the manifests: asking cargo takes longer than generating.
import { existsSync } from "node:fs";
import path from "node:path";
import { parse } from "smol-toml";
import { ancestors, isInside } from "../files/paths";
import { readTextIfPossible } from "../files/read";

export const MANIFEST = "Cargo.toml";
/** Each holds crate roots: its `.rs` files, and the `main.rs` of its subfolders. */
export const TARGET_FOLDERS = ["src/bin", "tests", "examples", "benches"];

interface Target {
  path?: unknown;
}

interface Manifest extends Partial<Record<"lib" | "bin" | "test" | "example" | "bench", Target | Target[]>> {
  package?: { edition?: unknown; workspace?: unknown; build?: unknown };
  workspace?: { package?: { edition?: unknown }; members?: unknown; exclude?: unknown };
}

export interface Crate {
  /** The folder of its root file, such as `src/lib.rs`. */
  folder: string;
  edition: unknown;
}

/** The crate that the files in `folder` most likely belong to. Nothing outside a package. */
export function crateAround(folder: string): Crate | undefined {
  const own = manifestAbove(folder, "package");
  if (!own) return undefined;
  return { folder: rootFolderOf(folder, own.folder, own.manifest), edition: editionOf(own.folder, own.manifest) };
}

/** A broken one is left for cargo or rustfmt to report. */
export function parseToml(text: string | undefined): Record<string, unknown> {
  try {
    return text === undefined ? {} : parse(text);
  } catch {
    return {};
  }
}

export function readManifest(file: string): Manifest {
  return existsSync(file) ? parseToml(readTextIfPossible(file)) : {};
}

/** The crate roots that a manifest names by `path`, its library first. */
export function declaredRoots(manifest: Manifest): string[] {
  const targets = [manifest.lib, manifest.bin, manifest.test, manifest.example, manifest.bench].flat();
  return [...targets.map((target) => target?.path), manifest.package?.build].filter((file) => typeof file === "string");
}

function manifestAbove(start: string, table: keyof Manifest): { folder: string; manifest: Manifest } | undefined {
  for (const folder of ancestors(start)) {
    const manifest = readManifest(path.join(folder, MANIFEST));
    if (manifest[table]) return { folder, manifest };
  }
  return undefined;
}

function editionOf(folder: string, manifest: Manifest): unknown {
  const { edition = "2015", workspace } = manifest.package!;
  if (typeof edition !== "object") return edition;
  const start = path.resolve(folder, typeof workspace === "string" ? workspace : ".");
  return manifestAbove(start, "workspace")?.manifest.workspace?.package?.edition;
}

/** The nearest folder with a crate root. What lies outside them all is taken for a `#[path]` module of the main one. */
function rootFolderOf(folder: string, home: string, manifest: Manifest): string {
  const declared = declaredRoots(manifest).map((file) => path.dirname(path.resolve(home, file)));
  const targetFolders = TARGET_FOLDERS.map((name) => path.join(home, name));
  const source = path.join(home, "src");
  const holds = (candidate: string, stem: string): boolean =>
    ["rs", "csvt", "rs.csvt"].some((extension) => existsSync(path.join(candidate, `${stem}.${extension}`)));
  const hasMainCrate = holds(source, "lib") || holds(source, "main");
  const isRoot = (candidate: string): boolean =>
    declared.includes(candidate) ||
    targetFolders.includes(candidate) ||
    (candidate === source && hasMainCrate) ||
    (targetFolders.includes(path.dirname(candidate)) && holds(candidate, "main"));
  const nearest = ancestors(folder).find((candidate) => isInside(home, candidate) && isRoot(candidate));
  if (nearest !== undefined || folder === home) return nearest ?? home;
  return hasMainCrate ? source : (declared.find((candidate) => existsSync(candidate)) ?? folder);
}
