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
  ["type A = Vec<@({ &'static str })>;", "type A = Vec<&'static str>;"],
  ["type A = &@({ Vec<u8> });", "type A = &Vec<u8>;"],
  ["type A = &@({ dyn B + C });", "type A = &(dyn B + C);"],
]) {
  test(`${source} means what the macro would`, () => assert.equal(printed(source), expected));
}

test("a cfg on a call is refused, since it would cover only the first item", () => {
  const { findings } = run('#[cfg(test)]\ncsv_template!("t.csv", { struct A; struct B; });');
  assert.deepEqual(
    findings.map(({ code, marked }) => [code, marked]),
    [["attribute-on-call", "#[cfg(test)]"]],
  );
});
