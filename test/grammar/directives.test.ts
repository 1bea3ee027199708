import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { colours, languages, tokenize } from "./tokenize";

type Case = [source: string, expected: Record<string, string>];

const bodies: Case[] = [
  ["#each { #having(a != 0) {} }", { directive: "#each #having", column: "a" }],
  ['#find(a == "x" && 1.5 != b) {} #else {}', { directive: "#find #else", column: "a b" }],
  ["#each((a < -1 || b >= 2e-3) && c == true) { d }", { directive: "#each", column: "a b c" }],
  [`#each(a == ')' || b == r#"")"# || c == "{#") {}`, { directive: "#each", column: "a b c" }],
  ['#rows({"First Name"} != "" && {2} == 1) {}', { directive: "#rows", column: '"First Name" 2' }],
  ["#each(a == 1) in_file_order { in_file_order }", { directive: "#each in_file_order", column: "a" }],
  [
    "#rows order_by(size desc, desc, {2} desc) {}",
    { directive: "#rows order_by", column: "size desc 2", direction: "desc desc" },
  ],
  ["# each /* ( */\n(a // )\n== 1)\nin_file_order {}", { directive: "# each in_file_order", column: "a" }],
  ["#ident(get_{größe}_x)", { substitution: "#ident( )", column: "größe", affix: "get_ _x" }],
  ["#CONST({a}_{b}2) #Type({type})", { substitution: "#CONST( ) #Type( )", column: "a b type", affix: "_ 2" }],
  ['#(0x{2}) #({"A)"})', { substitution: "#( ) #( )", column: '2 "A)"', affix: "0x" }],
  ["#ident(\n{ /* } */ a }\n)", { substitution: "#ident( )", column: "a" }],
  ["#{c}_f64", { substitution: "#", column: "c", affix: "_f64" }],
  ['#("{{{a}}} \\u{41} {b}")', { substitution: "#( )", column: "a b", escape: "{{ }}" }],
  ['#("{\\"A b\\"}") #(r#"{"C d"} {e}"#)', { substitution: "#( ) #( )", column: '\\"A b\\" "C d" e' }],
  ['#("one {a}\ntwo\nthree {b}")', { substitution: "#( )", column: "a b" }],
  ['#[doc = #("{name}")]', { substitution: "#( )", column: "name" }],
  ["#[derive(Debug, #Type({t}))]", { substitution: "#Type( )", column: "t" }],
  ["use a::{#each { #ident({m}), }};", { directive: "#each", substitution: "#ident( )", column: "m" }],
  ["fn f<T>(#ident({a}): Vec<#({t})>) {}", { substitution: "#ident( ) #( )", column: "a t" }],
  ["fn f() { g(h::<u8>([Some(#({n}))])) }", { substitution: "#( )", column: "n" }],
  ["f(x)); #each {}", { directive: "#each" }],
  ['// #each\n/* /* */ #each */ "#({a})" r#"#each"# /// #ident({a})', {}],
  ["r#find(a) r#Type #eachother #(#x)* pivot(a) options(b)", {}],
];

const calls: Case[] = [
  ['a::b::csv_template!["t.csv", #each {}];', { directive: "#each" }],
  ['::a::csv_template! { "t.csv", #find(a == 1) {} #else {} }', { directive: "#find #else", column: "a" }],
  ['csv_template! // why\n("t.csv", { #each {} });', { directive: "#each" }],
  ['fn f() { g(2 * csv_template!("t.csv", { #({a}) })); }', { substitution: "#( )", column: "a" }],
  ['csv_template!("t.csv", pivot("jan"..="dec", k, v), {});', { directive: "pivot", column: "k v" }],
  ['csv_template!("t.csv", pivot(1..3, k, v), {});', { directive: "pivot", column: "k v" }],
  [
    'csv_template!("t.csv", options(delimiter = ";", split_digits = false), #rows {});',
    { directive: "options #rows", option: "delimiter split_digits" },
  ],
  [
    'csv_template!("t.csv", #for(a == 1)( b #for()( #({c}) ) #else ( d ) ));',
    { directive: "#for #for #else", substitution: "#( )", column: "a c" },
  ],
];

for (const language of languages) {
  describe(language, () => {
    const wrapped = bodies.map(([body, expected]): Case => [`csv_template!("t.csv", {\n${body}\n});`, expected]);
    for (const [source, expected] of [...wrapped, ...calls]) {
      test(source.replaceAll("\n", " "), async () => {
        // The trailing directive shows up in the result if the call fails to end.
        assert.deepEqual(colours(await tokenize(language, `${source}\n#each {}`)), expected);
      });
    }

    test("plain Rust looks the same in a body as outside", async () => {
      const rust = `#[derive(Clone, Debug)]
        pub(crate) struct Moon<'a> { name: &'a str, sizes: Vec<u8> }
        pub fn first(n: u8) -> Option<char> { if n < (LIMIT) { Some(pick(n, "\\n", 1.5)) } else { None } }`;
      const look = async (source: string) =>
        (await tokenize(language, source))
          .filter((token) => token.line >= 1 && token.line <= 3 && /\w/.test(token.text))
          .map((token) => [token.text.trim(), token.scopes.at(-1)]);
      assert.deepEqual(await look(`csv_template!("t.csv", {\n${rust}\n});`), await look(`\n${rust}`));
    });
  });
}
