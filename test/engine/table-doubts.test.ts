import assert from "node:assert/strict";
import { test } from "node:test";
import { codes, mended, only, run, standalone } from "./fixture";

const pairs = (options) => `options(header = ["a", "b"], ${options}), #rows { #("{a}") #("{b}") }`;
const WHITESPACE = pairs('delimiter = "whitespace"');

test("cells that a separator has shifted draw a warning", () => {
  assert.deepEqual(only("cut-cell", WHITESPACE, "ok 200\nnot found 404\ngone 410\n").linked, ["not found 404"]);
  only("cut-cell", WHITESPACE, "ok 200\nnot found 404\nI am a teapot 418\n");
  only("cut-cell", WHITESPACE, "France FR\nNew Zealand NZ\n");
  only("cut-cell", WHITESPACE, "main street\nroute 66 west\n");
  only("cut-cell", pairs('delimiter = "\\t"'), "ok\t200\ngone\t\t410\n");
  only("cut-cell", pairs("trim = true"), "ok,200\nno, never,404\nyes, but,300\n");
});

test("optional columns beyond the named ones draw none", () => {
  for (const table of [
    "echo 7/tcp\ndiscard 9/tcp sink null\n",
    "::1 localhost\n10.0.0.1 gate router\n",
    'ok 200\n"not found" 404\n',
  ])
    assert.deepEqual(codes(WHITESPACE, table), []);
});

test("one named column is not cut at what only some lines have", () => {
  const body = 'options(header = ["word"]), #rows { #("{word}") }';
  standalone(body, '"onward" "slow;steady" "fast;loose"', "onward\nslow;steady\nfast;loose\n");
  assert.equal(mended("cut-cell", body, "onward\nslow, steady\nfast,loose\n"), '"onward" "slow, steady" "fast,loose"');
  standalone(body, '"a" "b"', "a;1\nb;2\n", ["table-guess"]);
  standalone(body, '"a" "b"', "a,1\nb,2\n");
  standalone('options(header = ["word"]), #rows { #("{1}") }', '"" "1" "2"', "a\nb;1\nc;2\n", ["table-guess"]);
});

test("an inline comment that starts inside a cell draws a warning, and a space before its mark ends that", () => {
  const body = (mark) => pairs(`inline_comment = "${mark}"`);
  for (const cell of ["F#", "F# major", "PKCS#7", "page#top", "#ff0000", "#"])
    assert.equal(mended("cut-cell", body("#"), `# keys\nx,${cell}\ny,z\t# remark\n`), `"x" "${cell}" "y" "z"`);
  assert.equal(mended("cut-cell", body("//"), "x,http://host // remark\n"), '"x" "http://host"');
  assert.deepEqual(codes(body("#"), "F#,370\nG,392\n"), ["short-row", "cut-cell"]);
  assert.deepEqual(codes(body("#"), 'a,Lu# letters\nb,80#web\nc,"F#"#x\nd,# none\ne,f #\n'), []);
});

const column = (...cells) => `a,n\n${cells.map((cell) => `${cell},1\n`).join("")}`;
const TEXTS = '#rows { «#("{a}")» }';

test("what a spreadsheet leaves in a cell draws a warning where it is printed", () => {
  for (const cell of ["#NAME?", "#N/A", "#REF!", "#DIV/0!", "#WERT!", "#¡VALOR!", "Err:502", "######", "2-Sep"])
    assert.deepEqual(only("export-artefact", TEXTS, column("12", "13", cell)).linked, [cell]);
  only("export-artefact", "#rows { «#CONST({a})» }", column("x", "#NAME?"));
  only("export-artefact", '#each { «#("{a}")» }', column("x", "#NAME?"), "crate");
  only("bad-number", "#rows { «#({a}_u8)» }", column("1", "#NAME?"));
  for (const cell of ['="00501"', '"=""00501"""', "'00501"])
    assert.equal(mended("export-artefact", TEXTS, column(cell, "10001")), '"00501" "10001"');
});

