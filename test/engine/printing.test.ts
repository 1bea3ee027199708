import assert from "node:assert/strict";
import { test } from "node:test";
import { PLANETS, run } from "./fixture";

/** `@(…)` stands for a call on the planets. */
function printed(source, table = PLANETS) {
  const { text, findings } = run(source.replaceAll("@(", 'csv_template!("t.csv", '), table);
  assert.notEqual(text, undefined, findings[0]?.message);
  return text;
}

const lines = (...parts) => `${parts.join("\n")}\n`;

test("the layout follows the template, less the levels that directives add", () => {
  const template = lines(
    "mod m {",
    "    @({",
    "        enum E {",
    "            #each in_file_order {",
    "                /// A planet.",
    "                #Type({name}), // note",
    "            }",
    "        }",
    "",
    '        const N: [&str; 3] = [#each { #("{name}"), }];',
    "    });",
    "}",
  );
  const variants = ["Venus", "Saturn", "Mars"].flatMap((name) => ["        /// A planet.", `        ${name}, // note`]);
  const expected = lines(
    "mod m {",
    "    enum E {",
    ...variants,
    "    }",
    "",
    '    const N: [&str; 3] = ["Mars", "Saturn", "Venus",];',
    "}",
  );
  assert.equal(printed(template), expected);
  assert.equal(printed(template.replaceAll("\n", "\r\n")), expected.replaceAll("\n", "\r\n"));
});

test("a block that gives nothing leaves no blank run", () => {
  const none = "#each(moons == 0 && moons == 2) { x }";
  const template = lines(
    "@({",
    "    fn f() {",
    `        ${none}`,
    "",
    "        a;",
    "",
    `        ${none}`,
    "",
    "        b;",
    "",
    `        ${none}`,
    "    }",
    "});",
  );
  assert.equal(printed(template), lines("fn f() {", "    a;", "", "    b;", "}"));
  assert.equal(printed(lines("a!();", "", `@(${none});`, "", "b!();")), lines("a!();", "", "b!();"));
});

test("a string that spans lines is not re-indented", () => {
  assert.equal(
    printed(lines("@({", '    const S: &str = "a', '    b";', "});")),
    lines('const S: &str = "a', '    b";'),
  );
});

test("a closing comment does not swallow what follows", () => {
  assert.equal(printed("let a = [@(#find(moons == 2) { 1 // one\n})];"), "let a = [1 // one\n];");
  assert.equal(printed("let a = @({ 1 + 1 // two\n}) * 2;"), "let a = (1 + 1 // two\n) * 2;");
  assert.equal(printed("@({ struct A; // a\n}); struct B;"), "struct A; // a\n struct B;");
});

test("tokens that touch in the template do not fuse", () => {
  assert.equal(printed("f(@(#each { #({a})#({b}) #({a}).#({a}) -#({n}) }));", "a,b,n\n1,x,>\n"), "f(1 x 1 .1 - >);");
});

test("imports of the macro are removed", () => {
  for (const line of [
    "use csv_codegen::csv_template;",
    "pub(crate) use csv_codegen::{csv_template};",
    "use ::csv_codegen::*;",
    "#[macro_use]\nextern crate csv_codegen;",
  ]) {
    assert.equal(printed(`use a::b;\n${line}\n@({ struct A; });\n`), "use a::b;\nstruct A;\n");
  }
});

