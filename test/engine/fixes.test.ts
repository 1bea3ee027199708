// Each quick fix, applied, removes its diagnostic and brings no other.
import assert from "node:assert/strict";
import { test } from "node:test";
import { call, only, PLANETS, run, tokens } from "./fixture";

const latin1 = (text) => Buffer.from(text, "latin1");

/** The code, the call, and what each of its fixes puts into it. */
const CASES = {
  crate: [
    ["compare-spelling", '#each(moons == "2") { a }', ["moons == 2"]],
    ["compare-spelling", "#each(on == true) { a }", ['on == "TRUE"'], "on\nTRUE\n"],
    ["compare-spelling", '#each(on == "true") { a }', ["on == true"], "on\ntrue\n"],
    ["compare-spelling", "#each(on != true) { #({on}) }", ['on != "TRUE" && on != true'], "on\nTRUE\ntrue\nno\n"],
    [
      "mixed-condition",
      "#each(moons == 2 && moons != 0 || moons == 274) { #({name}) }",
      ["(moons == 274 || moons == 2 && moons != 0)"],
    ],
    ["else-without-rows", "#each(moons == 0 && moons == 2) { a } #else { #each { b } }", ["{ #each(moons"]],
    ["unchecked-number", "#each { #({rings}_u8) }", ['#find(rings != "")', '#each(rings != "")']],
    ["likely-slip", "#each {\n/// A {name}.\na }", ['#[doc = #("A {name}.")]']],
    ["brace-substitution", "#each { #{moons}_f64 }", ["#({moons}_f64)"]],
    ["unknown-column", "#each { #({Name}) }", ["{name}"]],
    ["standalone-expression", '{ #("x") }', ['{ "x" }']],
    ["legacy-syntax", "#for(moons == 2)(#({name})),", ["#each(moons == 2) {#({name})})"]],
    ["syntax", "{ a },", ["{ a })"]],
  ],
  standalone: [
    ["unknown-column", '#each(frist == "a") { a }', ['{"First Name"} =='], "First Name\na\n"],
    ["unknown-column", '#each { #("{zzz}") }', ["{name}", "{kind}", "{moons}", "{rings}"]],
    ["pivot-range", 'pivot("mons".., k, v), { a }', ['"moons"..']],
    ["ambiguous-column", "#each(a != 0) { x }", ["{0} !=", "{1} !="], "a,a\n1,2\n"],
    ["find-no-match", '#each { #({name}) #find(rings != "") { a } }', ["{ a } #else {}", '#each(rings != "")']],
    ["find-many", '#find(kind == "rocky") { #({name}) }', ["#each(kind"]],
    ["having-else", "#each { #having(moons == 0) { a } #else { b } }", ["{ a } }", "#find(moons"]],
    ["having-no-match", "#having(moons == 0 && moons == 2) { a }", ["#each(moons"]],
    ["body-many", "{ #({name}) }", ["#each { #({name}) }"]],
    ["body-no-rows", "{ a }", ["#each { a }"], "name\n"],
    ["never-matches", '#each(kind == "Rocky") { a }', ['"rocky"']],
    ["unordered-variants", "{ enum E { #each { #Type({name}), } } }", ["#each in_file_order {"]],
    [
      "table-guess",
      "#each { #({a}) }",
      ['options(encoding = "windows-1252", delimiter = ";", header_line = 2)'],
      latin1("Title\na;b\né;2\n"),
    ],
    ["table-guess", "options(split_digits = true), #each { #({a}) }", ['true, delimiter = "\\t")'], "a\tb\n1\t2\n"],
    [
      "table-format",
      "options(header = true), #each { #({0}) }",
      ['delimiter = ","', 'delimiter = ";"'],
      "a,b;c\nx,y;z\n",
    ],
    ["bad-number", "#each { #({n}_f64) }", ['decimal = ","', 'thousands = ","'], 'n\n"1,200"\n'],
    ["bad-number", "#each { #({n}_f64) }", ['decimal = ",", thousands = "."'], 'n\n"1.200,5"\n'],
    ["bad-number", "#rows { #({rings}_u8) }", ["#option({rings}_u8)", '#rows(rings != "")']],
    [
      "bad-number",
      "#rows(moons == 0 || moons == 274) { let a: u8 = #{rings}_u8; }",
      ["a: Option<u8> = #option({rings}_u8)", '((moons == 0 || moons == 274) && rings != "")'],
    ],
    ["bad-number", '#rows { #({"n m"}_u8) }', ['#rows({"n m"} != "-")'], "n m\n1\n-\n"],
    ["number-range", "#rows { const #CONST({name}): u8 = #({moons}_u8); }", [": u16 = #({moons}_u16)"]],
    ["number-range", "{ static A: &[(u8, u8)] = &[#rows { (1, #({moons}_u8)), }]; }", ["&[(u8, u16)]"]],
    ["number-range", "{ struct P { n: u8 } const A: &[P] = &[#rows { P { n: #({moons}_u8) }, }]; }", ["{ n: u16 }"]],
    [
      "number-range",
      "{ fn f(a: u8) -> u8 { match a { #rows { #({index()}) => #({moons}_u8), } } } }",
      ["(a: u8) -> u16"],
    ],
    ["bad-number", "#rows { #({n}_u32) }", ['decimal = "."', 'thousands = "."'], "n,m\n1.000,a\n"],
    ["find-no-match", '#find(name == "Marss") { a }', ['"Mars"']],
    ["stray-spaces", '#rows { #("{}: {a b}", n) }', ['#("{}: {}", n, {"a b"}.trim())', "trim = true"], "n,a b\n1, x\n"],
    ["stray-spaces", '#rows({"v"} == "x") { a }', ['{"v"}.trim() == "x"'], 'v,w\n"x ",1\n'],
    ["spelled-boolean", "#rows { #({flag}) }", ["#({flag.to_bool()})"], "flag\nTRUE\nfalse\n"],
    ["spelled-boolean", "#rows { #{flag} }", ["#({flag.to_bool()})"], "flag\nTrue\n"],
    ["likely-slip", "#rows {\n/// The {name} {x}.\na }", ['#doc("The {name} {{x}}.")']],
    ["likely-slip", "#rows { let a = {moons}; }", ["= #({moons});"]],
    ["likely-slip", "#rows { f({moons}_u16); }", ["f(#({moons}_u16));"]],
    ["likely-slip", '#rows { #("{}", {name}) }', ['#("{}", name)']],
    ["syntax", "#rows { #({name.trim}) }", ["name.trim()"]],
    ["syntax", "#rows { #(name.trim()) }", ["#({name.trim()})"]],
    ["number-range", "#rows { #{moons}_u8 }", ["#{moons}_u16"]],
    ["not-a-number", "#rows { #({n}), }", ['decimal = ","', 'thousands = ","'], 'n\n"1,200"\n"2,500"\n'],
    [
      "bad-number",
      'options(delimiter = ";"), #rows { #({n}_f64) }',
      ['thousands = "."', 'decimal = "."'],
      "n;m\n1.200;a\n950;b\n",
    ],
    ["table-format", "#rows { #({a}) #({b}) }", ['delimiter = "|"'], "a|b\n1|2\n"],
    ["likely-slip", '#rows { f("{name}") }', ['f(#("{name}"))']],
    ["likely-slip", "{ let a = #find(moons == 2) { 1 } else { 0 }; }", ["} #else {"]],
    ["likely-slip", "#rows { fn #ident({name})_moons() }", ["#ident({name}_moons)()"]],
    ["syntax", "#rows { fn get_#ident({name})() }", ["fn #ident(get_{name})()"]],
    ["syntax", "#rows(kind == 'rocky') { a }", ['"rocky"']],
    ["syntax", "#rows sort_by(name) { a }", ["order_by(name)"]],
    ["syntax", '#rows(ISO-2 code == "a") { a }', ['{"ISO-2 code"} =='], "ISO-2 code\na\n"],
    ["bad-option", 'options(delimeter = ","), { a }', ["delimiter"]],
    ["syntax", "{ #eahc { a } }", ["#each"]],
    ["syntax", "#each() { a }", ["#each { a }"]],
    ["syntax", "#each(moons = 2) { a }", ["moons == 2"]],
    ["syntax", "#each(kind == rocky) { a }", ['"rocky"']],
    ["syntax", "#each { #ident(name) }", ["#ident({name})"]],
    ["syntax", "#each in_file_ordr { a }", ["in_file_order {"]],
    ["syntax", "pivot(1.., k, v) { a }", ["v), {"]],
  ],
};

