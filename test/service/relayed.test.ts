// cargo's diagnostics as rust-analyzer passes them on: without codes, and perhaps of an earlier text.
import assert from "node:assert/strict";
import { test } from "node:test";
import { errorOf, type Relayed, relayedMessages } from "../../server/src/service/relayed";
import { Lines } from "../../shared/src/toolkit";

const FILE = "/shop/src/codes.rs";

function diagnostic(line: number, quote: string, headline: string, rest = ""): Relayed {
  const rendered = `${headline}\n --> src/codes.rs:${line}:1\n  |\n${line} | ${quote}\n  | ^^^ this one\n${rest}`;
  const range = { start: { line: line - 1, character: 0 }, end: { line: line - 1, character: 3 } };
  return { range, message: headline.replace(/^.*?: /, ""), rendered, related: [] };
}

const read = (text: string, ...diagnostics: Relayed[]) => relayedMessages(FILE, diagnostics, () => new Lines(text));

test("the code, the words and the label come from what rustc printed, whatever the message has become", () => {
  const error = diagnostic(1, "pub const A: u8 = 4_u16;", "error[E0308]: mismatched types");
  for (const message of [error.message, error.rendered]) {
    const [{ code, severity, text, marks }] = read("pub const A: u8 = 4_u16;\n", { ...error, message });
    assert.deepEqual([code, severity, text], ["E0308", "error", "mismatched types"]);
    assert.deepEqual([marks[0].span, marks[0].label], [{ start: 0, end: 3 }, "this one"]);
  }
});

test("one diagnostic of an earlier text discredits them all", () => {
  const both = ["A", "B"].map((name, index) => diagnostic(index + 1, `pub const ${name}: u8 = -1;`, `error: ${name}`));
  assert.equal(read("pub const A: u8 = -1;\npub const B: u8 = -1;\n", ...both).length, 2);
  assert.deepEqual(read("pub const A: u8 = -1;\npub const B: u8 = 1;\n", ...both), []);
  assert.deepEqual(read("pub const A: u8 = -1;\n", ...both), []);
});

test("a line that rustc cut, or whose tabs it widened, is still the same line", () => {
  const line = '\tpub const ALL: [&str; 3] = ["first", "second", "third"];\n';
  assert.equal(read(line, diagnostic(1, '...3] = ["first", "sec...', "error: cut")).length, 1);
  assert.equal(read(line, diagnostic(1, line.trimEnd().replace("\t", "    "), "error: wide")).length, 1);
  assert.equal(read(line, diagnostic(1, '...3] = ["other", "sec...', "error: cut")).length, 0);
});

test("a lint keeps its name where rustc no longer repeats it", () => {
  const messages = read(
    "fn a() {}\nfn b() {}\nfn c() {}\n",
    diagnostic(1, "fn a() {}", "warning: function `a` is never used", "  = note: `#[warn(dead_code)]` on by default\n"),
    diagnostic(2, "fn b() {}", "warning: function `b` is never used"),
    diagnostic(3, "fn c() {}", "warning: short", "  = help: see rust-clippy/master/index.html#min_ident_chars\n"),
  );
  assert.deepEqual(
    messages.map(({ code }) => code),
    ["dead_code", "dead_code", "clippy::min_ident_chars"],
  );
});

test("only an error counts as one", () => {
  assert.equal(errorOf({ rendered: "error[E0425]: cannot find value `DENIED`\n" }), "cannot find value `DENIED`");
  assert.equal(errorOf({ rendered: "warning: unused import\n" }), undefined);
});
