// What the manifests say, read without cargo.
import { existsSync } from "node:fs";
import path from "node:path";
import { entriesOf } from "../files/listing";
import { ancestors, isInside } from "../files/paths";
import { declaredRoots, MANIFEST, readManifest, TARGET_FOLDERS } from "../tools/manifest";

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
    const { package: own, workspace } = readManifest(manifest);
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
  const toml = readManifest(manifest);
  const found = TARGET_FOLDERS.flatMap((targets) =>
    entriesOf(path.join(folder, targets)).map(({ name }) =>
      path.join(targets, name, name.endsWith(".rs") ? "" : "main.rs"),
    ),
  );
  const [library = "src/lib.rs"] = declaredRoots({ lib: toml.lib });
  const script = toml.package?.build === undefined ? ["build.rs"] : [];
  const roots = [library, "src/main.rs", ...declaredRoots(toml), ...found, ...script];
  return [...new Set(roots.map((root) => path.resolve(folder, root)))];
}
