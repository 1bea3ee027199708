// A template is hidden if git ignores it or it lies behind a link to a folder. It still counts if its output is
// compiled, or that output would go stale unseen. Such templates are found by name, and modules are read only for them.
import path from "node:path";
import { isColumnTypesFile } from "../files/column-types";
import type { Entry } from "../files/discover";
import { entriesOf } from "../files/listing";
import {
  ancestors,
  isInside,
  isRustPath,
  isTemplatePath,
  outputPathOf,
  realPath,
  templatePathsOf,
} from "../files/paths";
import { isRegularFile } from "../files/read";
import { isToolFolder, isVendoredCrate } from "../files/tool-folders";
import { ModuleTree } from "../rust/modules";
import { manifestOf } from "../rust/packages";
import { MANIFEST } from "../tools/manifest";

/** Of a hidden tree with more folders, it is cheaper to ask whether any module lies in it. */
const MAX_FOLDERS = 1000;

export class HiddenTemplates {
  /** By manifest. */
  private readonly packages = new Map<string, ModuleTree>();
  private readonly candidates = new Set<string>();
  /** Ignored folders and links that have not been looked into yet. */
  private readonly unlisted = new Set<string>();
  private readonly hugeFolders = new Set<string>();

  constructor(private readonly root: string) {
    const manifest = manifestOf(path.join(root, MANIFEST));
    if (manifest) this.packages.set(manifest, new ModuleTree(manifest));
  }

  /** Takes an entry that the walk neither enters nor takes for a template. */
  add({ file, type }: Entry): void {
    if (file.endsWith(path.sep + MANIFEST)) this.packages.set(file, new ModuleTree(file));
    else if (isTemplatePath(file) && !type.isDirectory()) this.candidates.add(file);
    else if (type.isDirectory() || type.isSymbolicLink()) this.unlisted.add(file);
  }

  /** After a file or folder has changed. */
  forget(changed: string): void {
    this.packages.delete(changed);
    const real = realPath(changed);
    for (const tree of this.packages.values()) tree.forget(real);
  }

  /** Those whose output is compiled, under the names by which the modules find them, unless they are among `visible`. */
  compiled(visible: ReadonlySet<string>): string[] {
    if (this.packages.size === 0) return [];
    for (const folder of this.unlisted) this.list(folder);
    this.unlisted.clear();
    if (this.candidates.size + this.hugeFolders.size === 0) return [];

    const seen = new Set([...visible].map(realPath));
    const isNew = (file: string): boolean =>
      isRegularFile(file) && !seen.has(realPath(file)) && !isColumnTypesFile(file);
    const compiled: string[] = [];
    for (const output of this.reached([...this.candidates].filter(isNew).map(outputPathOf))) {
      if (!isRustPath(output) || !isInside(this.root, output)) continue;
      for (const template of templatePathsOf(output).filter(isNew)) {
        compiled.push(template);
        seen.add(realPath(template));
      }
    }
    return compiled;
  }

  /** The modules that are among `outputs` or in a huge folder. It stops reading when no more can come. */
  private *reached(outputs: readonly string[]): Generator<string> {
    const missing = new Set(outputs.map(realPath));
    const huge = [...this.hugeFolders].flatMap((folder) => [folder + path.sep, realPath(folder) + path.sep]);
    const foldersAbove = new Set(outputs.flatMap(ancestors));
    const rankOf = (manifest: string): number => (foldersAbove.has(path.dirname(manifest)) ? manifest.length : 0);
    // The package nearest to an output is the likeliest to compile it.
    for (const [, tree] of [...this.packages].sort(([a], [b]) => rankOf(b) - rankOf(a))) {
      for (const { file, real } of tree.modules(outputs)) {
        if (missing.delete(real) || huge.some((start) => file.startsWith(start) || real.startsWith(start))) yield file;
        if (missing.size + huge.length === 0) return;
      }
    }
  }

  /** Gathers the candidates under `top`, through links too. */
  private list(top: string): void {
    const realRoot = realPath(this.root);
    const seen = new Set([realRoot]);
    const folders = [top];
    for (const folder of folders) {
      const real = realPath(folder);
      // What a link leads to inside the root is found under its own name.
      const leadsInside = isInside(realRoot, real) && real !== path.join(realRoot, path.relative(this.root, folder));
      if (seen.has(real) || leadsInside || isToolFolder(folder) || isVendoredCrate(folder)) continue;
      seen.add(real);
      if (seen.size > MAX_FOLDERS) return void this.hugeFolders.add(top);
      for (const entry of entriesOf(folder)) {
        if (!entry.isDirectory() && isTemplatePath(entry.name)) this.candidates.add(path.join(folder, entry.name));
        else if (entry.isDirectory() || entry.isSymbolicLink()) folders.push(path.join(folder, entry.name));
      }
    }
  }
}