test("a number whose digits were rounded away draws a warning", () => {
  standalone("#rows { #({a}_u64) }", "4006380000000_u64", column("4.00638E+12"), ["export-artefact"]);
  only("export-artefact", 'options(delimiter = ";"), #rows { «#({a}_i64)» }', "a;n\n9,78E+12;1\n");
  only("export-artefact", TEXTS, column("4.00638E+12"));
  only("export-artefact", TEXTS, column("12345678", "8.94412E+18"));
});

test("cells that only look like such damage draw none", () => {
  for (const [body, ...cells] of [
    ['#rows { #("{a}") }', "#NAME?", "#REF!", "#N/A"],
    ['#rows { #("{a}") }', "#", "##", "####"],
    ['#rows { #("{a}") }', "1-Jan", "25-Dec", "Easter"],
    ['#rows { #("{a}") }', "'a'", "'90s", "=", "=="],
    ['#rows { #("{a}") }', "6.02214E+23"],
    ["#rows { #({a}_f64) }", "4.00638E+12"],
    ["#rows { #({a}_u64) }", "1.00E+05", "1E+12", "2.50E+12", "1.234567890123E+12", "1.25e12"],
    ['#rows(a != "#N/A") { #("{a}") }', "x", "#N/A"],
    ['#rows { #("{}", a.or("#N/A")) }', "x", ""],
    ["#rows { #({n}) }", "x", "#N/A"],
  ])
    assert.deepEqual(codes(body, column(...cells)), [], `${body} ${cells.join()}`);
});

test("lines that the call asks for are no comments", () => {
  const table = "kind name value\n#define A 1\n#include x y\n//old c d\nconst B 2\n";
  const asking = (rest) => `options(delimiter = "whitespace"), ${rest}`;
  for (const rest of [
    'filter(kind == "#define"), #rows { #({name}) }',
    'filter(kind.starts_with("#d")), #rows { #({name}) }',
    'filter(kind.contains("define")), #rows { #({name}) }',
    'filter(kind.matches(r"^\\s*#\\s*define")), #rows { #({name}) }',
    'compute(word = kind.trim()), { #each(word == "#define") { #({name}) } }',
  ])
    standalone(asking(rest), "A", table);
  const others = only("comment-row", asking('#rows(kind != "#define") { #({name}) }'), table);
  assert.deepEqual(others.linked, ["#include x y", "//old c d"]);
  only("comment-row", '#rows { #("{}", colour.after("#")) }', "name,colour\nred,#f00\n#old,#0f0\n");
  only("comment-row", '#rows { #("#{name}") "#" }', "name,n\nred,1\n#old,2\n");
});

test("a comment that a filter leaves out draws no warning, unless a step carries it into other rows", () => {
  const table = "key,code\nmain,\nhome,36\n# old,\nend,35\n";
  standalone('filter(code != ""), #rows { #({key}) }', "home end", table);
  only("comment-row", 'filter(key != "main"), { #({count()}) }', table);
  only("comment-row", 'compute(id = index()), filter(code != ""), #rows { #({id}) }', table);
  const headed = 'compute(part = fill_down(if code == "" { key } else { "" })), filter(code != "")';
  only("comment-row", `${headed}, #rows { #("{part}") }`, table);

  const named = (condition) =>
    run(
      `csv_table!(keys = "t.csv", filter(${condition})); csv_template!(keys, #rows { #("{key}") });`,
      `${table}# new,1\n`,
    ).findings.flatMap(({ linked }) => linked);
  assert.deepEqual(named("code > 1"), []);
  assert.deepEqual(named('code != ""'), ["# new,1"]);
  assert.deepEqual(named('key != "# old"'), ["# new,1"]);
});

test("a total or a line of dashes that the call leaves out draws no warning", () => {
  standalone('#rows(a != "Total") { #({a}) }', "x y", "a,b\nx,1\ny,2\nTotal,3\n");
  standalone('filter(!a.starts_with("-")), #rows { #({a}) }', "x", "a,b\n---,---\nx,1\n");
  only("suspect-row", '#rows(a != "x") { #({a}) }', "a,b\nx,1\ny,2\nTotal,3\n");
});
