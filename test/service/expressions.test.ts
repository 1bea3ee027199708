import assert from "node:assert/strict";
import { test } from "node:test";
import { diagnosticsOnCells } from "../../server/src/service/cell-diagnostics";
import { complete } from "../../server/src/service/completion";
import { hover } from "../../server/src/service/hover";
import { definitions, nameAt, references } from "../../server/src/service/navigation";
import { rename } from "../../server/src/service/rename";
import { expand } from "../../shared/src/library";
import { tokens } from "../engine/fixture";
import { ABILITIES, described, editor } from "./fixture";

const TABLES = { "t.csv": "name,addr,bit\nctrl,16,0\nstatus,20,3\n", "r.csv": "id,label\n0,low\n3,high\n" };
const NAMED = 'csv_table!(bits = "r.csv", compute(mask = 1 << id));\n';
const whole = (rest) => (rest.startsWith("csv_") ? rest : `csv_template!("t.csv", ${rest});`);
const at = (rest) => editor({ ...TABLES, "a.csvt": whole(rest) });

function offered(rest, trigger?) {
  const { template, offset, files } = at(rest);
  return (complete(template, offset, trigger, files, ABILITIES)?.items ?? []).map(({ label }) => label);
}

function hovered(rest) {
  const { template, offset } = at(rest);
  return hover(template, offset, ABILITIES).contents.value;
}

function renamed(rest, newName) {
  const { snapshot, file, position, files, edited } = at(rest);
  const result = rename(snapshot, nameAt(snapshot, file, position), newName, files);
  return result.obstacle ?? edited(result.edits)["a.csvt"];
}

test("columns are offered wherever an operand can stand", () => {
  const values = [
    "addr + $0",
    "1 << $0",
    "-$0",
    "(addr * ($0))",
    "if $0",
    "if bit == 0 { $0 }",
    "if bit == 0 { 1 } else { $0 }",
    "[name, $0]",
    "(0..$0).len()",
    'format!("{$0}")',
    'format!("{}", $0)',
    "first($0)",
  ];
  const others = [
    "#rows { #if($0) {} }",
    "#each group_by($0) {}",
    "order_by($0), {}",
    "assert($0), {}",
    'assert(bit > 0, "{$0}"), {}',
    '#rows { #comment("{$0}") }',
  ];
  for (const rest of [...values.map((value) => `#rows { #({${value}}) }`), ...others])
    assert.deepEqual(offered(rest), ["name", "addr", "bit"], rest);
  for (const body of ["$0", "i + $0", 'format!("{$0}")'])
    assert.deepEqual(offered(`#rows { #({(0..bit).map(|i| ${body}).len()}) }`), ["i", "name", "addr", "bit"], body);
});

test("methods are offered by the kind of their value, and keywords once they are begun", () => {
  assert.deepEqual(offered("#rows { #({(0..bit).$0}) }", "."), [
    "contains",
    "len",
    "nth",
    "first",
    "last",
    "join",
    "map",
    "filter",
  ]);
  assert.ok(offered("#rows { #({(addr / 2).$0}) }", ".").includes("floor"));
  assert.ok(offered("#rows { #({name.chars().map(|c| c.$0)}) }", ".").includes("to_uppercase"));
  assert.ok(offered("#rows { #({fo$0}) }").includes("format!"));
  assert.ok(offered("compute(a = fill$0), {}").includes("fill_down"));
  assert.ok(!offered("#rows { #({fill$0}) }").includes("fill_down"));
  assert.deepEqual(offered("#each $0 {}"), ["in_file_order", "order_by", "group_by"]);
  assert.deepEqual(offered("order_by(bit $0), {}"), ["desc"]);
  assert.deepEqual(offered("unique_by(bit $0), {}"), []);
  assert.deepEqual(offered("#rows { #if(bit == 0) {} #else #$0 }", "#"), ["#find", "#if"]);
});

test("a named table is offered as a source, and its columns after that", () => {
  assert.deepEqual(offered(`${NAMED}csv_template!($0)`), ["bits"]);
  assert.deepEqual(offered(`${NAMED}csv_template!(bits, #rows { #({$0}) })`), ["mask", "id", "label"]);
  assert.deepEqual(offered(`${NAMED}csv_template!("t.csv", join(b = bits, bit == b.id), #rows { #({b.$0}) })`, "."), [
    "mask",
    "id",
    "label",
  ]);
  assert.deepEqual(offered('csv_table!(t = "t.csv", filter($0));'), ["name", "addr", "bit"]);
});

test("hover shows cell → result on each part of an expression", () => {
  assert.match(hovered("#rows { #({addr $0+ 4}) }"), /exact sum[^]*"16" → "20"\n"20" → "24"/);
  assert.match(hovered("#rows { #({addr$0:#x}) }"), /format![^]*"16" → "0x10"/);
  assert.match(hovered("#rows { #({ad$0dr:#x}) }"), /Column "addr"[^]*"16" → 0x10/);
  assert.match(hovered('#rows { #({i$0f bit > 0 { "a" } else { "b" }}) }'), /"0" → "b"\n"3" → "a"/);
  assert.match(hovered("#rows { #({(0..bit).m$0ap(|i| i * 2).len()}) }"), /"3" → \[0, 2, 4\]/);
  assert.match(hovered("#rows { #({(0..bit).map(|i| i $0* 2).len()}) }"), /"2" → "4"/);
  assert.match(hovered("#rows { #({addr $0/ 3:.1}) }"), /"16" → 16\/3/);
  assert.match(hovered("compute(a = prev$0ious(name)), {}"), /row above/);
  assert.match(hovered("#rows { #i$0f(bit > 0) { a } }"), /Holds for 1 of 2 groups[^]*sees all rows/);
  assert.match(hovered("order$0_by(bit), {}"), /2 rows → 2 rows[^]*Sort the rows/);
  assert.match(hovered(`${NAMED}csv_template!(bi$0ts, {})`), /Named table: 2 rows, 3 columns[^]*"mask"/);
});