for (const [source, expected] of [
  ["@({ struct A; });", "struct A;"],
  ["impl A { @({ fn f() {} }); }", "impl A { fn f() {} }"],
  ["@({ m!(a) });", "m!(a);"],
  ["fn f() { @({ let a = 1; }); }", "fn f() { let a = 1; }"],
  ["fn f() { @({ g() }); }", "fn f() { g(); }"],
  ["fn f() { @({ #[derive(A)] struct A {} }); }", "fn f() { #[derive(A)] struct A {} }"],
  ["fn f() -> impl A { @({ match a { _ => 1 } }); b }", "fn f() -> impl A { match a { _ => 1 }; b }"],
  ["fn f() -> u8 { @({ 1 + 2 }) }", "fn f() -> u8 { 1 + 2 }"],
  ["fn f() -> u8 { @({ 1 + 2 }) * 2 }", "fn f() -> u8 { (1 + 2) * 2 }"],
  ["const A: u8 = 2 * @({ 1 + 2 });", "const A: u8 = 2 * (1 + 2);"],
  ["const A: u8 = @({ 1 + 2 });", "const A: u8 = 1 + 2;"],
  ["const A: i8 = @({ -1i8 }).abs();", "const A: i8 = (-1i8).abs();"],
  ["const A: u8 = 2 * @({ a::b(1).c });", "const A: u8 = 2 * a::b(1).c;"],
  ["const A: bool = a == @({ b || c });", "const A: bool = a == (b || c);"],
  ["const A: u8 = @({ a.f })();", "const A: u8 = (a.f)();"],
  ["const A: &[u8] = &@({ [1, 2] });", "const A: &[u8] = &[1, 2];"],
  ["fn f() { if @({ a || b }) {} }", "fn f() { if a || b {} }"],
  ["fn f() { if @({ a == S { b } }) {} }", "fn f() { if (a == S { b }) {} }"],
  ['fn f() { csv_template! { "t.csv", { g() } } h(); }', "fn f() { g(); h(); }"],
  [
    "fn f() { let A(a) = @({ if b { c } else { d } }) else { e }; }",
    "fn f() { let A(a) = (if b { c } else { d }) else { e }; }",
  ],
  [
    "fn f() { match a { 1 => @({ { 1 } + 1 }), _ => @({ 1 + 1 }) } }",
    "fn f() { match a { 1 => ({ 1 } + 1), _ => 1 + 1 } }",
  ],
  ["fn f() { match a { @({ 1 => {}, }) _ => {} } }", "fn f() { match a { 1 => {}, _ => {} } }"],
  ["const A: bool = 1 as @({ usize }) < 2;", "const A: bool = 1 as (usize) < 2;"],
  ["const A: F = f(|| @({ 1 + 2 }), |a| @({ a + 2 }));", "const A: F = f(|| 1 + 2, |a| a + 2);"],
  ["const A: u8 = f(a | b | @({ c == d }), a || @({ b..c }));", "const A: u8 = f(a | b | (c == d), a || (b..c));"],
  ["type A = Vec<@({ &'static str })>;", "type A = Vec<&'static str>;"],
  ["type A = &@({ Vec<u8> });", "type A = &Vec<u8>;"],
  ["type A = &@({ dyn B + C });", "type A = &(dyn B + C);"],
]) {
  test(`${source} means what the macro would`, () => assert.equal(printed(source), expected));
}

test("a cfg on a call covers each item, and goes if there is none", () => {
  const items = "struct A; const B: S = if a { S {} } else { b }; /// c\n#[c] fn c() {} m! {}";
  assert.equal(
    printed(`#[cfg(test)] @({ ${items} });`),
    "#[cfg(test)] struct A; #[cfg(test)] const B: S = if a { S {} } else { b }; #[cfg(test)] /// c\n#[c] fn c() {} #[cfg(test)] m! {}",
  );
  assert.equal(
    printed("#[cfg(test)]\n@(#each(moons == 0 && moons == 2) { struct A; });\nfn keep() {}"),
    "fn keep() {}",
  );
});

test("a doc comment counts among the attributes of a call or an import", () => {
  assert.equal(
    printed("#[cfg(test)] /** d */ @({ struct A; struct B; });"),
    "#[cfg(test)] /** d */ struct A; #[cfg(test)] struct B;",
  );
  for (const gone of ["@(#each(moons == 0 && moons == 2) { struct A; });", "use csv_codegen::csv_template;"]) {
    assert.equal(
      printed(lines("//! Module.", "#[cfg(test)]", "/// Gone.", gone, "fn keep() {}", "@({ struct B; });")),
      lines("//! Module.", "fn keep() {}", "struct B;"),
    );
  }
});

test("the macro may be imported under another name", () => {
  assert.equal(printed('use csv_codegen::csv_template as table;\ntable!("t.csv", { struct A; });'), "struct A;");
});
