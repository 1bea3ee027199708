import assert from "node:assert/strict";
import { test } from "node:test";
import { call, only, run, standalone } from "./fixture";

const cell = (text) => `id,v\n1,"${text.replaceAll('"', '""')}"\n`;

for (const [value, input, expected] of [
  ["v.trim()", " a b\u00a0", "a b"],
  ["v.to_uppercase()", "straße", "STRASSE"],
  ["v.to_lowercase()", "ÄB", "äb"],
  ['v.replace("a", "$&")', "banana", "b$&n$&n$&"],
  ['v.replace("", "-")', "a😀", "-a-😀-"],
  ['v.trim_start_matches("0")', "0070", "70"],
  ['v.trim_end_matches("ab")', "xabab", "x"],
  ["v.before('/')", "80/tcp/x", "80"],
  ['v.before("/")', "80", "80"],
  ['v.after("/")', "80/tcp/x", "tcp/x"],
  ['v.after("/")', "80", ""],
  ['v.capture(r"\\((\\w+)\\)")', "a (Käse) (b)", "Käse"],
  ['v.capture(r"\\d+")', "x12y3", "12"],
  ['v.capture(r"(?x) (?<n> \\u{e9} ) # note")', "café", "é"],
  ['v.replace_regex(r"(?P<a>\\w)(\\w)", "$2${a}$$")', "abcd", "ba$dc$"],
  ['v.replace_regex(r"b*", "-")', "abc", "-a-c-"],
  ['v.or("none")', " ", "none"],
  ["v.or(id)", "x", "x"],
  ["v.to_snake_case()", "IPv6 Sha256Sum", "i_pv6_sha256_sum"],
  ["v.to_snake_case()", "हिन्दी e\u0301", "हिन्दी_é"],
  ["v.to_kebab_case()", "Q1 sales", "q1-sales"],
  ["v.to_camel_case()", "version 2 name", "version2Name"],
  ["v.to_pascal_case()", "utf-8 text", "Utf8Text"],
  ["v.to_constant_case()", "x86 64", "X86_64"],
  ["v.to_bool()", "Y", "true"],
  ["v.to_bool()", "FALSE", "false"],
  ["v.from_hex()", "U+1F600", "128512"],
  ["v.from_hex()", "0xFFFF_FFFF_FFFF_FFFF_F", "295147905179352825855"],
  ["v.from_hex().to_char()", "e9", "é"],
  ["v.is_empty()", "", "true"],
  ['match v { "a" | "b" => "x", "" => id, _ => v }', "b", "x"],
  ['match v { "a" | "b" => "x", "" => id, _ => v }', "", "1"],
  ['match v { 7 => "seven", true => "yes", }.to_uppercase()', "TRUE", "YES"],
  ['match {1} { "x" => v.to_bool(), _ => "unfailed" }', "z", "unfailed"],
  ['{"v"}.after("a")', "ab", "b"],
  ["file()", "", "t"],
]) {
  test(`${value} of ${JSON.stringify(input)}`, () => {
    const { text, findings } = run(`csv_template! { "t.csv", #rows { #("<{}>", ${value}), } }`, cell(input));
    assert.deepEqual(
      findings.map(({ message }) => message),
      [],
    );
    assert.equal(text, `"<${expected}>",`);
  });
}

test("a value stands in every kind of substitution, in conditions and in an order", () => {
  const table = "Port (hex),name\n 1F ,b (x)\n A ,a (y)\n";
  standalone('#rows { #ident(p_{"Port (hex)".trim()}) #({0.from_hex()}_u8) }', "p_1_f 31_u8 p_a 10_u8", table);
  standalone(
    '#each order_by({0}.from_hex()) { #("{name}: {} {}", {0}.trim(), name.before(" ")) }',
    '"a (y): A a" "b (x): 1F b"',
    table,
  );
  standalone('#rows({0}.from_hex() > 15) { #Type({name.before("(")}) }', "B", table);
});

test("a block groups by the value, not by the cell behind it", () => {
  standalone('#each { #ident({e.after("/")}) #({count()}) }', "tcp 2 udp 1", "e\n1/tcp\n2/udp\n3/tcp\n");
});