test("rename reaches every form", () => {
  const uses = (name) =>
    `assert(${name} > 0, "{${name}:x}"), #each group_by(${name}) { #if(${name} > 16) { #({1 << ${name}:#x}) #comment("{${name}:>4}") } #({[${name}].map(|x| format!("{x}{${name}}")).first()}) }`;
  assert.equal(renamed(uses("addr").replace("addr", "ad$0dr"), "base"), whole(uses("base")));
  const closure = (name) => `#rows { #({(0..bit).map(|${name}| format!("{${name}}{}", ${name} + bit)).len() + bit}) }`;
  assert.equal(renamed(closure("i").replace("|i", "|$0i"), "step"), whole(closure("step")));
  assert.equal(
    renamed("#rows { #({ad$0dr + 1}) #({addr * addr:x}) }", "Base Address"),
    whole('#rows { #({{"Base Address"} + 1}) #({{"Base Address"} * {"Base Address"}:x}) }'),
  );
  assert.equal(
    renamed("#rows { #({[1].map(|bit| bit).len() + b$0it}) }", "n"),
    whole("#rows { #({[1].map(|bit| bit).len() + n}) }"),
  );
});

test("a named table and its columns are renamed and found in all calls", () => {
  const text = (table, mask) =>
    `csv_table!(${table} = "r.csv", compute(${mask} = 1 << id));\ncsv_template!(${table}, #rows { #({${mask}}) });\ncsv_template!("t.csv", join(b = ${table}, bit == b.id), #rows { #("{b.${mask}}") });`;
  const marked = (word) => text("bits", "mask").replace(word, word.replace(/.$/, "$$0$&"));
  assert.equal(renamed(marked("b = bits"), "flags"), text("flags", "mask"));
  assert.equal(renamed(marked("b.mask"), "flag"), text("bits", "flag"));
  assert.match(renamed(marked("(mask"), "label"), /taken/);
  const { snapshot, file, position, template, offset, files } = at(marked("#({mask"));
  assert.deepEqual(references(snapshot, nameAt(snapshot, file, position), true).map(described), [
    "a.csvt:1 mask",
    "a.csvt:2 mask",
    "a.csvt:3 mask",
  ]);
  assert.deepEqual(definitions(template, offset, files).map(described), ["a.csvt:1 mask"]);
});

test("what is printed leads to its cells", () => {
  const cellsOf = (rest) => {
    const { text, sourceMap } = expand(whole(rest), { readTable: (path) => TABLES[path] });
    const printed = sourceMap.filter(({ template }) => whole(rest)[template.start] === "#");
    return printed.map(({ output, table }) => `${text.slice(output.start, output.end)} ${table.line}:${table.column}`);
  };
  assert.deepEqual(cellsOf("#rows { #({1 << addr + bit:#x}) }"), ["0x10000 2:6", "0x800000 3:8"]);
  assert.deepEqual(cellsOf("#rows { #({[name, bit].last()}) }"), ["0 2:9", "3 3:11"]);
  const long = "list(name).filter(|n| n.len() > 4).map(|n| n.to_uppercase())";
  assert.deepEqual(cellsOf(`{ #items(n in ${long}) { #({n}) } }`), ["STATUS 3:1"]);
  assert.deepEqual(cellsOf('order_by(bit desc), compute(p = previous(addr)), #rows(p != "") { #({p}) }'), ["20 3:8"]);
});

test("a draft has the branch with the cursor, and no named table", () => {
  const drafted = (rest) => {
    const { template, offset } = at(rest);
    return tokens(template.draftAt(offset).text);
  };
  const chain =
    '#rows { #if(bit == 0) { a(#({1 << bit})); } #else #if(bit == 9) { b($0); } #else { c(); #comment("{name}") } }';
  assert.equal(
    drafted(`csv_table!(t = "t.csv"); fn f() { csv_template!(t, ${chain}); }`),
    tokens("fn f() { a(1); b(); }"),
  );
  assert.equal(
    drafted('#items(t in ["u8", "u16"]) { impl T for #({t}) { $0 } }'),
    tokens("impl T for u8 {} impl T for u16 {}"),
  );
});

test("a failed assertion stands on the cells of its row", () => {
  const { template } = at('assert(addr % 8 == 0, "{name} is not aligned"), {}');
  assert.deepEqual(
    diagnosticsOnCells(template).map(
      ({ diagnostic, ...place }) => `${described({ ...place, ...diagnostic })}: ${diagnostic.message}`,
    ),
    ["t.csv:3 20: Status is not aligned."],
  );
});

test("a fix for a number of a named table goes where that table is read", () => {
  const source = 'csv_table!(t = "t.csv");\ncsv_template!(t, #rows { #({format!("{n:4}")}_u16) });';
  const [{ fixes }] = editor({ "t.csv": "n,m\n1'200,x\n", "a.csvt": source }).template.diagnostics;
  assert.ok(fixes[0].edits.every(({ span }) => span.end <= source.indexOf(";")));
});
