// Calls whose answers from the crate are recorded in answers.json. Run record.ts after changing one.
import { PLANETS } from "../engine/fixture";
import { type Case, out, tableOf } from "./case";

export interface Fixture extends Case {
  /** The codes of our errors and warnings. */
  draws: string[];
  /** We differ from the crate here on purpose, so we give these tokens, or `null` for an error. */
  instead?: string | null;
}

const SALES = "shop,jan,feb,mar\nnorth,1,2,\nsouth,3,2,4\n";
const MONTHS = 'pivot("jan"..="mar", k, v), ';

const whole = (rest: string, table: Case["table"] = PLANETS, draws = ""): Fixture => ({
  rest,
  table,
  draws: draws.split(" ").filter(Boolean),
});
const body = (text: string, table?: Case["table"], draws?: string) => whole(out(text), table, draws);
const pivot = (text: string, draws?: string, head = MONTHS) => whole(head + out(text), SALES, draws);
const cells = (text: string, column: string[], draws?: string) =>
  body(`#each { ${text} }`, tableOf(["c"], ...column.map((cell) => [cell])), draws);
const compared = (literal: string, cell: string, draws?: string) =>
  body(`#find(c == ${literal}) { yes } #else { no }`, tableOf(["c"], [cell]), draws);
const read = (table: Case["table"], draws?: string) => body('#each { #("{a}") #("{b}") }', table, draws);
const refused = (fixture: Fixture): Fixture => ({ ...fixture, instead: null });

const CASINGS = "#ident({c}) #CONST({c}) #Type({c})";

