import assert from "node:assert/strict";
import { test } from "node:test";
import { call, codes, only, run, standalone, tokens } from "./fixture";

const REGISTERS = "name,addr,bit,kind,size\nctrl,0x10,0,rw,7\nstatus,20,3,ro,\n";
const ONE = "a,b,text,list\n7,2,Größe,x; y;;z\n";

/** Asserts what each value prints, for the one row of `table`. */
function gives(cases, table = ONE) {
  for (const [value, expected] of Object.entries(cases)) standalone(`{ #("{}", ${value}) }`, `"${expected}"`, table);
}

function fixedBy(finding, table, index = 0) {
  const { text, findings } = run(finding.fixed[index], table);
  assert.deepEqual(
    findings.map(({ message }) => message),
    [],
    finding.fixed[index],
  );
  return tokens(text.replace(/;\s*$/, ""));
}

test("what a Rust programmer would type first", () => {
  const rows = (body, expected) => standalone(`#rows { ${body}, }`, expected, REGISTERS);
  rows("#({1 << bit})", "1, 8,");
  rows("#({addr + 4}_u32)", "20_u32, 24_u32,");
  rows("#({addr:#06x})", "0x0010, 0x0014,");
  rows('#("{addr:04X}")', '"0010", "0014",');
  rows("#(R{addr:02X})", "R10, R14,");
  rows('#({kind == "rw"})', "true, false,");
  rows("#({name.len()})", "4, 6,");
  rows('#if(kind == "rw") { a } #else { b }', "a, b,");
  standalone('compute(id = format!("{name}-{bit}")), #rows { #("{id}"), }', '"ctrl-0", "status-3",', REGISTERS);
  standalone('#items(t in ["f32", "f64"]) { #({t}), }', "f32, f64,", REGISTERS);
});

test("operators have Rust's precedence, and are exact", () => {
  gives({
    "a + b * 3": "13",
    "(a + b) * 3": "27",
    "a - b - 1": "4",
    "a-1": "6",
    "a - -1": "8",
    "-a % b": "-1",
    "- -a": "7",
    "a / b": "3.5",
    "a / 3 * 3": "7",
    "0.1 + 0.2 == 0.3": "true",
    "1 << a + 1 | 1": "257",
    "a & 3 == 3": "true",
    "-a >> 1": "-4",
    "a ^ 0xF": "8",
    "1u64 << 100": "1267650600228229401496703205376",
    "9007199254740991 + b": "9007199254740993",
    "(-a / b).floor()": "-4",
    "(-a / b).ceil()": "-3",
    "(-a / b).round()": "-4",
    "-2.5.floor() + b": "0",
    "!(a < b) && a != b": "true",
    "0 * -a": "0",
  });
});

test("a cell is read by its table's separators", () => {
  standalone(
    'options(delimiter = ";", decimal = ",", thousands = "."), #rows { #({n * 1.5}), #("{n:.1}") }',
    '1800.75, "1200.5"',
    "n;m;k\n1.200,5;x;y\n",
  );
  standalone('options(delimiter = ";"), #rows { #items(x in [n, 0.5]) { #({x * 2}), } }', "5, 1,", "n;m;k\n2,5;x;y\n");
  standalone(
    'options(delimiter = ";"), #rows { #({if m == "x" { n } else { 0.5 }}), }',
    "2.5, 0.5,",
    "n;m;k\n2,5;x;y\n1;y;z\n",
  );
});

