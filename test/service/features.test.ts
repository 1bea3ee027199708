import assert from "node:assert/strict";
import { test } from "node:test";
import { diagnosticsOnCells } from "../../server/src/service/cell-diagnostics";
import { codeActions } from "../../server/src/service/code-actions";
import { complete } from "../../server/src/service/completion";
import { hover } from "../../server/src/service/hover";
import { definitions, nameAt, references } from "../../server/src/service/navigation";
import { originOf, previewOf } from "../../server/src/service/preview";
import { rename } from "../../server/src/service/rename";
import { hoverInTable } from "../../server/src/service/table-hover";
import { ABILITIES, described, editor } from "./fixture";

const TABLE = "name,moons\nEarth,1\nMars,2\n";
const call = (body) => `csv_template!("t.csv", { #each { ${body} } });`;
const inTemplate = (body, table = TABLE) => editor({ "t.csv": table, "a.csvt": call(body) });

test("hover shows what each cell becomes", () => {
  const { template, offset } = inTemplate("#CO$0NST({name})");
  assert.match(hover(template, offset, ABILITIES).contents.value, /"Earth" → EARTH\n"Mars" +→ MARS/);
});

test("hover on a row shows its code", () => {
  const { snapshot, position } = editor({ "t.csv": TABLE.replace("Mars", "Ma$0rs"), "a.csvt": call("#Type({name}),") });
  assert.equal(
    hoverInTable(snapshot, "t.csv", position, ABILITIES).contents.value,
    "In a.csvt, this row gives:\n\nMars,",
  );
});

test("completion offers the columns", () => {
  const { template, offset, files } = inTemplate("#({$0})");
  assert.deepEqual(
    complete(template, offset, "{", files, ABILITIES).items.map(({ label }) => label),
    ["name", "moons"],
  );
});

test("a column leads to its header", () => {
  const { template, offset, files } = inTemplate("#({moo$0ns})");
  assert.deepEqual(definitions(template, offset, files).map(described), ["t.csv:1 moons"]);
});

test("references and rename reach every template of the snapshot", () => {
  const sources = { "t.csv": TABLE, "a.csvt": call("#({moo$0ns})"), "b.rs": call('#("{moons}")') };
  const { snapshot, file, position, files, edited } = editor(sources);
  const name = nameAt(snapshot, file, position);
  assert.deepEqual(references(snapshot, name, true).map(described), [
    "t.csv:1 moons",
    "a.csvt:1 moons",
    "b.rs:1 moons",
  ]);
  assert.deepEqual(edited(rename(snapshot, name, "count", files).edits), {
    "t.csv": TABLE.replace("moons", "count"),
    "a.csvt": call("#({count})"),
    "b.rs": call('#("{count}")'),
  });
  assert.match(rename(snapshot, name, "two words", files).obstacle, /^b\.rs could not use/);
});

test("a quick fix edits the template", () => {
  const { template, position } = inTemplate("#({moo$0n})");
  const [action] = codeActions(template, { start: position, end: position }, undefined, ABILITIES);
  assert.deepEqual(
    action.edits.map(({ text }) => text),
    ["moons"],
  );
});

test("a diagnostic stands on its cell too", () => {
  const [{ file, lines, diagnostic }] = diagnosticsOnCells(
    inTemplate("#({moons}_u8)", `${TABLE}Saturn,274\n`).template,
  );
  assert.equal(described({ file, lines, span: diagnostic.span }), "t.csv:4 274");
});

test("a token of the preview leads to its cell", () => {
  const { template } = inTemplate("#Type({name})");
  const { lines } = previewOf(template);
  assert.equal(described(originOf(template, lines.positionAt(lines.text.indexOf("Mars"))).cell), "t.csv:3 Mars");
});
