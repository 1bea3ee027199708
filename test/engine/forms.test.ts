import assert from "node:assert/strict";
import { test } from "node:test";
import { call, codes, mended, only, run, standalone, tokens } from "./fixture";

const column = (...cells) => `v,id\n${cells.map((text, id) => `"${text.replaceAll('"', '""')}",${id}`).join("\n")}\n`;
const printed = (body, table) => run(`csv_template! { "t.csv", ${body} }`, table).text;

test("#option gives None for a blank", () => {
  standalone(
    '#rows { #option({v}_u8) #option({v}) #option("{v}!") }',
    'Some(1_u8) Some(1) Some("1!") None None Some(" !")',
    column("1", " "),
  );
  standalone("#rows { #option('{}', v.from_hex().to_char()) }", "Some(' ') None", column("20", ""));
  standalone("#rows { #option({v.to_bool()}) }", "Some(true) None", column("Y", ""));
  assert.deepEqual(only("bad-value", "#each { #option({v.«from_hex()»}) }", column("", "z")).linked, ['"z"']);
  only("bad-number", "#rows { «#option({v}_u8)» }", column("x"));
});

test("char, byte and C-string literals", () => {
  assert.equal(
    printed("#rows { #('{v}') }", column("'", '"', "\\", "\n", "😀", "\u0301")).replaceAll("\n", " "),
    String.raw`'\'' '"' '\\' '\n' '😀' '\u{301}'`,
  );
  standalone(
    "#rows { #(b'{v}')..=#(b'{}', v.to_uppercase()) }",
    "b'a'..=b'A' b'\\x01'..=b'\\x01'",
    column("a", "\x01"),
  );
  standalone('#rows { #(b"<{v}>") #(c"é{}", v) }', 'b"<a\\"\\x7f>" c"éa\\"\\u{7f}"', column('a"\x7f'));
  for (const [form, text] of [
    ["'{v}'", "ab"],
    ["'{v}'", ""],
    ["b'{v}'", "é"],
    ['b"{v}"', "é"],
    ['c"{v}"', "\0"],
  ])
    assert.equal(only("bad-literal", `#rows { «#(${form})» }`, column(text)).related.length, 1);
});

test("#doc keeps a cell as text", () => {
  const doc = (format, text) => printed(`#rows { #doc("${format}") struct A; }`, column(text));
  assert.equal(doc("**{v}**", "a_b [c] <d> *e*"), "/// **a_b \\[c\\] \\<d\\> \\*e\\***\nstruct A;");
  assert.equal(
    doc("{v}", "- a\n```\n    b\r\n\n1. https://x"),
    "/// \\- a\n/// \\`\\`\\`\n/// b\n///\n/// 1\\. https\\://x\nstruct A;",
  );
  assert.equal(doc("`{v}` and `x`", "a*`b"), "/// ``a*`b`` and `x`\nstruct A;");
  assert.equal(doc("- {v}", "a\nb"), "/// - a b\nstruct A;");
  assert.equal(doc("{v}", " "), "struct A;");
  assert.equal(
    printed(
      '{\n    enum E {\n        #rows {\n            #doc("{v}")\n            A,\n        }\n    }\n}',
      column("a\nb"),
    ),
    "enum E {\n    /// a\n    /// b\n    A,\n}",
  );
});

