// Chooses the place and the name of a new template for a table, and writes it.
import { existsSync } from "node:fs";
import path from "node:path";
import { moduleNameOf, probeFor } from "../../../../shared/src/engine";
import { applyEdits } from "../../../../shared/src/toolkit";
import { walk } from "../files/discover";
import { IgnoreFilter } from "../files/ignore-filter";
import { pace } from "../files/pace";
import { ancestors, isInside, templatePathsOf, withSlashes } from "../files/paths";
import type { Project } from "../files/project";
import { createFile } from "../files/write";
import { formatText } from "../format/format-text";
import { MANIFEST } from "../tools/manifest";
import { manifestOf } from "./packages";

/**
 * The folders in which a template for `table` would be compiled: one if the table lies in a crate, else the `src` of
 * each crate in `roots`. Without any crate, that of the table.
 */
export async function foldersForTemplate(table: string, roots: readonly string[]): Promise<string[]> {
  const nearest = manifestOf(table);
  const own = nearest && sourcesOf(nearest);
  if (own) return [ancestors(path.dirname(table)).find((folder) => isInside(own, folder) && isModule(folder)) ?? own];
  const folders: string[] = [];
  for (const root of nearest ? [path.dirname(nearest)] : roots) {
    const filter = new IgnoreFilter(root);
    for await (const { file } of walk(root, filter)) {
      const sources = path.basename(file) === MANIFEST && !filter.skips(file, false) && sourcesOf(file);
      if (sources && !folders.includes(sources)) folders.push(sources);
    }
  }
  return folders.length > 0 ? folders : [path.dirname(table)];
}

/** Writes a starter for `table` into `folder` and returns its path. Throws with the reason if it cannot. */
export async function createTemplate(project: Project, table: string, folder: string): Promise<string> {
  const file = freeTemplatePath(table, folder);
  const { template } = await pace(project.check(file, probeFor(withSlashes(path.relative(folder, table)))));
  if (template.error) throw new Error(template.error.message);
  const text = template.starter();
  if (text === undefined) throw new Error(`${path.basename(table)} has no column with cells to start from.`);
  const edits = project.isTrusted() ? (await formatText(file, text)).edits : [];
  await createFile(file, applyEdits(text, edits));
  return file;
}

/** The manifest of a workspace may have no crate of its own. */
function sourcesOf(manifest: string): string | undefined {
  const folder = path.join(path.dirname(manifest), "src");
  return existsSync(folder) ? folder : undefined;
}

function isModule(folder: string): boolean {
  return existsSync(path.join(folder, "mod.rs")) || existsSync(`${folder}.rs`);
}

/** The name must do for a module that does not exist yet, in any form. */
function freeTemplatePath(table: string, folder: string): string {
  const stem = moduleNameOf(path.parse(table).name);
  for (let count = 1; ; count++) {
    const module = path.join(folder, `${stem}${count > 1 ? `_${count}` : ""}`);
    const templates = templatePathsOf(`${module}.rs`);
    if (!isModule(module) && !templates.some((file) => existsSync(file))) return templates[0]!;
  }
}
