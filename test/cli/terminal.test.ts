import assert from "node:assert/strict";
import { test } from "node:test";
import { POSIX, sandbox } from "../support/cli";

const CELL = "\x1b[2J\x07\x9b1m\x7f\u202e";
const STEERING = /[^\P{Cc}\n]|\u202e/u;
const TABLE = `name,n\n${CELL},1\n"b\r${CELL}",2\n`;

test("cell text stays text in diagnostics", async (t) => {
  const box = sandbox(t, { "t.csv": TABLE, "a.csvt": 'csv_template!("t.csv", #each { #({name}_u8) });' });
  for (const command of ["check", "check --format json", "expand a.csvt", "generate"]) {
    const { stdout, stderr } = await box.expect(command, 1);
    assert.match(stdout + stderr, /\[2J/);
    assert.doesNotMatch(stdout + stderr, STEERING);
  }
});

test("cell text stays text in string literals", async (t) => {
  const box = sandbox(t, { "t.csv": TABLE, "a.csvt": 'csv_template!("t.csv", #each { #("{name}"), });' });
  const { stdout } = await box.expect("expand a.csvt", 0);
  assert.match(stdout, /\[2J/);
  assert.doesNotMatch(stdout, STEERING);
});

test("a cell that becomes code is exact in a pipe, and harmless on a terminal", async (t) => {
  const box = sandbox(t, { "t.csv": 'code\n"""\x1b[2J"""\n', "a.csvt": 'csv_template!("t.csv", { #({code}) })' });
  assert.ok((await box.expect("expand a.csvt", 0)).stdout.includes("\x1b[2J"));
  const { stdout } = await box.expect("expand a.csvt", 0, undefined, { preload: "process.stdout.isTTY = true;" });
  assert.match(stdout, /␛\[2J/);
});

test("file names stay text, and JSON keeps them exact", POSIX, async (t) => {
  const name = `${CELL}.csvt`;
  const box = sandbox(t, { [name]: 'csv_template!("t.csv", {});' });
  const { stdout } = await box.expect("check --format json", 1);
  assert.equal(JSON.parse(stdout)[0].file, name);
  assert.doesNotMatch(stdout + (await box.run("check")).stdout + (await box.run("generate")).stderr, STEERING);
});