for (const [dialect, cases] of Object.entries(CASES)) {
  for (const [code, rest, expected, table = PLANETS] of cases) {
    test(`${dialect}: ${code} in ${rest}`, () => {
      const { fixed } = run(call(rest), table, dialect).findings.find((finding) => finding.code === code);
      assert.equal(fixed.length, expected.length, fixed.join("\n"));
      fixed.forEach((source, index) => {
        assert.ok(source.includes(expected[index]), source);
        assert.deepEqual(
          run(source, table, dialect).findings.map(({ message }) => message),
          [],
        );
      });
    });
  }
}

test("crate: untracked-table adds the line among the module's items", () => {
  const line = 'const _: &[u8] = include_bytes!("t.csv");';
  for (const [source, expected] of [
    [`${call("{}")}\nfn f() {}\n`, `${call("{}")}\n${line}\nfn f() {}\n`],
    [`impl A { ${call("{}")} }\n`, `impl A { ${call("{}")} }\n\n${line}\n`],
  ]) {
    assert.deepEqual(
      run(source, PLANETS, "crate").diagnostics.flatMap(({ fixed }) => fixed),
      [expected],
    );
    assert.deepEqual(run(expected, PLANETS, "crate").diagnostics, []);
  }
});

test("leaving rows out keeps their count true", () => {
  const { fixed } = only("bad-number", "{ const A: [u8; #({count()})] = [#rows { «#({rings}_u8)», }]; }");
  assert.equal(tokens(run(fixed.at(-1)).text), tokens("const A: [u8; 1] = [7_u8,];"));
});