test("a result is one literal, and a fraction is rounded once", () => {
  standalone(
    "{ #({a / 3}_f32), #({a / 3}_f64), #({a / b}_f32), #({a * b}_f32) }",
    "2.3333333_f32, 2.3333333333333335_f64, 3.5_f32, 14_f32",
    ONE,
  );
  standalone(
    '{ #({a / 3:.2}), #("{:.0}", a / b), #({b - a}.abs()), #({b - a}).abs() }',
    '2.33, "4", (-5).abs(), (-5).abs()',
    ONE,
  );
  // Halfway between two `f32` only after it was rounded to an `f64`.
  standalone("{ #({a - 6 + 1 / (1 << 24) + 1 / (3 << 80)}_f32) }", "1.0000001_f32", ONE);
  assert.equal(fixedBy(only("bad-number", "{ #({«a / b»}_u8) }", ONE), ONE), "3_u8");
  assert.match(only("bad-value", "{ #({«a / 3»}) }", ONE).message, /"7\/3", which has endless decimals/);
  assert.deepEqual(codes('{ #({format!("{}", a / 3)}) }', ONE), ["bad-value"]);
  assert.deepEqual(codes('{ #("{}", [a / 3].join("")) }', ONE), ["bad-value"]);
});

test("a failure names the expression and links its cells", () => {
  const blank = only("bad-value", "#rows { #({«size * 8»}), }", REGISTERS);
  assert.match(blank.message, /^`size \* 8` fails\. The cell "" in `size` \(line 3\) is blank/);
  assert.equal(fixedBy(blank, REGISTERS), "56 , 0 ,");
  standalone("#rows { #option({size * 8}_u8), }", "Some(56_u8), None,", REGISTERS);
  standalone('#rows { #({if size == "" { 0 } else { size * 8 }}), }', "56, 0,", REGISTERS);
  assert.deepEqual(only("bad-value", "#rows { #({«addr / bit»}), }", "addr,bit\n4,0\n").linked, ["0", "4"]);
  const joined = only("bad-value", '#rows { #("{}", «name + kind»), }', REGISTERS);
  assert.match(joined.message, /`\+` never joins texts/);
  assert.equal(fixedBy(joined, REGISTERS), '"ctrlrw" , "statusro" ,');
  for (const value of ["a / b % 2", "a << -1", "a % 0", "-a:x", "a / b:x", "(0..a / b).len()"])
    assert.deepEqual(codes(`{ #({${value}}) }`, ONE), ["bad-value"], value);
});

test("a wrong kind of value is found before any row is read", () => {
  const wrong = [
    "[a, b]",
    "0..a",
    "text.chars() + 1",
    "(a == b) + 1",
    "!(a + 1)",
    "if a { 1 } else { 2 }",
    "if a == b { [a] } else { b }",
    "a.nth(0)",
    "a.map(|x| x)",
    "[a].filter(|x| x).len()",
    '[[a]].join("")',
    "[a, [b]].len()",
    "[a].trim()",
    "list(a)",
  ];
  for (const value of wrong) assert.deepEqual(codes(`#rows { #({${value}}) }`, "a,b,text\n"), ["syntax"], value);
});

test("if, format! and the methods of a text", () => {
  gives({
    'if a < b { "less" } else if a == b { "same" } else { "more" }': "more",
    "if a > b { 1 } else { 2 } + 1": "2",
    "if {0} == 7 { {1} } else { 0 }": "2",
    'format!("{text}-{:04X}{{}}", a * 16)': "Größe-0070{}",
    'format!("[{text:7}|{text:>7}|{text:*^8}|{a:3}|{:3}]", a + 0)': "[Größe  |  Größe|*Größe**|7  |  7]",
    'format!("{a:+} {a:#b} {a:#010o} {a:.2} {a:+07.1}")': "+7 0b111 0o00000007 7.00 +0007.0",
    'format!("plain")': "plain",
    "text.len()": "7",
    "text.chars().len()": "5",
    'list.split_exact(";").join("|")': "x| y||z",
    'list.capture(r"(\\w); (\\w)", 2)': "y",
    '"Bob\'s 3-Way (x)".to_ident()': "Bobs_3_Way_x",
    '"3com".to_ident()': "_3com",
    '"type".to_ident()': "r#type",
  });
  only("syntax", '{ #({text.capture(r"(a)", «2»)}) }', ONE);
  only("syntax", "{ #({if a == b { 1 }«}») }", ONE);
});

