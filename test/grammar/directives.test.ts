import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { STEPS } from "../../shared/src/shape/steps";
import { BLOCKS, SUBSTITUTIONS } from "../../shared/src/syntax/directives";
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
  [
    '#ident({"Port (hex)".trim()}_{2.before(" (")})',
    { substitution: "#ident( )", column: '"Port (hex)" 2', method: "trim before", affix: "_" },
  ],
  [
    '#({a.capture(r"(\\d+)}").or({"B c"})}_u8)',
    { substitution: "#( )", column: 'a "B c"', method: "capture or", affix: "_u8" },
  ],
  [
    "#({count()}) #({sum(a.from_hex())}) #{index()}_u8",
    { substitution: "#( ) #( ) #", column: "a", method: "count sum from_hex index", affix: "_u8" },
  ],
  [
    '#Type({match a { "x" | "}" => b, _ => {2} }}V) c',
    { substitution: "#Type( )", match: "match", column: "a b 2", affix: "V" },
  ],
  [
    '#({match {"A b"} {\n"x" => "y",\n_ => match c {"" => d},\n}}) e',
    { substitution: "#( )", match: "match match", column: '"A b" c d' },
  ],
  ['#("{code}: {} {}", a.to_uppercase(), {2}) b', { substitution: "#( )", column: "code a 2", method: "to_uppercase" }],
  ['#(\n"{r.name} {Port (hex)} {}",\nr.id\n) b', { substitution: "#( )", column: "r.name Port (hex) r id" }],
  [
    "#('{a}') #(b'{}', b.trim()) #(b\"{c}\") #(c\"{d}\") 'e'",
    { substitution: "#( ) #( ) #( ) #( )", column: "a b c d", method: "trim" },
  ],
  [
    '#option("{a}") #option({b}_u32) #doc("{c}: {}", d)',
    { substitution: "#option( ) #option( ) #doc( )", column: "a b c d", affix: "_u32" },
  ],
  [
    '#items(t in tags.split(";")) { u } #else { v }',
    { directive: "#items #else", in: "in", column: "t tags", method: "split" },
  ],
  [
    '#find(!a.is_empty() && b.matches(r"[{#]") && c == d) { e }',
    { directive: "#find", column: "a b c d", method: "is_empty matches" },
  ],
  [
    "#each(match == 1 && in == count) order_by(a.from_hex() desc, match desc) {}",
    { directive: "#each order_by", column: "match in count a match", method: "from_hex", direction: "desc desc" },
  ],
  [
    "#({1 << bit}) #({(a + 4) * b % 2:#06x}_u32) c",
    { substitution: "#( ) #( )", column: "bit a b", format: ":#06x", affix: "_u32" },
  ],
  [
    '#("{a:04X} {:>3}", b ^ 1) #comment("{c}")',
    { substitution: "#( ) #comment( )", column: "a b c", format: ":04X :>3" },
  ],
  [
    '#({if {0} == a { 1 } else if b { "}" } else { c }}_u8) d',
    { substitution: "#( )", match: "if else if else", column: "0 a b c", affix: "_u8" },
  ],
  [
    '#({format!("{a}-{:.2}", b).len()}) c',
    { substitution: "#( )", method: "format! len", column: "a b", format: ":.2" },
  ],
  ['#items(t in ["a", b].map(|x| x & 1)) { c }', { directive: "#items", in: "in", method: "map", column: "t b x x" }],
  ["#if(if == 1) { a } #else #if(b) { c }", { directive: "#if #else #if", column: "if b" }],
  [
    "#each group_by(a, b desc) in_file_order { c }",
    { directive: "#each group_by in_file_order", column: "a b", direction: "desc" },
  ],
  ["a.filter(b).join(c); match d { _ => count(e) }", {}],
  ["f(x)); #each {}", { directive: "#each" }],
  ['// #each\n/* /* */ #each */ "#({a})" r#"#each"# /// #ident({a})', {}],
  ["r#find(a) r#Type #eachother #(#x)* pivot(a) options(b)", {}],
];

const calls: Case[] = [
  [
    'csv_table!(t = "t.csv", order_by(a desc), assert(b > 1, "{c} {}", d), assert_unique(e));',
    { directive: "order_by assert assert_unique", column: "a b c d e", direction: "desc" },
  ],
  ["csv_table!(filter(a));", {}],
  ['csv_template!(["a.csv", "b.csv"], #rows {});', { directive: "#rows" }],
  ['csv_template!(glob("a/*.csv"), { #({file()}) });', { directive: "glob", substitution: "#( )", method: "file" }],
  [
    'csv_template!("t", options(widths = [60, 25], lossy = true), #rows {});',
    { directive: "options #rows", option: "widths lossy" },
  ],
  [
    'csv_template!("t", options(header = ["a", "]"], inline_comment = "#", rest = true), #rows {});',
    { directive: "options #rows", option: "header inline_comment rest" },
  ],
  [
    'csv_template!(\n"t",\ncompute(a = b.after("/"), c = match a { _ => b }),\nfilter(a == "x"),\nunique_by(a, c),\n{ d });',
    { directive: "compute filter unique_by", column: "a b c a b a a c", method: "after", match: "match" },
  ],
  [
    'csv_template!("t", unnest(a in b.split(";")), {});',
    { directive: "unnest", column: "a b", in: "in", method: "split" },
  ],
  [
    'csv_template!("t", join(r = "r.csv", options(trim = true), a == r.id), left_join(s = "s.csv", a == s.id), {});',
    { directive: "join options left_join", option: "trim", column: "r a r id s a s id" },
  ],
  ['use csv_codegen::csv_template as table;\ntable!("t.csv", { #({a}) });', { substitution: "#( )", column: "a" }],
  [
    'use csv_codegen::{\ncsv_template as t,\n};\nfn f() { g(t!("data", #rows {}), t!(\n"t.csv",\n#each {}\n)); }',
    { directive: "#rows #each" },
  ],
  ['use a::csv_template as t;\nquote!(#each {}); quote! {\n#rows {}\n} format!(\n"t.csv", #each {});', {}],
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

    test("every directive and step that the engine lists is coloured", async () => {
      const inBody = [...BLOCKS, ...SUBSTITUTIONS].flatMap(({ label }) => /^#\w+$/.exec(label) ?? []);
      for (const name of inBody) {
        const { directive, substitution } = colours(await tokenize(language, `csv_template!("t", { ${name} });`));
        assert.equal(directive ?? substitution, name);
      }
      for (const { label } of STEPS)
        assert.equal(colours(await tokenize(language, `csv_template!("t", ${label}(), {});`)).directive, label);
    });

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
