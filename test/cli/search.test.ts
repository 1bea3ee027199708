import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { type Files, POSIX, type Sandbox, sandbox, TEMPLATE } from "../support/cli";

/** None has its table, so each file that is found gives an error. */
const templates = (...names: string[]): Files => Object.fromEntries(names.map((name) => [name, TEMPLATE]));

async function found(box: Sandbox, paths = "", cwd = "."): Promise<string[]> {
  const reports: { file: string }[] = JSON.parse((await box.run(`check --format json ${paths}`, { cwd })).stdout);
  return [...new Set(reports.map(({ file }) => file))];
}

test("finds templates and Rust files that call the macro, each once", async (t) => {
  const box = sandbox(t, {
    ...templates("b.rs", "a/x.rs.csvt", "target/x.csvt", "a/target/x.csvt", ".#b.csvt", "c.txt"),
    "plain.rs": "fn main() {",
  });
  assert.deepEqual(await found(box), ["a/x.rs.csvt", "b.rs"]);
  await box.expect("check . a b.rs", 1, /Checked 2 files/);
});

test("honours .gitignore files, above the folder too", async (t) => {
  const box = sandbox(t, {
    ...templates("a.csvt", "old/a.csvt", "src/a.csvt", "src/x1.csvt", "src/x2.csvt", "src/Old/a.csvt"),
    ".git/HEAD": "",
    ".gitignore": "old/\r\nx*.csvt\r\n/a.csvt\r\n",
    "src/.gitignore": "!x2.csvt\n",
  });
  assert.deepEqual(await found(box), ["src/Old/a.csvt", "src/a.csvt", "src/x2.csvt"]);
  assert.deepEqual(await found(box, "", "src"), ["Old/a.csvt", "a.csvt", "x2.csvt"]);
  assert.deepEqual(await found(box, "a.csvt old"), ["a.csvt", "old/a.csvt"], "what is named is not ignored");
});

test("a folder that a deeper .gitignore takes back is searched", async (t) => {
  const box = sandbox(t, {
    ...templates("gen/a.csvt", "src/gen/a.csvt"),
    ".gitignore": "gen/\n",
    "src/.gitignore": "!gen/\n",
  });
  assert.deepEqual(await found(box), ["src/gen/a.csvt"]);
});

test("links to folders are not followed", POSIX, async (t) => {
  const box = sandbox(t, templates("a.csvt"));
  symlinkSync(".", box.path("loop"));
  assert.deepEqual(await found(box), ["a.csvt"]);
});

test("finding nothing is said, and is no failure", async (t) => {
  const box = sandbox(t, {});
  await box.expect("check", 0, /Found no/);
  await box.expect("generate", 0, /Found no/);
});
