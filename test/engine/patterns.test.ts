// test/crate/regex.test.ts holds patterns to the real crate. Here are our own rules, and the messages.
import assert from "node:assert/strict";
import { test } from "node:test";
import { mended, only, standalone } from "./fixture";

const table = (cell) => `v,w\n"${cell}",1\n`;
const printing = (value) => `#rows { #("{}", v.${value}) }`;
const gives = (value, cell, expected) => standalone(printing(value), JSON.stringify(expected), table(cell));

test("capture gives the first group of the alternative that matched", () => {
  for (const [pattern, cell, expected] of [
    ["^R(\\d+)|^SP_(\\w+)", "SP_main", "main"],
    ["^R(\\d+)|^SP_(\\w+)", "R12", "12"],
    ["^(?:a(1)|b(?:x(2)|y(?<n>3)))(!)", "by3!", "3"],
    ["(a)(1)|(b)(2)", "b2", "b"],
    ["((a)|(b))c", "bc", "b"],
    ["(?:x|y)(1)|(2)", "2", "2"],
    // These have no other group in the first one's place.
    ["(-)?(\\d+)", "5", ""],
    ["(?:(-)|\\+)(\\d+)", "+5", ""],
    ["(a*)(b)|(c)", "b", ""],
    ["R(\\d+)|.*", "x", ""],
  ])
    gives(`capture(r"${pattern}")`, cell, expected);
});

test("what RE2 reads otherwise means what it does in Rust", () => {
  for (const [pattern, cell, expected] of [
    ["\\d{2, 3}", "x1234", "123"],
    ["\\d{02}", "x1234", "12"],
    ["[]-a]+", "^_]-a", "]-a"],
    ["[--a]+", "0-a", "-a"],
    ["\\p{sc=Greek}+", "aβγ", "βγ"],
    ["a(?x: b c ) d", "abc d", "abc d"],
  ])
    gives(`capture(r"${pattern}")`, cell, expected);
  gives('replace_regex(r"(?<größe.m>\\d)", "${größe.m}m")', "5", "5m");
});

test("a refusal names its cause", () => {
  for (const [pattern, message] of [
    ["\\101", /`\\101` would be octal/],
    ["(a)\\1", /repeat a group/],
    ["a{,3}", /`\{,3\}` is no count/],
    ["(?-u)\\w", /`\(\?-u\)` is not supported/],
    ["\\p{Letter}", /`\\p\{Letter\}` is not supported.*`\\p\{Lu\}`/],
    ["\\p{^Greek}", /\\P\{Greek\}/],
    ["(?<=a)b", /look around/],
    ["a++", /directly after a repetition/],
    ["*a", /nothing to repeat/],
    ["(a{100}){100}", /too large/],
    ["[z-a]", /range/],
    ["[a", /`\[` is not closed/],
    ["(?<n>a)(?<n>b)", /two groups are named `n`/],
    ["a\\Z", /`\\Z` is no escape/],
  ])
    assert.match(only("syntax", printing(`capture(«r"${pattern}"»)`), table("a")).message, message);
  for (const replacement of ["${}", "${a b}", "${ 1}", "$2"])
    assert.match(only("syntax", printing(`replace_regex(r"(a)", «"${replacement}"»)`), table("a")).message, /no group/);
});

test("a group that is named as in another tool draws a warning, and its fix gives the group", () => {
  const replacing = (to) => printing(`replace_regex(r"(?<a>\\w)-(\\w)", ${to})`);
  for (const [to, expected] of [
    ["\\2-\\1", "y-x"],
    ["\\2z", "yz"],
    ["\\g<2>\\g<a>", "yx"],
    ["\\k<a>$<a>", "xx"],
    ["[$&|\\0]", "[x-y|x-y]"],
  ])
    assert.equal(mended("likely-slip", replacing(`«r"${to}"»`), table("x-y")), JSON.stringify(expected));
  only("likely-slip", String.raw`filter(v.replace_regex("(x)", «r"\1"»).trim() != ""), #rows { a }`, table("x"));
});

test("a group that runs into a letter is told how to end", () => {
  const messageOf = (text) => only("syntax", printing(`replace_regex(r"(a)(b)", «"${text}"»)`), table("ab")).message;
  assert.match(messageOf("$2_$1"), /write `\$\{2\}_`/);
  assert.match(messageOf("$3"), /count from 1/);
});

test("a backslash in a replacement draws none where it names no group", () => {
  for (const [pattern, to, expected] of [
    ["(x)", "\\$1", "\\x"],
    ["(x)", "\\\\1", "\\\\1"],
    ["(x)", "\\2", "\\2"],
    ["(x)", "$1\\1", "x\\1"],
    ["x", "$$&", "$&"],
    ["\\x00|x", "\\0", "\\0"],
  ])
    gives(`replace_regex(r"${pattern}", r"${to}")`, "x", expected);
});

test("a brace that starts no count stands for itself, with a warning before a digit", () => {
  gives('capture(r"{(\\w+)}")', "a{b}", "b");
  gives('capture(r"[\\w-.]+")', "a-b.c d", "a-b.c");
  for (const count of ["{2-3}", "{2..3}", "{2"])
    only("likely-slip", `#rows { #({v.matches(«r"\\d${count}"»)}) }`, table("12"));
});
