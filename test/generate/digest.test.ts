import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, test } from "node:test";
import fc from "fast-check";
import { contentDigest, tokenDigest } from "../../server/src/host/generate/digest";
import { lex } from "../../shared/src/rust/lexer";
import { isSameButForLayout as isSame } from "../../shared/src/rust/rustfmt/same-tokens";
import { finish } from "../../shared/src/text/steps";
import { needs } from "../support/prerequisites";
import { SAMPLES } from "./samples";

const content = (text: string) => finish(contentDigest(text));
const tokens = (text: string) => finish(tokenDigest(text));

describe("rustfmt is no edit", needs("rustfmt"), () => {
  const settings = [
    ["2021", "max_width=100"],
    ["2021", "max_width=50"],
    ["2024", "max_width=70,hard_tabs=true,newline_style=Windows,match_block_trailing_comma=true"],
    ["2024", "max_width=200,use_small_heuristics=Max,match_arm_leading_pipes=Always"],
  ];
  for (const [name, input] of Object.entries(SAMPLES)) {
    test(name, () => {
      for (const [edition, config] of settings) {
        const formatted = execFileSync("rustfmt", ["--edition", edition, "--config", config], { input }).toString();
        assert.notEqual(formatted, input);
        assert.equal(content(formatted), content(input), `with ${config}:\n${formatted}`);
      }
    });
  }
});

describe("an edit is seen", () => {
  const edits = [
    ["const A: u8 = 1;", "pub const A: u8 = 1;"],
    ["1.5", "15"],
    ['"a b"', '"a  b"'],
    ['"a,)"', '"a)"'],
    ['["a", "b"]', '["a, b"]'],
    ["let a = (1,);", "let a = (1);"],
    ["fn f() -> (u8,) {}", "fn f() -> (u8) {}"],
    ["match a { 1 => (b,), }", "match a { 1 => (b), }"],
    ["f((a, b))", "f(a, b)"],
    ["x = (a + b) * c", "x = a + (b * c)"],
    ["x = (c * ((a) + b) + d)", "x = ((c * (a) + b) + d)"],
    ["x = ((1, 2), 3)", "x = (1, (2, 3))"],
    ["[a, -b]", "[a - b]"],
    ["a[0] | -b", "a[0] - b"],
    ["a[0] || b", "a[0] | b"],
    ["f(|| a)", "f(a)"],
    ["fn f() { g() }", "fn f() { g(); }"],
    ["fn f() { return a; g() }", "fn f() { return a; g(); }"],
    ["if a { b(); } c();", "if a { b(); c(); }"],
    ["let f = || { a(); }; b();", "let f = || { a(); b(); };"],
    ["match a { 1 => { b(); } }", "match a { 1 => { b() } }"],
    ["match a { 1 => b, 2 => c }", "match a { 2 => c, 1 => b }"],
    ["enum E { A, B }", "enum E { B, A }"],
    ["use a::b as c;", "use a::c as b;"],
    ["use a::b;", "use b::a;"],
    ["use a::{b, c};", "use a::b::c;"],
    ["use a::{self, b};", "use a::b;"],
    ["use a::{b::{c}, d};", "use a::{b::{c, d}};"],
    ["use self::a;", "use a;"],
    ["use a::b; mod m { fn f() {} }", "mod m { use a::b; fn f() {} }"],
    ["#[cfg(unix)] use a; use b;", "use a; #[cfg(unix)] use b;"],
    ["#[cfg(unix)] use a; fn f() {}", "use a; #[cfg(unix)] fn f() {}"],
    ["pub mod a; mod b;", "mod a; pub mod b;"],
    ["#[derive(A)] struct S; #[derive(B)] struct T;", "#[derive(A, B)] struct S; struct T;"],
    ["// note\nfn a() {} fn b() {}", "fn a() {}\n// note\nfn b() {}"],
    ["fn a() {}", "fn a() {} // note"],
    ["use a;", "use a; // note"],
    ["fn a() {}", "// fn a() {}"],
    ["/// note\nfn a() {}", "// note\nfn a() {}"],
    ['extern "C" fn f() {}', 'extern "system" fn f() {}'],
    ["fn a() {}", "fn a() {} use b"],
    ["fn a() {}", "fn a() {} #[derive(A)]"],
    ["fn a() {}", "fn a() {} }"],
  ];
  for (const [before, after] of edits) {
    test(JSON.stringify([before, after]), () => {
      assert.notEqual(content(after), content(before));
      assert.notEqual(tokens(after), tokens(before));
    });
  }

  test("when any name, literal or comment of a sample changes", () => {
    for (const sample of Object.values(SAMPLES)) {
      const original = content(sample);
      for (const { kind, start, end, text } of lex(sample)) {
        // rustfmt removes `use q::{};`, which imports nothing.
        if (kind === "punct" || kind === "open" || kind === "close" || text === "q") continue;
        const edited = `${sample.slice(0, start)} other ${sample.slice(end)}`;
        assert.notEqual(content(edited), original, `${text} at ${start} of ${sample}`);
      }
    }
  });
});

