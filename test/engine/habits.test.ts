import assert from "node:assert/strict";
import { test } from "node:test";
import { call, mended, only, run, standalone } from "./fixture";

const TABLE = "name,n,code,tags\nCtrl,3,00C7,a;b\n";

test("what Rust has and the language lacks draws one error, whose way round works", () => {
  for (const [typed, advice, written, result] of [
    ["#({n.«pow»(3)})", "`#({n}_u32).pow(3)`", "#({n}_u32).pow(3)", "3_u32.pow(3)"],
    ["#({n «*»* 2})", "`1 << n`", "#({1 << n})", "8"],
    ["#({n.«abs»()})", "`if n < 0 { -n } else { n }`", "#({if n < 0 { -n } else { n }})", "3"],
    ["#({n.«max»(1)})", "`if a < b", "#({if n < 1 { 1 } else { n }})", "3"],
    ["#({min«(n, 1)»})", "`if a < b", "#({if n < 1 { n } else { 1 }})", "1"],
    [
      "#({(0..n).«any»(|n| n > 1)})",
      "`.filter(|n| n > 1).len() > 0`",
      "#({(0..n).filter(|n| n > 1).len() > 0})",
      "true",
    ],
    [
      "#items(i in (0..n).«rev»()) { #({i}) }",
      ".map(|i| 7 - i)",
      "#items(i in (0..n).map(|i| 2 - i)) { #({i}) }",
      "2 1 0",
    ],
    [
      "#items(i in (0..n).«step_by»(2)) { #({i}) }",
      ".map(|i| i * 2)",
      "#items(i in (0..2).map(|i| i * 2)) { #({i}) }",
      "0 2",
    ],
    [
      '#items(«(»i, t) in tags.split(";")) { #({i}) #({t}) }',
      "`index()`",
      '#items(t in tags.split(";")) { #({index()}) #({t}) }',
      "0 a 1 b",
    ],
    [
      '#items(«(»t, w) in [("u8", 8)]) { #({t}) }',
      "`pair.nth(0)`",
      '#items(pair in [["u8", 8]]) { #({pair.nth(0)}) }',
      "u8",
    ],
    ['#({name.«strip_prefix»("C")})', ".after(", '#({name.after("C")})', "trl"],
    ["#({name«[»0..2]})", '`.capture(r"^..")`', '#({name.capture(r"^..")})', "Ct"],
    ['#({tags.split(";")«[»0]})', "`.nth(0)`", '#({tags.split_exact(";").nth(0)})', "a"],
    ['#({tags.«split»(";").is_empty()})', "`.len() == 0`", '#({tags.split(";").len() == 0})', "false"],
    ["#({«u32::from_str_radix»(code, 16)})", "`.from_hex()`", "#({code.from_hex()})", "199"],
    ["#({«u8::MAX» - n})", "outside the substitution", "u8::MAX - #({n})", "u8::MAX - 3"],
    ['#if(«matches»!(name, "a" | "b")) { x }', ".contains(", '#({["a", "b"].contains(name)})', "false"],
    ["#if(n «in» [1, 3]) { x }", ".contains(", "#if([1, 3].contains(n)) { x }", "x"],
    ["#({n > 1 «?» 1 : 0})", "`if condition", "#({if n > 1 { 1 } else { 0 }})", "1"],
    ["#({match n { 0«.».=2 => 1, _ => 0 }})", "`if n <= 2", "#({if n <= 2 { 1 } else { 0 }})", "0"],
    ["#({match n { «m» if m > 1 => 1, _ => 0 }})", "`if n <= 2", "#({if n > 1 { 1 } else { 0 }})", "1"],
    ["«#match»(n) { 3 => { x } }", "`#({match kind", '#({match n { 3 => "x" }})', "x"],
    ['#("{m}", «m» = n + 1)', "`{}`", '#("{}", n + 1)', '"4"'],
    ["#('«\\u»{{{code}}}')", "`#('{}', code.from_hex().to_char())`", "#('{}', code.from_hex().to_char())", "'Ç'"],
    ['#("a«\\u»{code}")', '`#("{}", code.from_hex().to_char())`', '#("a{}", code.from_hex().to_char())', '"aÇ"'],
  ]) {
    const { message } = only("syntax", `#rows { ${typed} }`, TABLE);
    assert.ok(message.includes(advice), `${typed}: ${message}`);
    standalone(`#rows { ${written} }`, result, TABLE);
  }
});

test("a habit of Rust that has one reading gets a fix", () => {
  for (const [typed, result] of [
    ["#({name.chars().«count»()})", "4"],
    ["#({name.chars().«next»()})", "C"],
    ["#({n.«parse»::<u32>() + 1})", "4"],
    ["«#if n == 3» { a } #else { b }", "a"],
    ["«#for i in 0..n» { #({i}) }", "0 1 2"],
    ['«#items t in ["a", "b"]» { #({t}) }', "a b"],
    ["#if(n == 3) { a } #else «if»(n > 1) { b }", "a"],
  ])
    assert.equal(mended("syntax", `#rows { ${typed} }`, TABLE), result);
});

test("what only looks like such a habit keeps its meaning", () => {
  standalone('#rows { #("{name::>6}") #("{}", n == 3) #("\\u{41}{n}") }', '"::Ctrl" "true" "A3"', TABLE);
  assert.match(only("syntax", "#rows { #(«{size [mm]}») }", "size [mm]\n1\n").message, /in quotes/);
});

test("a threshold in `#if` may wait for its first row, while a text may be a slip", () => {
  standalone("#rows { #if(n > 255) { u16 } #else { u8 } }", "u8", TABLE);
  only("never-matches", '#rows { #if(«name == "ctrl"») { a } }', TABLE);
  only("never-matches", "#rows(«n > 255») { a }", TABLE);
});

test("`file()` cannot tell tables apart that differ only in their folders", () => {
  const codesWith = (other) =>
    run('csv_template!(glob("*/*.csv"), #each { #("{}", file()) });', {
      "de/t.csv": TABLE,
      [other]: TABLE,
    }).findings.map(({ code }) => code);
  assert.deepEqual(codesWith("fr/t.csv"), ["likely-slip"]);
  assert.deepEqual(codesWith("fr/u.csv"), []);
});

test("tables whose headers differ can be read by place", () => {
  const tables = { "a.csv": "dos,name\n1,x\n", "b.csv": "mac,name\n2,y\n" };
  const over = (rest) => run(call(rest).replace('"t.csv"', '["a.csv", "b.csv"]'), tables);
  assert.match(over("#rows { #({0}) }").findings[0].message, /options\(header = /);
  const { text, findings } = over('options(header = ["code", "name"]), filter(name != "name"), #rows { #({code}) }');
  assert.deepEqual(findings, []);
  assert.match(text, /1\s+2/);
});