test("conditions test, negate, and compare two values", () => {
  const table = "n,a,b\nx1,9,10\ny2,10,10\nx3,,2\n";
  for (const [condition, expected] of [
    ['n.starts_with("x") && !n.ends_with("3")', "x1"],
    ['n.contains("2") || a.is_empty()', "y2 x3"],
    ['n.matches(r"^x\\d$")', "x1 x3"],
    ["!(a == 9 || b == 2)", "y2"],
    ["a == b", "y2"],
    ["a < b", "x1"],
    ["a != b && b >= {1}", "x1"],
    ["b == min(b)", "x3"],
  ])
    standalone(`#rows(${condition}) { #({n}) }`, expected, table);
});

test("a value fails only on the rows that reach it, and names the cell", () => {
  const table = "id,v\n1,ff\n2,zz\n3,\n";
  standalone('#rows(v == "ff") { #({v.from_hex()}) }', "255", table);
  standalone("compute(n = v.from_hex()), #rows(id == 1 && n > 1) { #({n}) }", "255", table);
  for (const marked of [
    "#rows { #({v.«from_hex()».to_char()}) }",
    "#rows(v.«from_hex()» > 1) { a }",
    "#each order_by(v.«from_hex()») { #({id}) }",
    "compute(n = v.«from_hex()»), #rows { #({n}) #CONST(A{n}) }",
    "filter(v.«from_hex()» > 1), { a }",
    "unique_by(v.«from_hex()»), { a }",
    'unnest(p in v.«from_hex()».split("5")), { a }',
    '#rows { #items(p in v.«from_hex()».split("5")) { a } }',
  ]) {
    const { linked, message } = only("bad-value", marked, table);
    assert.deepEqual(linked, ["zz", ""], marked);
    assert.match(message, /^The cell "zz" in `v` \(line 3\) is not a hex number/);
  }
  assert.match(
    only("bad-number", '#rows { «#({e.after("/")}_u8)» }', "e\n1/x\n").message,
    /^The cell "1\/x" in `e` \(line 2\) gives "x", which is not a number/,
  );
  only("bad-value", '#rows(v.«matches(r"\\bx")») { a }', "v\néx\n");
  only("bad-value", "#rows { #({v.«to_char()»}) }", "v\n55296\n");
  only("bad-value", "#rows(a «< b») { x }", "a,b\n1,x\n");
});

test("a match without an arm has a fix that adds the missing ones", () => {
  const table = "k\na\nb\nc\nb\n";
  const { fixed, linked } = only("bad-value", '#rows { #({«match k» { "a" => "x" }}) }', table);
  assert.deepEqual(linked, ["b", "c", "b"]);
  assert.deepEqual(
    fixed,
    ['"b" => "b", "c" => "c"', "_ => k"].map((arms) => call(`#rows { #({match k { "a" => "x", ${arms} }}) }`)),
  );
  for (const source of fixed) assert.deepEqual(run(source, table).findings, []);
});

test("values of the group add nothing to its key", () => {
  const table = "k,n\nb,0.1\na,\nb,0.2\nb,0.2\na,-3\nc,\n";
  standalone("{ #({count()}) #({count(k)}) #({sum(n)}) }", "6 3 -2.5", table);
  standalone(
    "#each { #({k}) #({index()}) #({count()}) #({count(n)}) #({sum(n)}) #option({max(n)}); }",
    "a 0 2 2 -3 Some(-3); b 1 3 2 0.5 Some(0.2); c 2 1 1 0 None;",
    table,
  );
  standalone("#each order_by(count() desc) { #({index()}) #({k}) }", "0 b 1 a 2 c", table);
  standalone('#each { #having(count() == 1 || k == "b") {} #({index()}) #({k}) }', "0 b 1 c", table);
  standalone(
    "#each { #find(index() > 0) { , } #else {} #({k}) [#rows { #({index()}) }] }",
    "a [0 1], b [0 1 2], c [0]",
    table,
  );
  standalone('#each { #find(k == "b") { #({index()}) #({count()}) } #else { #({k}) } }', "a 1 3 c", table);
  standalone('#each { #("{k}{}", match count() { 1 => "", _ => "s" }) }', '"as" "bs" "c"', table);
  standalone("compute(i = index()), filter(i < 2), #each { #({i}) #({k}) }", "0 b 1 a", table);
  standalone("{ #({sum(n)}) #({min(n)}) }", "18446744073709551617 1", "n\n18446744073709551616\n1\n");
  standalone('options(delimiter = ";"), { #({sum(n)}_f32) }', "3.75_f32", "n;m\n1,5;a\n2,25;b\n");
  assert.deepEqual(only("bad-value", "{ #({«sum(n)»}) }", "n\n1\nx\n").linked, ["x"]);
});

