import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import fc from "fast-check";
import { standaloneIdentifier } from "../../shared/src/cells/identifiers";
import { textOf } from "../../shared/src/cells/renderer";
import { needs } from "../support/prerequisites";
import { codes, DIALECTS, expands, only, standalone } from "./fixture";

const one = (...cells) => `c,other\n${cells.map((cell) => `"${cell.replaceAll('"', '""')}",x`).join("\n")}\n`;
const ALL_CASES = "#each { #ident({c}) #CONST({c}) #Type({c}) }";

for (const [cell, expected] of [
  ["q2_sales", "q_2_sales Q_2_SALES Q2Sales"],
  ["XMLHttpRequest2", "xml_http_request_2 XML_HTTP_REQUEST_2 XmlHttpRequest2"],
  ["straße", "straße STRASSE Straße"],
  ["blue-green  sea", "blue_green_sea BLUE_GREEN_SEA BlueGreenSea"],
  ["e\u0301X", "é_x É_X ÉX"],
  ["𐐨𐐨", "𐐨𐐨 𐐀𐐀 𐐀𐐨"],
]) {
  test(`both dialects convert the case of ${cell}`, () => expands(ALL_CASES, expected, { table: one(cell) }));
}

for (const [cell, expected] of [
  ["Mr. Mime", "mr_mime MR_MIME MrMime"],
  ["AT&T", "at_t AT_T AtT"],
  ["3PC", "_3_pc _3_PC _3Pc"],
  ["Côte d’Ivoire (the)", "côte_d_ivoire_the CÔTE_D_IVOIRE_THE CôteDIvoireThe"],
  ["TRY", "r#try TRY Try"],
  ["self", "self_ SELF Self_"],
]) {
  test(`only a template makes a name of ${cell}`, () => {
    standalone(ALL_CASES, expected, one(cell));
    assert.ok(codes(ALL_CASES, one(cell), "crate").includes("bad-identifier"));
  });
}

test("prefix and suffix stay as typed", () => {
  expands('#each { #ident(Get{c}_X) #(pre{c}post) #("a {c} b") }', 'Getab_X preAbpost "a Ab b"', { table: one("Ab") });
});

test("split_digits = false keeps digits in their word", () => {
  standalone(
    "options(split_digits = false), #each { #CONST({c}) }",
    "Q1_SALES SHA256_SUM",
    one("Q1 sales", "Sha256Sum"),
  );
});

test("a cell is code, or one escaped string", () => {
  expands("#each { [#({c})] }", "[] [Vec<u8>] [true]", { table: one("Vec<u8>", "true", "") });
  expands('#each { #("{c}") }', String.raw`"a\"\\\n{b}"`, { table: one('a"\\\n{b}') });
});

test("nothing is substituted in comments and strings, but it is in attributes", () => {
  expands('#each { /* #({c}) */ "#({c})" #[doc = #("{c}")] #![x] }', '/* #({c}) */ "#({c})" #[doc = "a"] #![x]', {
    table: one("a"),
  });
});

test("a template joins several columns and any fixed text", () => {
  standalone(
    '#each { #ident({a}_{b}2) #("{a} {{{b}}}") #(0x{n}) #{n}_f64 #({n} as u8) #(0x{n}_u8) #("x") }',
    'x_y2 "X {y}" 0x10 10_f64 10 as u8 0x10_u8 "x"',
    "a,b,n\nX,y,10\n",
  );
});

test("a template names any header", () => {
  const table = "First Name,type,ISO3166-1-Alpha-2\nAda,b,GB\n";
  standalone(
    '#each({"First Name"} == "Ada" && type == "b" && {2} != "") { #({first_name}) #({type}) #({"ISO3166-1-Alpha-2"}) #({2}) #("{First Name}{iso3166_1_alpha_2}") }',
    'Ada b GB GB "AdaGB"',
    table,
  );
  standalone("#each { #({ab}) }", "2", "a_b,ab,AB\n1,2,3\n");
  assert.deepEqual(only("ambiguous-column", "#each { #({«a_b»}) }", "A B,ab\n1,2\n").linked, ["A B", "ab"]);
});

test("a template tidies numbers", () => {
  standalone(
    "#rows { #({c}_f64) }",
    "5_f64 0.5_f64 5.0_f64 -1e3_f64 1_000_f64 7_f64",
    one("+5", ".5", "5.", "-1e3", "1_000", " 7 "),
  );
  standalone("#rows { #({c}_u8) }", "0xff_u8 008_u8 5_u8", one("0xff", "008", "5."));
  standalone("#rows { #({c}_f64) #({c}) }", "1.5_f64 1.5", "c;d\n1,5;x\n", ["table-guess"]);
  standalone(
    'options(decimal = ",", thousands = "."), #rows { #({c}_f64) }',
    "1200.5_f64 3000_f64",
    one("1.200,5", "3.000"),
  );
});

test("a template refuses what is not one number, on the cell", () => {
  for (const cell of ["", "-", "1,5", "1,200", "148-252", "1 2", "nano", "5%", "--1", "1.2.3"]) {
    assert.deepEqual(only("bad-number", "#each { «#({c}_f64)» }", one("1", cell)).linked, [`"${cell}"`]);
  }
  only("bad-number", "#each { «#({c}_f64)» }", one("0xff"));
  only("bad-number", 'options(thousands = ","), #each { «#({c}_u32)» }', one("1,20"));
  only("bad-number", 'options(delimiter = ";"), #each { «#({c}_f64)» }', "c;d\n1.200;x\n2,5;y\n");
});

test("a number that is not printed is not checked", () => {
  expands('#each(c != "-") { #({c}_u8) }', "1_u8", { table: one("1", "-") });
});

