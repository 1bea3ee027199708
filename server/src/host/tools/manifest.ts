// What cargo would make of a folder, read from the manifests: asking cargo takes longer than generating.
import { existsSync } from "node:fs";
import path from "node:path";
import { parse } from "smol-toml";
import { entriesOf } from "../files/listing";
import { ancestors, isInside } from "../files/paths";
import { readTextIfPossible } from "../files/read";

export const MANIFEST = "Cargo.toml";
/** Each holds crate roots: its `.rs` files, and the `main.rs` of its subfolders. */
export const TARGET_FOLDERS = ["src/bin", "tests", "examples", "benches"];

interface Target {
  name?: unknown;
  path?: unknown;
  edition?: unknown;
}

interface Manifest extends Partial<Record<"lib" | "bin" | "test" | "example" | "bench", Target | Target[]>> {
  package?: { name?: unknown; edition?: unknown; workspace?: unknown; build?: unknown };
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
  const root = rootFolderOf(folder, own.folder, own.manifest);
  const edition = targetIn(root, own.folder, own.manifest)?.edition ?? editionOf(own.folder, own.manifest);
  return { folder: root, edition };
}

/** A broken one is left for cargo or rustfmt to report. */
export function parseToml(text: string | undefined): Record<string, unknown> {
  try {
    // TOML's integers have 64 bits.
    return text === undefined ? {} : parse(text, { integersAsBigInt: "asNeeded" });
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

/** The table of the target whose root is in `folder`, the library first. None where one of several roots may be meant. */
function targetIn(folder: string, home: string, manifest: Manifest): Target | undefined {
  const isRoot = (file: string): boolean => path.dirname(path.resolve(home, file)) === folder;
  const [library] = [manifest.lib ?? (existsSync(path.join(home, "src/lib.rs")) ? {} : [])].flat();
  if (library && isRoot(String(library.path ?? "src/lib.rs"))) return library;
  const isShared = TARGET_FOLDERS.some((name) => path.join(home, name) === folder);
  if (isShared && entriesOf(folder).filter(({ name }) => name.endsWith(".rs")).length > 1) return undefined;
  const tables = [manifest.bin, manifest.test, manifest.example, manifest.bench];
  return tables.flatMap((targets, index) =>
    [targets ?? []].flat().filter(({ name, path: given }) => {
      const stem = path.join(TARGET_FOLDERS[index]!, String(name));
      const usual =
        index === 0 && name === manifest.package!.name ? ["src/main.rs"] : [`${stem}.rs`, `${stem}/main.rs`];
      return (typeof given === "string" ? [given] : usual).some(isRoot);
    }),
  )[0];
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
