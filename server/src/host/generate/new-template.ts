import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { moduleNameOf, probeFor } from "../../../../shared/src/engine";
import { pace } from "../files/pace";
import { templatePathsOf } from "../files/paths";
import type { Project } from "../files/project";

/** Writes a starter beside `table` and returns its path. Throws with the reason if it cannot. */
export async function createTemplate(project: Project, table: string): Promise<string> {
  const name = path.basename(table);
  const file = freeTemplatePath(table);
  const { template } = await pace(project.check(file, probeFor(name)));
  if (template.error) throw new Error(template.error.message);
  const text = template.starter();
  if (text === undefined) throw new Error(`${name} has no column with cells to start from.`);
  await writeFile(file, text, { flag: "wx" });
  return file;
}

/** The name must do for a module, and neither the template nor its output may exist. */
function freeTemplatePath(table: string): string {
  const stem = moduleNameOf(path.parse(table).name);
  for (let count = 1; ; count++) {
    const output = path.join(path.dirname(table), `${stem}${count > 1 ? `_${count}` : ""}.rs`);
    if (![output, ...templatePathsOf(output)].some((file) => existsSync(file))) return templatePathsOf(output)[0]!;
  }
}
