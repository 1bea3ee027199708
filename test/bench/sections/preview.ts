// What an open preview costs one who types, in a real VS Code: most of it is the editor's work, which no server shows.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseTemplate } from "../../../shared/src/syntax/parse-template";
import { blocksOf, comparisonsOf } from "../../../shared/src/syntax/walk";
import { applyEdits, sliceOf } from "../../../shared/src/text/span";
import type { Times } from "../../editor/bench";
import { buildSuite } from "../../editor/build-suite";
import { runExtensionTests } from "../../editor/driver";
import { needs } from "../../support/prerequisites";
import { goalRow, median, row } from "../report";
import type { Workload } from "../workload";

const HEAD = 'const KEY: &str = "key1000";\ncsv_template!("tiny.csv", { #each(name == "key1000") {} });\n';

export async function measure({ folder, template, table }: Workload) {
  const { skip } = needs("browser");
  if (skip) return row("typing with a preview open", `not measured: ${skip}`);
  const [comparison] = blocksOf(parseTemplate(template, "crate").calls[0]).flatMap(({ condition }) =>
    comparisonsOf(condition),
  );
  assert.ok(comparison, "the first call needs a condition");
  const condition = `${sliceOf(template, comparison.value.span)} != "key1000"`;
  const workspace = path.join(folder, "preview");
  const report = path.join(folder, "preview.json");
  mkdirSync(workspace);
  const files = {
    "table.csv": table,
    "tiny.csv": "name\nword\n",
    "typed.csvt": HEAD + applyEdits(template, [{ span: comparison.span, text: condition }]),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(workspace, name), text);

  const options = {
    workspace,
    settings: { "csvTemplate.generateOnSave": false, "csvTemplate.rust.analyzer": "off" },
    env: { BENCH_REPORT: report, BENCH_COMPLETION_OFFSET: String(HEAD.length + comparison.span.start) },
  };
  const entry = await buildSuite(path.join(__dirname, "../../editor/bench"));
  const { code, log } = await runExtensionTests(options, entry, AbortSignal.timeout(5 * 60_000));
  assert.equal(code, 0, log);
  const { closed, open }: Record<string, Times> = JSON.parse(readFileSync(report, "utf8"));
  goalRow(
    "in VS Code, key → completion with a preview, against without",
    median(open.completion),
    median(closed.completion),
    1.5,
  );
  goalRow(
    "in VS Code, key → preview, against key → diagnostics without one",
    median(open.preview),
    median(closed.diagnostics),
    3,
  );
}
