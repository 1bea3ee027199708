import assert from "node:assert/strict";
import { test } from "node:test";
import { editor } from "./fixture";

/** The table after the cell behind `printed` was changed so that it prints `wanted`. */
function changed(substitution, table, printed, wanted, options = "") {
  const { snapshot, edited } = editor({
    "a.csvt": `csv_template!("t.csv", ${options} { #rows { f(${substitution}); } });`,
    "t.csv": table,
  });
  const [template] = snapshot;
  const { text, sourceMap } = template.expand({ mapsSource: true });
  const start = text.indexOf(`f(${printed})`) + 2;
  assert.ok(start >= 2, text);
  const found = template.valuePrinting(sourceMap.originOf({ start, end: start + printed.length }), wanted);
  if (!found) return undefined;
  const writing = template.cellWriting(found.cell, found.value);
  return "obstacle" in writing ? writing.obstacle : edited([writing.edit])["t.csv"];
}

test("a wanted name becomes a cell in the style of the old one", () => {
  for (const [substitution, cell, printed, wanted, expected] of [
    ["#CONST({a})", "not found", "NOT_FOUND", "MISSING", "missing"],
    ["#CONST({a})", "Not found", "NOT_FOUND", "PAGE_NOT_THERE", "Page not there"],
    ["#Type({a})", "Not Found", "NotFound", "NoPage", "No Page"],
    ["#Type({a})", "not-found", "NotFound", "NoPage", "no-page"],
    ["#ident({a})", "NOT_FOUND", "not_found", "no_page", "NO_PAGE"],
    ["#ident({a})", "notFound", "not_found", "no_page", "noPage"],
    ["#CONST({a})", "Bob's HTTP chat", "BOBS_HTTP_CHAT", "BOBS_HTTP_TALK", "Bob's HTTP Talk"],
    ["#ident(get_{a}_mut)", "x", "get_x_mut", "get_y_z_mut", "y z"],
    ["#ident({a})", "x", "x", "r#type", "type"],
    ["#Type({a})", "größe", "Größe", "HöheMax", "höhe max"],
  ])
    assert.equal(changed(substitution, `a,b\n${cell},1\n`, printed, wanted), `a,b\n${expected},1\n`);
});

test("a cell of one word learns from its column how words are joined", () => {
  assert.equal(changed("#CONST({a})", "a\nok\nnot_found\n", "OK", "ALL_WELL"), "a\nall_well\nnot_found\n");
});

test("of several cells, the one changes that has to", () => {
  assert.equal(changed("#CONST({a}_{b})", "a,b\nx,y\nx,z\n", "X_Z", "X_W"), "a,b\nx,y\nx,w\n");
  assert.equal(changed("#CONST({a}_{b})", "a,b\nx,y\n", "X_Y", "V_W"), undefined);
});

test("a wanted literal becomes its value, in quotes where it was or must be", () => {
  assert.equal(changed('#("<{a}>")', "a,b\nx,1\n", '"<x>"', '"<y, \\"z\\">"'), 'a,b\n"y, ""z""",1\n');
  assert.equal(changed('#("{a}")', 'a,b\n"x",1\n', '"x"', '"y"'), 'a,b\n"y",1\n');
  assert.equal(changed("#({a}_u8)", "a,b\n4,1\n", "4_u8", "5_u8"), "a,b\n5,1\n");
  assert.equal(changed("#({a}_f32)", "a;b\n0,5;1\n", "0.5_f32", "1.25_f32"), "a;b\n1,25;1\n");
  assert.equal(changed("#option({a}_u8)", "a,b\n4,1\n", "Some(4_u8)", "None"), "a,b\n,1\n");
  assert.match(changed('#("{a}")', "a,b\nx,1\n", '"x"', '"y,z"', "options(quote = false),"), /has no quotes/);
});

test("no cell gives what the substitution cannot print", () => {
  assert.equal(changed("#CONST({a})", "a\nx\n", "X", "Lower"), undefined);
  assert.equal(changed("#ident(get_{a})", "a\nx\n", "get_x", "set_x"), undefined);
  assert.equal(changed("#({a}_u8)", "a\n4\n", "4_u8", "4_u16"), undefined);
  assert.equal(changed('#CONST({a.replace("x", "y")})', "a\nx\n", "Y", "Z"), undefined);
});

test("a calculation that equals its cell by chance does not change it", () => {
  assert.equal(changed("#({b * b})", "a,b\nx,1\n", "1", "4"), undefined);
  assert.equal(changed("#({b:x})", "a,b\nx,1\n", "1", "10"), undefined);
});
