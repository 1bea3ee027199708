import assert from "node:assert/strict";
import { test } from "node:test";
import * as library from "../../shared/src/library";
import { call, PLANETS } from "./fixture";

const { expand } = library;
const readTable = () => PLANETS;

test("the library exports one function", () => {
  assert.deepEqual(Object.keys(library), ["expand"]);
});

test("the source map leads from each piece to its template span and its cell or row", () => {
  const source = `// 🦀\n${call("#each(moons == 2) { const #CONST({name}): u8 = #({moons}); }")}`;
  const { text, sourceMap } = expand(source, { readTable });
  const pieces = sourceMap.map(({ output, template, table }) => [
    text.slice(output.start, output.end),
    source.slice(template.start, template.end),
    table && `${table.file}:${table.line}:${table.column}`,
  ]);
  assert.deepEqual(pieces, [
    ["// 🦀\n", "// 🦀\n", undefined],
    ["const", "const", "t.csv:4:1"],
    ["MARS", "#CONST({name})", "t.csv:4:1"],
    [": u8 =", ": u8 =", "t.csv:4:1"],
    ["2", "#({moons})", "t.csv:4:12"],
    [";", ";", "t.csv:4:1"],
  ]);
});

test("an error gives diagnostics and no text", () => {
  const { text, diagnostics } = expand(call("#each {\n #({nme}) }"), { readTable, file: "a.csvt" });
  assert.equal(text, undefined);
  assert.deepEqual(diagnostics, [
    {
      file: "a.csvt",
      line: 2,
      column: 5,
      endLine: 2,
      endColumn: 8,
      severity: "error",
      code: "unknown-column",
      message: "There is no column `nme`. Did you mean `name`?",
      related: [{ file: "t.csv", line: 1, column: 1, message: "the table's header" }],
    },
  ]);
});

test("a table is asked for once, and a reader that throws gives a diagnostic", () => {
  let reads = 0;
  const failing = () => {
    reads++;
    throw new Error("no disk");
  };
  const { diagnostics } = expand(call("{}").repeat(2), { readTable: failing });
  assert.equal(reads, 1);
  assert.deepEqual(
    diagnostics.map(({ message }) => message),
    Array(2).fill('"t.csv" cannot be read: no disk.'),
  );
});

test("dialect and limits can be chosen", () => {
  const source = call("#rows { #({name}) }");
  const firstCode = (options) => expand(source, { readTable, ...options }).diagnostics[0]?.code;
  assert.equal(firstCode({}), undefined);
  assert.equal(firstCode({ dialect: "crate" }), "standalone-rows");
  assert.equal(firstCode({ limits: { tableMegabytes: 0.00001 } }), "limit");
  assert.equal(firstCode({ limits: { outputMegabytes: 0.00001 } }), "limit");
});

test("wrong use throws", () => {
  assert.throws(() => expand("", {}), /readTable/);
  assert.throws(() => expand(call("{}"), { readTable: async () => "" }), /not a promise/);
});

test("a glob is listed by the caller, and each token leads to its own table", () => {
  const tables = { "b.csv": "k\n2\n", "a.csv": "k\n1\n", "names.csv": "k,name\n2,two three\n1,one\n" };
  const source =
    'csv_template!(glob("?.csv"), join(n = "names.csv", k == n.k), #rows { #({k}) #items(w in n.name.split(" ")) { #({w}) } });';
  const options = { readTable: (path) => tables[path] };
  const { text, sourceMap } = expand(source, { ...options, listTables: () => ["b.csv", "a.csv"] });
  assert.deepEqual(
    sourceMap.map(
      ({ output, table }) => `${text.slice(output.start, output.end)} ${table.file}:${table.line}:${table.column}`,
    ),
    ["1 a.csv:2:1", "one names.csv:3:3", "2 b.csv:2:1", "two names.csv:2:3", "three names.csv:2:3"],
  );
  assert.match(expand(source, options).diagnostics[0].message, /Pass `listTables`/);
});