test("a slip in a value is named where it stands", () => {
  for (const marked of [
    "#rows { #({name.«trimm»()}) }",
    "#rows { #({name.«trim»}) }",
    "#rows { #({name.before«()»}) }",
    "#rows { #({name.«count»()}) }",
    '#rows { #({name.«split»(";")}) }',
    '#rows { #({name.capture(«r"(?=a)"»)}) }',
    '#rows { #({name.capture(«r"[a&&b]"»)}) }',
    "#rows { #({name.capture(«kind»)}) }",
    '#rows { #({name.replace_regex(r"(a)", «"$1b"»)}) }',
    '#rows { #("«{}»") }',
    '#rows { #("{name}", «kind») }',
    "#rows(«index()» < 2) { a }",
    "#each order_by(«index()») { a }",
    "#rows(«!»moons == 2) { a }",
    "«filtr»(moons == 2), { a }",
    "#rows { #({«region.name»}) }",
  ])
    only("syntax", marked);
});

test("templates that looked like the new forms keep their meaning", () => {
  standalone('#rows { f(#("a", {moons})) }', 'f("a", 0) f("a", 274) f("a", 2)');
  standalone('#find(moons == 2) { f(#("{}", {moons})) }', 'f("{}", 2)', undefined, ["likely-slip"]);
  standalone(
    "#rows(match == 1 && count != 9) order_by(match desc) { #({match}) #({count}) #({file}) }",
    "1 2 3",
    "match,count,file\n1,2,3\n",
  );
  standalone('#rows { #("{a.b}") }', '"x"', "a.b\nx\n");
});

test("a number equals its cell however a data sheet spells the sign or the base", () => {
  standalone("#rows(v == -5 || v == 0x1F) { #({id}) }", "1 2", "id,v\n1,−5\n2,0X1F\n3,5\n");
});

test("a computed number is equal by value", () => {
  const table = "a,n\nFF,1.25\n10,1.25\n";
  standalone(
    'compute(h = a.from_hex()), #rows(h != 0x10) { #({match h { 0xFF => "all", _ => "some" }}) }',
    "all",
    table,
  );
  standalone("{ #find(sum(n) == 2.5) { yes } }", "yes", table);
  only("bad-value", "#rows { #('{}', a.«to_char()») }", "a\n0041\n");
});

test("what reads as a column but is none draws a warning", () => {
  const table = "Unit Name,n\nx,1\ny,2\n";
  for (const marked of [
    'unique_by(«"Unit Name"»), { a }',
    'compute(u = «"Unit Name"».trim()), { a }',
    '#rows { #("{}", match «"unit name"» { _ => 1 }) }',
    '#rows { #items(p in «"Unit Name"».split(";")) { a } }',
    '{ #({count(«"n"»)}) }',
    'compute(c = «"{n}_x"»), { a }',
    'join(o = "t.csv", «n == n»), { a }',
    "#each(«count() > 1») { #({n}) }",
    "#rows { «#(0x{n.from_hex()}_u8)» }",
  ])
    only("likely-slip", marked, table);
  standalone(
    '#rows(n == 1) { #({n.replace("1", "n").or("n")}) #({match n { _ => "n" }}) #items(p in "a b".split(" ")) { #({p}) } }',
    "n n a b",
    table,
  );
});

test("a newcomer's slip is met with the form that works", () => {
  assert.match(only("unknown-column", '#rows { #("{«name.trim()»}") }').message, /#\("\{\}", name\.trim\(\)\)/);
  assert.match(only("syntax", "{ #«(count())» }").message, /\(\{count\(\)\}\)/);
  assert.match(only("syntax", '#rows { «#each»(p in name.split("a")) { #({p}) } }').message, /#items/);
  assert.match(run(call("{}").replace("t.csv", "t*.csv")).findings[0].fixed[0], /glob\("t\*\.csv"\)/);
});

test("a pattern takes linear time", () => {
  standalone('#rows(!v.matches(r"^(a+)+$")) { no }', "no", `v\n${"a".repeat(5000)}!\n`);
});
