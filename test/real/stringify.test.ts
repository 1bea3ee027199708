import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { describe, test } from "node:test";
import { codes } from "../engine/fixture";
import { sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";

const CELLS =
  `2.0.1-beta ¦ 2.0.1 ¦ 1.2.3.4 ¦ 1.2.3-rc.1 ¦ 1.0+build5 ¦ v1.2 ¦ a-b ¦ a - b ¦ a -b ¦ -5 ¦ - 5 ¦ !x ¦ &mut T
  &'a str ¦ *const u8 ¦ a/b ¦ text/html ¦ /usr/bin ¦ C++ ¦ a+b ¦ a,b ¦ a, b ¦ a, ¦ a:b ¦ a: b ¦ 12:30 ¦ a::b
  a :: b ¦ Vec<u8> ¦ HashMap<K,V> ¦ HashMap<K, V> ¦ Vec<Vec<u8>> ¦ a<b ¦ a>b ¦ a>=b ¦ <b> ¦ f(x) ¦ f (x)
  f( x ) ¦ (a) ¦ [u8; 4] ¦ a;b ¦ a; b ¦ a=b ¦ a==b ¦ a=>b ¦ a->b ¦ 1..5 ¦ 1 .. 5 ¦ 1..=5 ¦ a.b ¦ a. b ¦ a@b.c
  a|b ¦ a&b ¦ 50% ¦ 5%3 ¦ a? ¦ hello world ¦ hello world-wide ¦ hello, world ¦ hello,world ¦ Hello, world!
  x as u8 ¦ {a} ¦ S { a: 1 } ¦ #a ¦ $a ¦ a!b ¦ m!(a,b) ¦ 2024-01-02 ¦ 1e-5 ¦ a-1 ¦ R&D ¦ rock&roll band ¦ a*
  a^b ¦ a~b ¦ in-out ¦ x-type ¦ -a-b ¦ a--b ¦ 'a' ¦ "a  b-c" ¦ a  b ¦ a\tb`.split(/ ¦ |\n */);
const NUMBERS = ["7", "0", "007", "-07", "0x1F", "0b11", "1_000", "1.10", "-5"];
const tableOf = (cells: string[]) => `v,n\n${cells.map((cell) => `"${cell.replaceAll('"', '""')}",1\n`).join("")}`;

describe("a cell draws a warning just if rustfmt and rustc change its spelling", needs("rustc", "rustfmt"), () => {
  for (const [call, cells] of [
    ["stringify!(#({v}))", CELLS],
    ["stringify! { #({v}) }", ["a-b", "a  b"]],
    ["concat!(#({v}))", NUMBERS],
  ] as [string, string[]][]) {
    test(call, async (t) => {
      const body = `#rows { let text = ${call}; println!("{text}"); }`;
      const box = sandbox(t, {
        "t.csv": tableOf(cells),
        "a.csvt": `fn main() { csv_template!("t.csv", { ${body} }); }`,
      });
      box.write({ "a.rs": (await box.expect("expand a.csvt", 0)).stdout });
      const run = (program: string, ...flags: string[]) =>
        execFileSync(program, flags, { cwd: box.root, encoding: "utf8" });
      run("rustfmt", "--edition=2021", "a.rs");
      run("rustc", "--edition=2021", "-Awarnings", "-o", "a.exe", "a.rs");
      const shown = run(path.join(box.root, "a.exe")).split(/\r?\n/);
      assert.deepEqual(
        cells.filter((cell) => codes(body, tableOf([cell])).includes("stringified-cell")),
        cells.filter((cell, index) => shown[index] !== cell),
      );
    });
  }
});