export const FIXTURES: Record<string, Fixture[]> = {
  "blocks repeat over groups": [
    body(`#each { mod #ident({kind}_planets) { #each(moons != 0) {
      const #CONST({name}) = (#("{name}"), #({moons}_u16), #find(rings != "") { #({rings}) } #else { 0 }); } } }`),
    whole(`#each(kind == "rocky") ${out("#Type({name})")}`),
    body('#each { #("{kind}") }'),
    body("#each { once }"),
    body("#each { once } #else { none }", "a\n", "body-no-rows"),
    whole(`#each ${out("once")} #else ${out("none")}`, "a\n"),
    body('#each { #("{kind}") #find(moons == 2) { two } #else { #("{name}") } }'),
    body('#each { #("{kind}") #having(moons == 2) { #("{name}") } }'),
    body('#each { #("{kind}") #each { a } #else { #having(moons == 2) { b } } }'),
    body('#find(kind == "rocky") { #("{kind}") }'),
    body('#find(kind == "rocky") { #("{name}") } #else { none }', PLANETS, "find-many"),
    body("#find(moons == 2 && moons == 0) { a }", PLANETS, "find-no-match"),
    body('#each { #having(kind == "rocky") { #("{name}") } }', PLANETS, "having-many"),
    whole(`#having(moons == 5) ${out("a")}`, PLANETS, "having-no-match"),
    body("#each { #having(moons == 2) { a } #else { b } }", PLANETS, "having-else"),
    body("#find { a }", PLANETS, "syntax"),
    body('#("{name}")', PLANETS, "body-many"),
  ],
  substitutions: [
    cells(CASINGS, ["q2_sales", "XMLHttpRequest2", "straße", "gas giant", "ΟΔΟΣ", "ǅa", "e\u0301X", "日本A"]),
    cells("#ident(Pre_{c}Post) #(r#p{c})", ["aB"]),
    cells("#({c})", ["Vec<u8>", "true", "", "&'a [T]", 'r"x"']),
    cells('#[doc = #("<{c}>\\n")] /// {c}\n "#({c})" #![a]', ['a"b\\', "é\t\u202e"], "likely-slip"),
    cells("#({c})", ["(a"], "bad-tokens"),
    body("#1", PLANETS, "syntax"),
    body("#name x", PLANETS, "syntax"),
    body("# # [x] (#name)"),
  ],
  pivot: [
    pivot('#each { #ident({shop}) #ident({k}) #("{v}") #({jan}) }'),
    pivot("#each { #ident({k}) }", "", "pivot(1..3, k, v), "),
    pivot("#each { #ident({shop}) #({v}) }", "", "pivot(1..=2, shop, v), "),
    pivot("#each { #ident({é}) }", "", "pivot(1x..3f32, e\u0301, v), "),
    pivot("#each { #ident({k}) }", "pivot-range", "pivot(1..4, k, v), "),
  ],
  "warnings in both dialects": [
    cells("#ident({c})", ["a b", "a-b"], "identifier-collision"),
    cells("#Type({c})", ["-"], "empty-identifier"),
    cells("#({c}_u8)", ["256"], "number-range"),
    cells("#({c})", ["1", "2", "n/a"], "not-a-number"),
    cells("#({c})", ["http://a"], "cell-comment"),
    compared('"b"', "a", "never-matches"),
  ],
  "unknown column": [
    body("#each { #({nope}) }", PLANETS, "unknown-column"),
    refused(body("#each(nope != 1) { a } #else { b }", PLANETS, "unknown-column")),
    body("#each(moons == 5) { #({nope}) }", PLANETS, "unknown-column"),
    refused(body("#each(moons == 5) { #each { #({nope}) } }", PLANETS, "unknown-column")),
  ],
  comparing: [
    ...[
      ["9", "9"],
      ["-1", " -1"],
      ["true", "true"],
      ["3PC", "3PC"],
      ["'a'", "'a'"],
      ['"x"', '"x"'],
      ['"it\'s 5\\""', "it's 5\""],
    ].map(([literal, cell]) => compared(literal, cell)),
    compared('"9"', "9", "compare-spelling"),
    compared("9.0", "9", "never-matches"),
    compared('r"x"', "x", "compare-spelling"),
    compared("true", "TRUE", "compare-spelling"),
    compared('"नमस्ते"', "नमस्ते", "compare-spelling"),
    compared('"e\\u{301}"', "e\u0301"),
  ],
  "lexing a compared cell": [
    ...["St. John's", "C#", 'x"y"', "1em", "a\xa0b", "0x1.5"].map((cell) => compared('""', cell, "compare-lexer")),
    body('#each(a == 1 && b == "x") { #({a}) }', "a,b\n1,x\n2,C#\n"),
    whole(`pivot(1.., k, v), #each(k == "z" && a == 1) ${out("#({v})")}`, "a,b\nC#,1\n", "compare-lexer"),
    whole(`pivot(1..1, k, v), #each(a == 1) ${out("#({v})")}`, "a,b\nC#,1\n", "compare-lexer pivot-empty"),
    compared('"C# ("', "C# ("),
    compared('"€1em"', "€1em"),
    compared('"0x1a\\u{301}"', "0x1a\u0301"),
  ],
  "what only rustc's lexer rejects": ["'''", "'\n'", "'\r'", "b'''", "##", '#"x"#', "1e\u0301"].map((cell) =>
    compared('""', cell, "compare-lexer"),
  ),
  "a cell is lexed as a file": [
    cells("#({c})", ["\ufeff1"]),
    cells("#ident({c})", ["\ufeffa"]),
    cells("#({c})", ["#!a\nb", "#![a]"], "cell-comment"),
    cells("#({c})", ["#!(\n)"], "bad-tokens"),
    cells("#({c})", ["##"], "bad-tokens"),
    cells("#({c})", ["'r#self"], "bad-tokens"),
    cells("#(r{c})", ["///a", "/**a\r\n*/"]),
    compared("1", "#!C#\n1"),
    compared('"a\nb"', '"a\r\nb"'),
  ],
  "mixed conditions": [
    body('#each(moons == 0 && kind == "rocky" || moons == 274) { #("{name}") }', PLANETS, "mixed-condition"),
    body('#each(moons == 274 || moons == 0 && kind == "rocky") { #("{name}") }'),
    body("#each(a == 1 && a == 2 || b == 1) { #({c}) }", "a,b,c\n1,1,x\n2,1,(\n", "mixed-condition"),
    body("#each((moons == 0)) { a }", PLANETS, "standalone-parentheses"),
  ],
  "ordering comparisons": [body("#each(moons < 3) { a }", PLANETS, "standalone-comparison")],
  order: [
    cells('#("{c}")', ["9", "100", "10", "apple", "Zed", "𐐀", "ｚ"]),
    whole(`#each in_file_order ${out("a")}`, PLANETS, "standalone-order"),
    whole(`#each order_by(name) ${out("a")}`, PLANETS, "standalone-order"),
  ],
  "one repetition per row": [cells("#({c})", ["1", "1"]), body("#rows { a }", PLANETS, "standalone-rows")],
  options: [whole(`options(delimiter = ","), ${out("a")}`, PLANETS, "standalone-options")],
  "condition on the pivot's value": [
    pivot("#each(v == 2) { #ident({k}) }", "pivot-value-condition"),
    pivot('#each(v != "") { #ident({k}) }', "pivot-value-condition"),
  ],
  "condition on the pivot's key": [
    pivot('#each(k == "feb") { #ident({shop}) #({v}) }'),
    pivot('#each(k == r"feb") { #ident({k}) }', "pivot-key-condition"),
    pivot('#each(k != "f\\x65b") { #ident({k}) }', "pivot-key-condition"),
    pivot('#each(k == "jan" || k == "feb") { #ident({k}) }', "pivot-key-condition"),
    pivot('#each(k == "feb" || jan == 1) { #ident({shop}) }', "pivot-key-condition"),
    pivot('#each { #ident({shop}) #having(k == "dec") { #ident({k}) } }', "having-no-match pivot-key-condition"),
  ],
  "nested blocks under a pivot": [pivot('#each { #ident({k}) #each { #("{v}") } }', "pivot-nested")],
  "empty pivot range": [
    pivot("#each { #ident({k}) } #each { #ident({shop}) }", "pivot-empty", "pivot(1..1, k, v), "),
    pivot("a", "pivot-range", "pivot(..0, k, v), "),
  ],
  identifiers: [
    ...["Mr. Mime", "AT&T", "3PC", "type"].map((cell) => cells("#ident({c})", [cell], "bad-identifier")),
    cells("#each { a } #else { #ident({c}) }", ["AT&T"], "bad-identifier"),
    cells("#ident({c})", ["a//b"], "identifier-changed"),
    cells("#ident({c})", ["gen"], "identifier-changed"),
  ],
  "a numeric suffix": [
    cells("#({c}_f64)", ["1.20", "-3", "1e3"]),
    ...["1,5", "5.", "+5"].map((cell) => cells("#({c}_f64)", [cell], "unchecked-number")),
    body("#({b}_f64)", "a,b\n1,\n", "unchecked-number"),
  ],
  "several columns in one expression": [
    body("#each { #ident({name}_{kind}) }", PLANETS, "standalone-expression"),
    body('#each { #("{name} {kind} c") }', PLANETS, "string-truncated"),
    body('#each { #("x") }', PLANETS, "standalone-expression"),
    body('#each { #("{{{name}}}") }', PLANETS, "standalone-expression"),
    body("#each { #ident({name}2) }", PLANETS, "standalone-expression"),
  ],
  "a column in braces after #": [refused(body("#each { #{moons}_f64 }", PLANETS, "brace-substitution"))],
  "naming a column": [
    ...["{type}", '{"First Name"}', "{1}"].map((name) =>
      body(`#(${name})`, "type,First Name\n1,2\n", "standalone-column"),
    ),
    body('#("{ a }")', "a\n1\n"),
    body('#("{/* a */a//b}")', "a\n1\n", "string-truncated"),
    body('#("{a\xa0}")', "a\n1\n", "standalone-expression"),
    body("#({first_name})", "type,First Name\n1,2\n", "unknown-column"),
  ],
  "the outermost #else": [
    whole(`#each(moons == 5) ${out("a")} #else ${out("#({name})")}`, PLANETS, "top-level-else"),
    refused(whole(`#each ${out("a")} #else ${out("#({name})")}`, PLANETS, "top-level-else")),
    whole(
      `#each(a == 1 && a == 2) ${out("a")} #else ${out("#each { b } #else { c }")}`,
      "a\n1\n2\n",
      "else-without-rows",
    ),
    whole(
      `#each(a == 1 && a == 2) ${out("a")} #else ${out("#find(a == 1) { b }")}`,
      "a\n1\n2\n",
      "else-without-rows find-no-match",
    ),
    body("#each(a == 1 && a == 2) { a } #else { #each { b } #else { c } }", "a\n1\n2\n"),
  ],
  "reading the table": [
    read('\ufeffa,b\r\n\r\n1,"x\r\n""y"""\r2,z', "cell-line-ends"),
    read("a,b\n1, x \n"),
    read("a,b\n1\n", "table-format"),
    read("a,b\n1,2,3\n", "table-format"),
    read("a;b\n1;2\n", "table-format"),
    read("\ufeff\ufeffa,b\n1,2\n", "table-format"),
    read(Buffer.from("a,b,c\n1,2,é\n", "latin1"), "table-encoding"),
    read(Buffer.from("\ufeffa,b\n1,2\n", "utf16le"), "table-encoding"),
    read("a,b,a\n1,2,3\n", "duplicate-header"),
    read("a,b\n1,2\n,\n", "table-reading"),
    read('a,b\n1,"x"y\n', "table-reading"),
    read('a,b\n1,"x\n2,y\n', "table-reading"),
  ],
  "differences on purpose": [
    refused(body("#each(moons == 5) { #each(moons < 3) { a } }", PLANETS, "standalone-comparison")),
    refused(body("#each(moons == 2)", PLANETS, "syntax")),
    refused(body("#each { a } #else", PLANETS, "syntax")),
    { ...cells("x <#({c})", ["-1"]), instead: "out ! { x < - 1 }" },
    { ...whole("#for(moons == 2)(out! { #ident({name}) })", PLANETS, "legacy-syntax"), instead: "out ! { mars }" },
  ],
};