test("line ends and indentation change neither digest", () => {
  const text = 'fn f() {\n    // note\n    /* a\n     b */\n    g("two\nlines");\n}\n';
  const other = `\n${text.replaceAll("    ", "\t").replace("note", "note  ")}`.replaceAll("\n", "\r\n");
  assert.equal(content(other), content(text));
  assert.equal(tokens(other), tokens(text));
});

// At these sizes, work that grew with the square would not end.
describe("megabytes are digested to their end", () => {
  const shapes: Record<string, [string, string, number]> = {
    items: ["", 'pub const A: (&str, u8,) = ("a", 1,); // note\n', 4],
    declarations: ["", "use a::{b, c}; mod d;\n", 1],
    "a use that never ends": ["", "use a ", 1],
    "a nested use": ["use ", "a::{b, ", 1],
    derives: ["", "#[derive(A)] ", 1],
    jumps: ["fn f() {", " return a", 1],
    brackets: ["", "(", 1],
    comments: ["", "// a\n", 1],
    spaces: ["/*", " ", 1],
  };
  for (const [name, [start, unit, megabytes]] of Object.entries(shapes)) {
    test(name, () => {
      const text = start + unit.repeat((megabytes * 2 ** 20) / unit.length);
      assert.notEqual(content(`${text} a;`), content(`${text} b;`));
    });
  }
});

test("texts that are surely the same have one content digest", () => {
  const words = fc.constantFrom(
    ..."( ( ) ) [ ] { } , , , ; | - > = : ! # & a r b in 1 .5 'a ' \" \\ / * //c /*c*/ ///d use vec + where return pub mod derive".split(
      " ",
    ),
    '"a, b"',
    '"a,b"',
    "', '",
    'r"\\"',
    "(a, b",
    "=>",
  );
  const gap = fc.constantFrom("", "", " ", "\n", "", " ", ",", ", ");
  const spelled = fc.array(fc.tuple(words, gap, fc.option(gap, { freq: 2 })), { maxLength: 7 });
  let matches = 0;
  fc.assert(
    fc.property(spelled, fc.constantFrom("@", "(@)", "[@]", "{@}", "f((@))"), (parts, frame) => {
      const a = frame.replace("@", parts.map(([word, one]) => word + one).join(""));
      const b = frame.replace("@", parts.map(([word, one, other]) => word + (other ?? one)).join(""));
      if (a === b || !isSame(a, b)) return;
      matches++;
      assert.equal(content(a), content(b), JSON.stringify([a, b]));
    }),
    { seed: 1, numRuns: 100_000 },
  );
  assert.ok(matches > 1000, String(matches));
  assert.ok(isSame('[\n ("a", &[\n (1, f(2)),\n ]),\n]', '[("a", &[(\n1,\nf(2),\n)])]\n'));
  for (const other of ['f("a,b", (1,))', 'f("a, b", (1))']) assert.ok(!isSame('f("a, b", (1,))', other));
});
