import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { colours, inCall, languages, tokenize } from "./tokenize";

const rust = `use csv_codegen::csv_template;
// csv_template!("t.csv", { #each {} });
/* csv_template!("t.csv", { */
const S: &str = "csv_template!(#each {";
macro_rules! csv_template { () => {} }
#[derive(Debug)]
struct Pair<'a>(&'a str, Vec<u8>);
fn f(csv_template: u8) -> bool {
    my_csv_template!("t.csv", { #each(a == 1) { #ident({a}) } });
    quote! { #(#each)* #ident };
    csv_template != 3
}`;

const awkwardBodies = [
  'let s = "})]\\"";',
  'let s = (r"\\", br#""})"#, cr#""})"#);',
  "let c = ['}', ')', '\\'', '\"', b'{', '\\u{7d}'];",
  "// })\n/* }) /* ] */ } */",
  "fn f<'a, 'é>(x: &'a str) -> &'static str { 'outer: loop {} }",
  "let b = A<B; let c = a < (b) && (a) > [b] && a < { b };",
  "let n = <[u8]>::len(x); let v: Box<[u8; 2]>;",
  "pub(crate) fn f(a: [u8; 2])",
  "use a::b",
  "extern crate a",
  "macro_rules! m { ($a:expr) => { $a }; }",
  "x.collect::<Vec<_>>(); f::<u8>(g(1));",
  'csv_template!("u.csv", { #each {} });',
];

const directives = [
  '#each(kind == "gas giant" && ({"A b"} > 1 || c != \'x\')) order_by(size desc, {2}) { a } #else { b }',
  'pub const #CONST(A_{name}): (&str, u8) = (#("{name} {{x}}"), #({moons}_u8), #{c}_f64, #{"D e"});',
  '#[doc = #("{name}")] struct #Type({"First Name"});',
  '#items(a in b.split(";")) { (#option({a.replace_regex(r"x+", "y")}_u8), #(b\'{}\', a.trim()), #doc("{a.b}")) }',
  "#for(a == 1)( b ) #else ( c )",
];

function prefixes(text: string): string[] {
  return Array.from(text, (_, index) => text.slice(0, index + 1));
}

for (const language of languages) {
  describe(language, () => {
    // The reference has an empty call, because the Rust grammar alone trips over several of these bodies.
    async function assertContained(call: string): Promise<void> {
      const blank = `csv_template!();${"\n".repeat(call.split("\n").length - 1)}`;
      const first = rust.split("\n").length;
      const last = first + call.split("\n").length - 1;
      const around = async (middle: string, injected: boolean) =>
        (await tokenize(language, `${rust}\n${middle}\n${rust}`, { injected })).filter(
          (token) => token.line < first || token.line > last,
        );
      assert.deepEqual(await around(call, true), await around(blank, false), call);
    }

    test("a file without calls is untouched", async () => {
      assert.deepEqual(await tokenize(language, rust), await tokenize(language, rust, { injected: false }));
    });

    test("the rest of a call's own line is untouched", async () => {
      const source = 'fn f() { g(a::csv_template!["t.csv", { #{a} }], each(1)); }';
      const tokens = await tokenize(language, source);
      const plain = await tokenize(language, source, { injected: false });
      const before = tokens.findIndex(inCall);
      const after = tokens.findLastIndex(inCall) + 1 - tokens.length;
      assert.equal(tokens.at(after)?.text, ",");
      assert.deepEqual(tokens.slice(0, before), plain.slice(0, before));
      assert.deepEqual(tokens.slice(after), plain.slice(after));
    });

    for (const body of awkwardBodies) {
      test(`a call ends at its own bracket: ${body.replaceAll("\n", " ")}`, async () => {
        for (const [open, close] of ["()", "[]", "{}"]) {
          const call = `csv_template!${open}"t.csv", {\n#each {\n${body}\n}\n#rows {}\n}${close};`;
          await assertContained(call);
          assert.match(colours(await tokenize(language, call)).directive ?? "", /#rows$/, call);
        }
      });
    }

    for (const directive of directives) {
      test(`typing leaves the rest alone: ${directive}`, async () => {
        for (const typed of prefixes(directive)) {
          const call = `csv_template!("t.csv", {\n#each {\n${typed}\n}\nlet s = "text";\n#having(z == 1) {}\n});`;
          await assertContained(call);
          assert.match(colours(await tokenize(language, call)).directive ?? "", /#having$/, call);
        }
      });
    }

    test("typing the arguments leaves the rest alone", async () => {
      for (const typed of prefixes(
        '"t.csv", options(header = ["a"]), join(r = "r.csv", a == r.b), pivot("a"..="b", k, v), #each(a == "x")',
      )) {
        await assertContained(`csv_template!(${typed});`);
      }
    });
  });
}