test("many bad cells make one diagnostic with a count", () => {
  const { message, linked } = only("bad-number", "#each { «#({c}_u8)» }", one(...Array(150).fill("x")));
  assert.match(message, /150 cells/);
  assert.equal(linked.length, 100);
});

for (const dialect of DIALECTS) {
  test(`${dialect}: a cell cannot unbalance or comment out its surroundings`, () => {
    for (const cell of ["}", "(a]", '"', "/* a", "'", "a\\b"])
      only("bad-tokens", "#each { «#({c})» }", one(cell), dialect);
    expands("#each { #({c}), b }", "a, b", { table: one("a // x"), dialects: [dialect], draws: ["cell-comment"] });
    expands("#each { /#({c})/ b }", "/ * / b", { table: one("*"), dialects: [dialect] });
  });

  test(`${dialect}: doubtful cells draw warnings`, () => {
    const warns = (code, marked, ...cells) => {
      const found = only(code, marked, one(...cells), dialect);
      assert.equal(found.severity, "warning");
      return found.linked;
    };
    assert.deepEqual(warns("identifier-collision", "#each { «#CONST({c})» }", "a b", "z", "A-B"), ['"a b"', '"A-B"']);
    warns("empty-identifier", "#each { «#Type({c})» }", "", "a");
    for (const cell of ["256", "-1", ...(dialect === "crate" ? ["1.5", "3.0"] : ["3e2", "1e999999999"])])
      warns("number-range", "#each { «#({c}_u8)» }", "255", cell);
    warns("number-range", "#each { «#({c}_i64)» }", "-9223372036854775808", "9223372036854775808");
    assert.deepEqual(warns("not-a-number", "#each { «#({c})» }", "1", "2", "n/a"), ['"n/a"']);
    warns("never-matches", '#each(«c == "b"») { x }', "a");
  });
}

test("a whole number is exact, however a spreadsheet wrote it", () => {
  standalone(
    "#rows { #({c}_u64) }",
    "3_u64 100000_u64 0_u64 12_u64 0x1F_u64 18446744073709551615_u64 5_u64",
    one("3.0", "1.00E+05", "-0.00", "1200e-2", "0X1F", "1.8446744073709551615E19", "0.05e2"),
  );
  standalone('options(decimal = "."), #rows { #({c}_u8) }', "3_u8 0_u8", one("3.000", "-0"));
});

test("a fraction is never written as an integer, nor a number that may mean another", () => {
  for (const cell of ["1.5", "1e-1", "9007199254740993.0000001", "1e-999999999", "1.000", "00E9", "0B12", "inf"])
    only("bad-number", "#each { «#({c}_u64)» }", one(cell));
  assert.match(only("bad-number", "#each { «#({c}_u8)» }", one("1.5")).fixed[0], /_f64/);
});

test("a typeset minus, a curly apostrophe, NaN and infinity are read", () => {
  standalone("#rows(c < 0) { #({c}_i32) #({c}) }", "-5_i32 -5 -7_i32 -7", one("−5", "–7", "2"));
  standalone(`options(thousands = "'"), #rows { #({c}_f64) }`, "1200.50_f64 -3000_f64", one("1’200.50", "−3'000"));
  standalone(
    "#rows { #({c}_f32) }",
    "f32::NAN f32::INFINITY f32::NEG_INFINITY 1e-3_f32",
    one("NaN", "inf", "−Infinity", "1e−3"),
  );
});

test("the message for a number with fixed text shows the two joined", () => {
  assert.match(only("bad-number", "#each { «#(0x{c}_u32)» }", one("0x1F")).message, /gives "0x0x1F".*its own `0x`/);
  assert.match(only("bad-number", "#each { «#({c}.5_f32)» }", one("1.2")).message, /gives "1.2.5"/);
});

test("an emoji leaves nothing in a name", () => {
  standalone(ALL_CASES, "chef CHEF Chef love LOVE Love top_1 TOP_1 Top1", one("Love ❤️", "Chef 👩‍🍳", "Top 1️⃣"));
  standalone(ALL_CASES, "info INFO Info", one("ℹ️ info"));
});

test("any text gives a name that rustc accepts, with nothing invisible in it", needs("rustc"), () => {
  const awkward = fc.constantFrom(
    ..." _-'1aZßŉǰΐİ·\u0301\u0345\u200c\u200d\ufe0f\u3164\u0e33\u0d4e\u{e0100}❤",
    "self",
    "fn",
  );
  const anyChar = fc.string({ unit: "binary", minLength: 1, maxLength: 1 });
  const early = fc.integer({ min: 0x80, max: 0x33ff }).map((code) => String.fromCodePoint(code));
  const cells = fc.sample(fc.string({ unit: fc.oneof(awkward, awkward, early, anyChar), maxLength: 5 }), {
    seed: 1,
    numRuns: 4000,
  });
  const names = cells.flatMap((cell) =>
    (["ident", "CONST", "Type"] as const).map((casing) => textOf(standaloneIdentifier(casing, ["", ""], [cell], true))),
  );
  assert.deepEqual(
    names.filter((name) => /\p{Default_Ignorable_Code_Point}|\s/u.test(name)),
    [],
  );
  // A name that is left out by `cfg` must still parse, but need not be unique.
  const input = `#![allow(warnings)] #[cfg(any())] mod names {\n${names.map((name) => `struct ${name};\n`).join("")}}`;
  const { status, stderr } = spawnSync("rustc", ["--edition=2021", "--crate-type=lib", "--emit=metadata=-", "-"], {
    input,
  });
  assert.equal(status, 0, String(stderr).slice(0, 2000));
});