test("a cell means its value beside any operator", () => {
  for (const [body, text, expected] of [
    ["#({v}_i32).pow(2)", "-2", "(-2_i32).pow(2)"],
    ["#({v}_i32.pow(2))", "-2", "(-2_i32).pow(2)"],
    ["#find(id == 0) { #({v}_f32) } #else { 0 } /* c */ .abs()", "-2", "(-2_f32) /* c */ .abs()"],
    ["#({v}_i32).pow(2)", "2", "2_i32.pow(2)"],
    ["f(#({v}), 1 - #({v}), #({v})..0, #({v}) as u8)", "-2", "f(-2, 1 - -2, -2..0, -2 as u8)"],
    [
      "f(#({v}) * 3, 3 - #({v}), -#({v}), 3 + #({v}), #({v}) << 1)",
      "1 + 2",
      "f((1 + 2) * 3, 3 - (1 + 2), -(1 + 2), 3 + 1 + 2, 1 + 2 << 1)",
    ],
    ["#({v} * {v})", "1+2", "(1+2)*(1+2)"],
    ["0 #rows { + #({v}) }", "1 << 2", "0 + (1 << 2)"],
    ["f::<A<#({v})>>(&#({v}), a | #({v}))", "Vec<u8>", "f::<A<Vec<u8>>>(&Vec<u8>, a | Vec<u8>)"],
    ["match a { X | #({v}) => 1 }", "A | B", "match a { X | A | B => 1 }"],
    ["1 #({v}) 2 * 3", "+", "1 + 2 * 3"],
    ["match a { 0 | #({v}) | 9 => 1 }", "2..=5", "match a { 0 | 2..=5 | 9 => 1 }"],
    [
      "f(|x| #({v}), || #({v}), c || #({v}), c && #({v}))",
      "a || b",
      "f(|x| a || b, || a || b, c || a || b, c && (a || b))",
    ],
    ["match a { 1 => #({v}), _ => { x <<= #({v}); } }", "a == b", "match a { 1 => a == b, _ => { x <<= a == b; } }"],
    ["#({v})(1)", "Vec<u8>::new", "Vec<u8>::new(1)"],
    ["#({v})(1)", "a.f", "a.f(1)"],
    ["#({v}.5)", "-2", "-2.5"],
    ["a #({v}) && c", "|| b", "a || b && c"],
    ["if #({v}) && c {}", "let A(a) = b", "if let A(a) = b && c {}"],
  ])
    standalone(`#each { ${body} }`, expected, column(text));
  const { fixed } = only("cell-precedence", "#each { «#({v}_i32)».pow(2) }", column("-2"), "crate");
  assert.deepEqual(run(fixed[0], column("-2"), "crate").findings, []);
});

test("a hex cell that Rust would not read draws a warning", () => {
  assert.deepEqual(only("not-a-number", "#rows { «#({v})», }", column("0x1F", "0X20")).linked, ['"0X20"']);
});

test("long repetitions on one line are broken into lines", () => {
  const text = printed(
    "{ const A: [u32; 500] = [#rows { #({v}), }]; }",
    column(...Array.from({ length: 500 }, (_, n) => String(n))),
  );
  assert.ok(
    text.split("\n").every((line) => line.length < 110 && /,(?:\];)?$/.test(line)),
    text,
  );
  assert.equal(text.match(/\d+,/g).length, 500);
});

test("a chain of thousands of operators suggests count() or sum()", () => {
  const table = column(...Array.from({ length: 3000 }, () => "2"));
  for (const [body, total] of [
    ["+ 1", "3000"],
    ["+ #({v})", "6000"],
  ]) {
    const { fixed } = only("long-chain", `{ 0 «#rows» { ${body} } }`, table);
    assert.equal(run(fixed[0], table).text, `0 + ${total};`);
  }
  assert.deepEqual(codes("{ [#rows { -#({v}), }] }", table), []);
  assert.deepEqual(codes("{ 0 #rows { + 1 } }"), []);
});

test("never-matches is quiet while the condition can hold", () => {
  assert.deepEqual(codes('#each(kind == "rocky" || kind == "icy") { a }'), []);
  assert.deepEqual(codes('#each(moons == 2 && (kind == "icy" || kind == "rocky")) { a }'), []);
  assert.deepEqual(codes('#each(!(kind == "icy")) { a }'), []);
  assert.deepEqual(codes('#each(kind == "icy" || kind == "hot") { a }'), ["never-matches", "never-matches"]);
  only("never-matches", '#each((kind == "icy" || moons == 2) && «moons == 5») { a }');
  only("never-matches", 'filter(«name.starts_with("Q")»), #each { a }');
});