test("lists, ranges and closures", () => {
  gives({
    '(b..a).join(",")': "2,3,4,5,6",
    '(-1..=b).map(|x| x * a).join(",")': "-7,0,7,14",
    "(a..b).len()": "0",
    '(0..9).filter(|x| x % b == 1).map(|x| format!("{x:02}")).last()': "07",
    '(1..3).map(|x| (0..x).map(|y| x + y + a).join("+")).join(" ")': "8 9+10",
    "[a].map(|a| a + 1).map(|_| b).first()": "2",
    "[a, b].nth(1)": "2",
    '[a, b].nth(2).or("none")': "none",
    "[].first()": "",
    "[[a, b], [1]].first().last()": "2",
    '["x", "y"].contains(text)': "false",
    "(0..1 << 40).contains(a)": "true",
    'list.split(";").contains("y")': "true",
  });
  const table = "name,sizes\na,1;2\nb,1;x\nc,1;x\n";
  const failure = only("bad-value", '#rows { #("{}", sizes.split(";").map(|s| «s * 2»).join(",")) }', table);
  assert.deepEqual(
    failure.related.map(({ lines, span }) => lines.positionAt(span.start).line),
    [2, 3],
  );
  standalone("compute(bits = 0..bit), unnest(b in bits), #rows { #({b}), }", "0, 1, 2,", REGISTERS);
  standalone(
    '#each { #("{kind}") = #("{}", list(name).map(|n| format!("{kind}{n}")).join("")), }',
    '"ro" = "rostatus", "rw" = "rwctrl",',
    REGISTERS,
  );
  assert.deepEqual(codes("{ #({[1].map(|x| sum(x)).len()}) }", ONE), ["syntax"]);
});

test("there is one equality, and it says where only the spelling differs", () => {
  const table = "code,other\n008,8\n9,9\n";
  standalone(
    "#rows { #({code == 4 + 4}), #({(8..9).contains(code)}), #({code + 0 == other}), }",
    "true, true, true, false, false, true,",
    table,
  );
  const literal = only("near-match", "#rows { #({«code == 8»}), }", table);
  assert.deepEqual(literal.linked, ["008"]);
  assert.equal(fixedBy(literal, table), "true , false ,");
  for (const value of ["code == other", "[8, 9].contains(code)", 'match code { 8 => "a", _ => "b" }'])
    assert.deepEqual(codes(`#rows { #({${value}}), }`, table), ["near-match"], value);
  assert.deepEqual(codes('#rows { #({code == 8 || code == "008"}), }', table), []);
  const tables = { "t.csv": table, "u.csv": "id\n8\n9\n" };
  assert.deepEqual(codes('left_join(u = "u.csv", code == u.id), #rows { #("{u.id}") }', tables), ["near-match"]);
  assert.match(
    only("join-no-match", 'join(u = "u.csv", «code == u.id»), #rows {}', tables).message,
    /only by leading zeros/,
  );
  standalone('join(u = "u.csv", code + 0 == u.id), #rows { #({u.id}), }', "8, 9,", tables);
});

test("columns named like keywords, and headers with a colon, work as before", () => {
  const table = "if,list,format,a:b,a,match\n1,2,3,4,5,6\n";
  standalone(
    '#rows(format != "" && if == 1) { #({if}) #({list}) #({format}) #("{a:b}") #("{a:o}") #({if + match - list}) }',
    '1 2 3 "4" "5" 5',
    table,
  );
  standalone('#rows order_by(if desc) { #({match if { 1 => "x", _ => "y" }}) #({1}) #({1.trim()}) }', "x 2 2", table);
});

