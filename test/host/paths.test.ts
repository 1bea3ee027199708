// What is said of a table's path, and what is offered instead.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test, type TestContext } from "node:test";
import { sandbox, TABLE } from "../support/cli";
import { checkSource } from "./folder";

/** The one diagnostic on `typed` in src/a.csvt, and the path that its fix writes. */
function verdict(t: TestContext, typed: string, ...names: string[]) {
  const box = sandbox(t, Object.fromEntries(["src/lib.rs", ...names].map((name) => [name, TABLE])));
  const [first, ...others] = checkSource(box, JSON.stringify(typed), "src/a.csvt").template.diagnostics;
  assert.deepEqual(others, []);
  const meant: string | undefined = first?.fixes?.[0] && JSON.parse(first.fixes[0].edits[0]!.text);
  if (meant) assert.deepEqual(checkSource(box, JSON.stringify(meant), "src/a.csvt").template.diagnostics, []);
  return { ...first, meant, isFound: existsSync(box.path(`src/${typed}`)) };
}

test("backslashes and the wrong letter case are named on every system, with a fix", (t) => {
  const cases: [string, RegExp][] = [
    ["..\\data\\Moons.csv", /has backslashes/],
    ["../data/moons.CSV", /letter case/],
    ["../Data/Moons.csv", /letter case/],
    ["..\\DATA\\Moons.csv", /has backslashes.*letter case/],
  ];
  for (const [typed, cause] of cases) {
    const { code, message, meant, isFound } = verdict(t, typed, "data/Moons.csv");
    assert.equal(code, isFound ? "table-path" : "table-missing");
    assert.match(message!, cause);
    assert.equal(meant, "../data/Moons.csv");
  }
});

test("a path that is spelt as on disk draws nothing", (t) => {
  for (const typed of ["../data/Größe.csv", "./../data//Größe.csv"])
    assert.equal(verdict(t, typed, "data/Größe.csv").code, undefined);
});

test("for a missing table, the same name elsewhere goes before a similar name", (t) => {
  const files = ["Cargo.toml", "src/country-codes.csv"];
  assert.equal(verdict(t, "currency-codes.csv", ...files).meant, "country-codes.csv");
  const moved = [...files, "data/iso/currency-codes.csv"];
  assert.equal(verdict(t, "currency-codes.csv", ...moved).meant, "../data/iso/currency-codes.csv");
  assert.equal(verdict(t, "currency-codes.csv", ...moved, "src/z/currency-codes.csv").meant, "z/currency-codes.csv");
  assert.equal(verdict(t, "old\\currency-codes.csv", ...moved).meant, "../data/iso/currency-codes.csv");
});

test("a path from the crate's root goes before a nearer file of that name", (t) => {
  assert.equal(verdict(t, "data/t.csv", "Cargo.toml", "data/t.csv", "src/t.csv").meant, "../data/t.csv");
});

test("nothing is offered from a build folder, or from outside the project", (t) => {
  assert.equal(verdict(t, "t.csv", "Cargo.toml", "target/debug/t.csv").meant, undefined);
  assert.equal(verdict(t, "t.csv", "src/Cargo.toml", "other/t.csv").meant, undefined);
});
