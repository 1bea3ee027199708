// What the manifests say, read without cargo.
import { existsSync } from "node:fs";
import path from "node:path";
import { isInCargoHome } from "../files/cargo-home";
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

/** Whether cargo has fetched or vendored the package of `file`. To build it there would run its code and leave files. */
export function isDependency(file: string): boolean {
  const isVendored = (manifest: string): boolean =>
    existsSync(path.join(path.dirname(manifest), ".cargo-checksum.json"));
  return isInCargoHome(file) || manifestsAbove(file).some(isVendored);
}

/**
 * The folder in which to ask cargo about `file`: that of its workspace, by cargo's rules. The server needs it at each
 * save and keystroke, without a process. Nothing for a dependency.
 */
export function workspaceRootOf(file: string): string | undefined {
  if (isDependency(file)) return undefined;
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
