import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { textOf } from "../../../shared/src/dialect/dialect";
import { standaloneIdentifier } from "../../../shared/src/dialect/identifiers";
import { isError } from "../../../shared/src/diagnostics/severity";
import { stringLiteral } from "../../../shared/src/rust/strings";
import { starterTemplate } from "../../../shared/src/starter";
import { pace } from "../files/pace";
import { templatePathsOf } from "../files/paths";
import type { Workspace } from "../lsp/workspace";

/** Writes a starter beside `table` and returns its path. Throws with the reason if it cannot. */
export async function createTemplate(workspace: Workspace, table: string): Promise<string> {
  const name = path.basename(table);
  const file = freeTemplatePath(table);
  // An empty call reads the table just as the finished template will.
  const { analysis } = await pace(workspace.project.check(file, `csv_template!(${stringLiteral(name)}, #each {});`));
  const read = analysis.calls[0]?.scope?.relation.table;
  if (!read) throw new Error(analysis.diagnostics.find(isError)?.message);
  const text = starterTemplate(read, name);
  if (text === undefined) throw new Error(`${name} has no column with cells to start from.`);
  await writeFile(file, text, { flag: "wx" });
  workspace.index.update(file);
  return file;
}

/** The name must do for a module, and neither the template nor its output may exist. */
function freeTemplatePath(table: string): string {
  const stem = textOf(standaloneIdentifier("ident", ["", ""], [path.parse(table).name], false)).replace(
    /^(?:r#|(?=(?:main|lib|build)$))(.*)/,
    "$1_table",
  );
  for (let count = 1; ; count++) {
    const output = path.join(path.dirname(table), `${stem}${count > 1 ? `_${count}` : ""}.rs`);
    if (![output, ...templatePathsOf(output)].some((file) => existsSync(file))) return templatePathsOf(output)[0]!;
  }
}