test("a name that a block defines twice links both rows", () => {
  const table = "name,value\nled,4\nled,5\nfan,5\n";
  for (const marked of [
    "#rows { const «#CONST({name})»: u8 = #({value}); }",
    "#each { const «#CONST({name})»: u8 = #({value}); }",
    "{ enum E { #each { «#Type({name})» = #({value}), } } }",
    '{ enum E { #rows { #doc("{value}") «#Type({name})», } } }',
    "{ struct S { #rows { pub «#ident({name})»: u8, } } }",
    "#rows { #[cfg(unix)] fn «#ident({name})»() {} }",
    '{ impl S { #rows { #find(value != "") { fn «#ident({name})»() {} } } } }',
  ]) {
    const { related } = only("duplicate-name", marked, table);
    assert.deepEqual(
      related.map(({ lines, span }) => lines.positionAt(span.start).line),
      [1, 2],
      marked,
    );
  }
  assert.match(
    only("duplicate-name", "#each { static «#CONST({name})»: u8 = #({value}); }", table).message,
    /differ in `value`/,
  );
  only("duplicate-name", "#rows { const «X»: u8 = #({value}); }", table);
  for (const sound of [
    "#each { const #CONST({name}): &[u8] = &[#rows { #({value}), }]; }",
    "#each { mod #ident(m{value}) { #rows { const #CONST({name}): u8 = 1; } } }",
    "#rows { impl T for #Type(A{value}{name}) { const X: u8 = 1; fn #ident({name})() {} } }",
    '#rows { #[cfg(feature = #("{value}"))] fn #ident({name})() {} }',
    "#rows { #find(value == 4) { #[cfg(unix)] } #else { #[cfg(windows)] } fn #ident({name})() {} }",
    "#rows { #find(value == 4) { #[cfg(unix)] fn #ident({name})() {} } #else {} }",
    "#rows { const _: *const #Type({name}) = f(); }",
    "{ enum E { A(#rows { #Type({name}), }) } }",
  ])
    assert.deepEqual(codes(sound, table), [], sound);
});

test("rows that define a name with the same code are merged by a fix", () => {
  const table = "name,value\nb,1\na,2\nb,3\n";
  const variants = (order) => `{ enum E { #rows(value > 0) ${order} { «#Type({name})», } } }`;
  assert.equal(mended("duplicate-name", variants(""), table), "enum E { B , A , }");
  assert.equal(mended("duplicate-name", variants("order_by(name)"), table), "enum E { A , B , }");
  assert.deepEqual(only("duplicate-name", "#rows { const «#CONST({name})»: u8 = #({value}); }", table).fixed, []);
});

test("what only looks like a placeholder draws no warning", () => {
  const body =
    '#each {\n/// ```\n/// println!("{name}");\n/// ```\n/// {other}\nuse a::{name}; f(S {name}, { name }, m!(= {name})); B::#({v}) }';
  assert.deepEqual(codes(body, "name,v\na,True\n"), []);
  assert.equal(run(call("#each {\n/// {name}\nstruct A; }"), "name\na\n").text.includes("/// {name}"), true);
});

test("a byte that the fixed text of a literal escapes stays that byte", () => {
  standalone('#rows { #(c"\\xc3\\xa9é{v}") #(b"\\xff{v}") }', 'c"\\xc3\\xa9éx" b"\\xffx"', column("x"));
  standalone('#rows { #(c"{v}") }', 'c"ÿ😀\\"\\n"', column('ÿ😀"\n'));
});

test("a placeholder in any form of doc comment, and a substitution in another, draw a warning", () => {
  for (const [marked, expected] of [
    ['#rows { #[doc = «"Is {v}."»] struct S; }', '#[doc = "Is x."] struct S;'],
    ["#rows { mod m { «//! {v}»\n } }", 'mod m { #![doc = "x"] }'],
    ["#rows { «/** {v} */» struct S; }"],
    ["#rows { #option(«#Type»({v})) }"],
    ["#rows { #(A::«#Type»({v})) }"],
  ]) {
    const { fixed } = only("likely-slip", marked, column("x"));
    assert.deepEqual(
      fixed.map((source) => tokens(run(source, column("x")).text).replace(/(?<=[;}]) ;$/, "")),
      expected ? [tokens(expected)] : [],
    );
  }
  assert.deepEqual(codes('#rows { /** ```\n println!("{v}") \n``` */ struct S; }', column("x")), []);
});

test("the fix for a comment takes no row of data with it", () => {
  const colours = "c,n\n#ff0000,red\nblack,black\n";
  const rows = '#rows { #("{n}") }';
  const { fixed } = only("comment-row", rows, `${colours}# old,x\n`);
  assert.equal(tokens(run(fixed[0], `${colours}# old,x\n`).text), '"red" "black" ;');
  assert.deepEqual(only("comment-row", rows, `${colours}#old,x\n`).fixed, []);
  assert.deepEqual(only("comment-row", rows, "#c,n\nled,a\n#old,x\n").fixed, []);
  assert.equal(only("comment-row", rows, "c,n\nled,a\nfan,b\n#adc,c\n#dac,d\n").linked.length, 2);
});

test("a longer row is no surprise to a call that reads its last column", () => {
  const table = "a,1,x\nb,2\nc,3\n";
  const names = 'options(header = ["name", "value"])';
  standalone(`${names}, #rows { #option("{2}") }`, 'Some("x") None None', table);
  only("suspect-row", `${names}, #rows { #("{1}") }`, table);
});
