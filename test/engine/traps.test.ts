// Where the crate differs: each trap is named when it changes the result, and only then.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DEFAULT_SETTINGS } from "../../shared/src/diagnostics/settings";
import { call, codes, expands, only, PLANETS, run } from "./fixture";

const crate = (code, marked, table = PLANETS) => only(code, marked, table, "crate");
const gives = (rest, expected, table, ...draws) => expands(rest, expected, { table, dialects: ["crate"], draws });
const WORDS = "key,en,de\nyes,yes,ja\nno,no,\n";

test("literals are compared by spelling", () => {
  gives('#each(moons == "2") { #({name}) }', "", PLANETS, "compare-spelling");
  const { message, linked } = crate("compare-spelling", '#each(«moons != "2"») { #({name}) }');
  assert.match(message, /"2" in `moons` \(line 4\) is `2` to the crate/);
  assert.deepEqual(linked, ["2"]);
  crate("compare-spelling", "#each(«on == true») { a }", "on\nTRUE\n");
  crate("compare-spelling", '#each(«c == "नमस्ते"») { a }', "c\nनमस्ते\n");
});

test("a spelling that changes nothing draws no warning", () => {
  gives('#each(moons == "2" || name == "Mars") { #({name}) }', "Mars", PLANETS);
  gives('#each(c != "1") { #({d}) }', "x", "c,d\n1,x\nb,x\n");
});

test("two spellings that change the result only together are both named", () => {
  assert.deepEqual(codes('#each(moons == "274" && rings == "7") { a }', PLANETS, "crate"), [
    "compare-spelling",
    "compare-spelling",
  ]);
});

test("a cell that rustc cannot lex fails once a comparison reaches it", () => {
  const table = "id,city\na,St. John's\nb,Rome\n";
  assert.deepEqual(crate("compare-lexer", '#find(«city != ""») { #({id}) }', table).linked, ["St. John's"]);
  gives('#each(id != "a" && city != "") { #({id}) }', "b", table);
});

test("mixed connectives group to the right", () => {
  const { message } = crate("mixed-condition", '#each(«kind == "rocky" && moons == 2 || moons == 274») { #({name}) }');
  assert.match(message, /`kind == "rocky" && \(moons == 2 \|\| moons == 274\)`/);
  gives('#each(kind == "rocky" && moons == 2 || moons == 0) { #({name}) }', "Mars Venus", PLANETS);
});

test("conditions and nesting under a pivot", () => {
  gives('pivot(1.., k, v), #each(v != "") { #({v}) }', "", WORDS, "pivot-value-condition");
  gives('pivot(1.., k, v), #each(k == "en" || k == "de") { #({k}) }', "en", WORDS, "pivot-key-condition");
  gives('pivot(1.., k, v), #each(k == "de") { [#({v})] }', "[] [ja]", WORDS);
  gives(
    "pivot(1.., k, v), #each { #({k}) [#each { #({v}) }] }",
    "de [ja no yes] en [ja no yes]",
    WORDS,
    "pivot-nested",
  );
  gives("pivot(1.., k, v), #each { #({k}) [#each { #({key}) }] }", "de [no yes] en [no yes]", WORDS);
  gives("pivot(2..=1, k, v), { #each { #({k}) } #each { #({key}) } }", "no yes", WORDS, "pivot-empty");
});

test("identifiers and numbers", () => {
  assert.match(
    crate("bad-identifier", "#each { #each { a } #else { «#ident({c})» } }", "c\nAT&T\n").message,
    /not taken/,
  );
  gives("#each { #ident({c}) }", "a", "c\na//b\n", "identifier-changed");
  gives("#each { [#({c}_f64)] }", "[_f64] [1,5_f64] [5._f64]", 'c,d\n"1,5",x\n5.,x\n,x\n', "unchecked-number");
});

test("strings and braces", () => {
  gives('#find(moons == 2) { #("{name} {kind} c") }', '"Mars "', PLANETS, "string-truncated");
  assert.equal(crate("brace-substitution", "#each { «#{moons}_f64» }").severity, "error");
});

test("reading the table", () => {
  gives("#each { #({a}) }", "2", "a,a\n1,2\n", "duplicate-header");
  gives('#each { #("{a}") }', '"" "x"', "a,b\nx,y\n,\n", "table-reading");
  gives('#each(a != "") { #("{a}") }', '"x"', "a,b\nx,y\n,\n");
  gives('#each { #("{a}") }', '"Big Joe"', 'a\n"Big" Joe\n', "table-reading");
  gives('#each { #("{a}") }', String.raw`"x\ny\n"`, 'a\n"x\ny\n', "table-reading");
});

test("a table that the crate misreads is reported by its cause", () => {
  const cause = (table) =>
    run(call("#each { #({a}) #({b}) }"), table, "crate")
      .findings.map(({ message }) => message)
      .join();
  assert.match(cause("a;b\n1;2\n"), /^"t.csv" is separated by semicolons[^"]*$/);
  assert.match(cause("a;b\n1,5;2\n"), /separated by semicolons/);
  assert.match(cause("Title\na,b\n1,2\n"), /header on line 2/);
  assert.match(cause("a, b\n1, 2\n"), /spaces around its headers/);
  assert.match(cause("a,b\n1\n"), /1 cell on line 2, but 2/);
  assert.match(cause(Buffer.from("a,b\né,2\n", "latin1")), /only UTF-8/);
});

for (const [code, marked] of [
  ["standalone-comparison", "#each(moons «>=» 1) { a }"],
  ["standalone-parentheses", "#each(«(moons == 2)») { a }"],
  ["standalone-order", "#each «in_file_order» { a }"],
  ["standalone-order", "#each «order_by»(moons desc) { a }"],
  ["standalone-rows", "«#rows» { a }"],
  ["standalone-options", '«options(delimiter = ",")», { a }'],
  ["standalone-expression", "#each { #ident«({name}_{kind})» }"],
  ["standalone-expression", "#each { #«(0x{moons})» }"],
  ["standalone-expression", '#each { #(«"x"») }'],
  ["standalone-column", '#each { #({«"name"»}) }'],
  ["standalone-column", "#each { #({«0»}) }"],
]) {
  test(`${marked} is named as standalone syntax`, () => {
    assert.match(crate(code, marked).message, /only in \.csvt templates/);
    assert.deepEqual(codes(marked.replace(/[«»]/g, "")), []);
  });
}

test("a comment silences a warning for one call, but no error that prevents expansion", () => {
  const trap = call('#each(moons == "2") { a }');
  const found = (source) => run(source, PLANETS, "crate").findings.map(({ code }) => code);
  assert.deepEqual(found(`// csv-template: allow(never-matches, compare-spelling)\n${trap}\n${trap}`), [
    "compare-spelling",
  ]);
  assert.deepEqual(found(call('#each(moons == "2") { /* csv-template: allow(compare-spelling) */ a }')), []);
  assert.deepEqual(found(`// csv-template: allow(unknown-column)\n${call("#each { #({x}) }")}`), ["unknown-column"]);
});

test("settings change a severity", () => {
  const rated = (rest, severity) => run(call(rest), PLANETS, "crate", { ...DEFAULT_SETTINGS, severity });
  assert.equal(rated('#each(moons == "2") { a }', { "compare-spelling": "error" }).text, undefined);
  assert.equal(rated("{ #{moons}_u8 }", { "brace-substitution": "off" }).text, "#{moons}_u8;");
  assert.equal(rated("#find(moons == 5) { a }", { "find-no-match": "off" }).findings[0].severity, "error");
});