test("where two readings meet, the error offers both", () => {
  const readings = (marked, table, ...expected) => {
    const finding = only("syntax", marked, table);
    assert.deepEqual(
      finding.fixed.map((_, index) => fixedBy(finding, table, index)),
      expected.map(tokens),
      marked,
    );
  };
  readings("{ #({«1» + 2}) }", ONE, "3", "4");
  readings("{ #({«1» << b}) #({0}) }", ONE, "4 7", "8 7");
  readings("{ #({«1».floor()}) }", ONE, "1", "2");
  readings('{ #({«"b"» * 2}) }', ONE, "4");
  readings('{ #({a * «"3"»}) }', ONE, "21");
  readings('{ #("{}", text + «"_"» + a) }', ONE, '"Größe_7"');
  readings("{ #({«a - b»}) }", "a,b,a-b\n7,2,1\n", "1", "5");
  readings('{ #({format!("{«0»}")}) }', ONE, "7");
  readings('{ #("{}", list.split(";").«nth»(2)) }', ONE, '""', '"z"');
  readings("{ #({a«:02X»}_u8) }", ONE, "0x07_u8");
  readings("#rows { #({code - «min(code)»}), }", "code\n5\n7\n", "0, 2,", "0, 0,");
  readings("#each { #({code - «min(code)»}), }", "code\n5\n7\n", "0, 2,", "0,");
  readings("{ #items(code in 4..6) { #find(«code == code») { #({code}), } #else { _, } } }", "code\n5\n7\n", "_, 5,");
  const hex = only("bad-value", "{ #({«mask & 0xFF»}) }", "mask\n0010\n");
  assert.deepEqual(
    [0, 1].map((index) => fixedBy(hex, "mask\n0010\n", index)),
    ["16", "10"],
  );
  assert.deepEqual(codes('{ #("{mask:x}") }', "mask\n0010\n"), ["bad-value"]);
  assert.match(only("syntax", '{ #({format!("{«0»}", b)}) }', ONE).fixed[0], /format!\("\{\}", b\)/);
});

test("what is huge is refused before it is made", () => {
  const doubling = `compute(${'text = format!("{text}{text}"), '.repeat(60)}), { #({text.len()}) }`;
  const huge = [
    "{ #({1 << a * 1000}) }",
    "{ #({a:99999}) }",
    "{ #({a:.99999}) }",
    "{ #items(i in 0..1 << 40) { x } }",
    "{ #items(i in 0..1 << 99) { x } }",
    "unnest(i in 0..1 << 40), {}",
    "{ #({(0..1 << 40).map(|x| x).len()}) }",
    '{ #({(0..1 << 40).join("").len()}) }',
    "{ #items(i in 0..9999) { #items(j in 0..9999) { x } } }",
    `compute(${"a = a * a, ".repeat(60)}), { #({a}) }`,
    doubling,
    `{ #({${"-".repeat(2000)}a}) }`,
    `{ #({a${" + 1".repeat(2000)}}) }`,
    `{ #({${"if a == 1 { 1 } else ".repeat(2000)}{ 2 }}) }`,
    `{ ${"#if(a == 1) { x } #else ".repeat(2000)}{ y } }`,
  ];
  for (const rest of huge) assert.deepEqual(codes(rest, ONE), ["limit"], rest.slice(0, 60));
});

test("in a Rust file each new form is one error that offers the conversion", () => {
  const forms = [
    ...[
      "1 << a",
      "a + 4",
      "-a",
      "a:#06x",
      "a == 1",
      "a.len()",
      "if a == 1 { 1 } else { 2 }",
      'format!("{a}")',
      "[a].len()",
      "first(a)",
    ].map((value) => `#each { #({${value}}) }`),
    '#each { #("{a:04X}") }',
    "#each(a + 1 == 8) {}",
    "#each { #if(a == 7) {} }",
    "#each { #find(a == 7) {} #else #find(a == 1) {} }",
    "#each group_by(a) {}",
    '#each { #comment("{a}") }',
    "{ #items(i in 0..2) {} }",
    "order_by(a), {}",
    "assert(a == 7), {}",
    "assert_unique(a), {}",
  ];
  for (const rest of forms) assert.deepEqual(codes(rest, ONE, "crate"), ["standalone-shaping"], rest);
  const named = 'csv_table!(t = "t.csv");';
  assert.deepEqual(
    run(`${named} csv_template!(t, {});`, ONE, "crate").findings.map(({ code }) => code),
    ["standalone-shaping"],
  );
  assert.deepEqual(run(`${named} ${call("{}")}`, ONE, "crate").findings, []);
});
