// What the manifests say, read without cargo.
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { ancestors, isInside } from "../files/paths";
import { readTextIfPossible } from "../files/read";
import { parseToml } from "../tools/manifest";

export const MANIFEST = "Cargo.toml";
const TARGET_FOLDERS = { bin: "src/bin", test: "tests", example: "examples", bench: "benches" } as const;

type Target = { path?: unknown } | undefined;
type Manifest = {
  lib?: Target;
  package?: { build?: unknown; workspace?: unknown };
  workspace?: { members?: unknown; exclude?: unknown };
} & Partial<Record<keyof typeof TARGET_FOLDERS, Target[]>>;

/** The nearest manifest above `file`. */
export function manifestOf(file: string): string | undefined {
  return manifestsAbove(file)[0];
}

export function manifestsAbove(file: string): string[] {
  return ancestors(path.dirname(file))
    .map((folder) => path.join(folder, MANIFEST))
    .filter((manifest) => existsSync(manifest));
}

/** The folder of the Cargo workspace that `file` is in, by cargo's rules. Asking cargo would cost a process each time. */
export function workspaceRootOf(file: string): string | undefined {
  const manifests = manifestsAbove(file);
  for (const manifest of manifests) {
    const folder = path.dirname(manifest);
    const { package: own, workspace } = read(manifest);
    const holds = (paths: unknown): boolean =>
      Array.isArray(paths) && paths.some((entry) => isInside(path.resolve(folder, String(entry)), manifests[0]!));
    if (workspace && (holds(workspace.members) || !holds(workspace.exclude))) return folder;
    if (typeof own?.workspace === "string") return path.resolve(folder, own.workspace);
  }
  return manifests[0] && path.dirname(manifests[0]);
}

/** The files at which the crates of a package start, its library first. Some may not exist. */
export function crateRootsOf(manifest: string): string[] {
  const folder = path.dirname(manifest);
  const toml = read(manifest);
  const kinds = Object.keys(TARGET_FOLDERS) as (keyof typeof TARGET_FOLDERS)[];
  const named = kinds.flatMap((kind) => (Array.isArray(toml[kind]) ? toml[kind].map((target) => target?.path) : []));
  const found = Object.values(TARGET_FOLDERS).flatMap((targets) =>
    namesIn(path.join(folder, targets)).map((name) => path.join(targets, name, name.endsWith(".rs") ? "" : "main.rs")),
  );
  return [toml.lib?.path ?? "src/lib.rs", "src/main.rs", ...named, ...found, toml.package?.build ?? "build.rs"]
    .filter((root) => typeof root === "string")
    .map((root) => path.resolve(folder, root));
}

function read(manifest: string): Manifest {
  return parseToml(readTextIfPossible(manifest));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
