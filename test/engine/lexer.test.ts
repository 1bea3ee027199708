import assert from "node:assert/strict";
import { test } from "node:test";
import { lex } from "../../shared/src/rust/lexer";
import { stringLiteral, unquote } from "../../shared/src/rust/strings";

const spelled = (text) => lex(text).map((token) => `${token.error ? "!" : ""}${token.kind} ${token.text}`);

for (const [text, expected] of [
  ['r#"a"b"# br##"#"##', ['string r#"a"b"#', 'string br##"#"##']],
  [
    String.raw`b"\xff" c"é" cr"\" "\""`,
    [String.raw`string b"\xff"`, 'string c"é"', String.raw`string cr"\"`, String.raw`string "\""`],
  ],
  [
    "'a 'a' 'static '\\'' b'}' '🦀'",
    ["lifetime 'a", "char 'a'", "lifetime 'static", "char '\\''", "char b'}'", "char '🦀'"],
  ],
  ["<'a,'b>", ["punct <", "lifetime 'a", "punct ,", "lifetime 'b", "punct >"]],
  ["/* a /* b */ } */ x", ["comment /* a /* b */ } */", "word x"]],
  [
    "/// a\r\n//// b\n//! c\n/** d */ /**/",
    ["doc /// a", "comment //// b", "doc //! c", "doc /** d */", "comment /**/"],
  ],
  ["größe 变量 r#type", ["word größe", "word 变量", "word r#type"]],
  [
    "1..2 1.x 1. 1.5e-3f64 0xFF_u8",
    [
      "number 1",
      "punct .",
      "punct .",
      "number 2",
      "number 1",
      "punct .",
      "word x",
      "number 1.",
      "number 1.5e-3f64",
      "number 0xFF_u8",
    ],
  ],
  ["John's 1em 0b2 €", ["!word John", "lifetime 's", "!number 1em", "!number 0b2", "!unknown €"]],
  [String.raw`"\q" "open`, [String.raw`!string "\q"`, '!string "open']],
]) {
  test(`lexes ${JSON.stringify(text)}`, () => assert.deepEqual(spelled(text), expected));
}

test("reads the value of a literal", () => {
  assert.equal(unquote('"a\\n\\u{1F980}\\x41\\\n   b"').value, "a\n🦀Ab");
  assert.equal(unquote('r#"a\\n"b"#').value, 'a\\n"b');
});

test("writes invisible characters as escapes, and all others as they are", () => {
  assert.equal(stringLiteral('é"\\\r\n\u00a0\u202eनमस्ते'), String.raw`"é\"\\\r\n\u{a0}\u{202e}नमस्ते"`);
});
