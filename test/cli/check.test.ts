import assert from "node:assert/strict";
import { test } from "node:test";
import type { Report } from "../../shared/src/diagnostics/report";
import { BASIC, sandbox, TEMPLATE } from "../support/cli";

const MANY = { ...BASIC, "a.csvt": 'csv_template!("t.csv", {\n\t#find(moons != 0) { #({moons}) }\n});\n' };

test("a sound template passes", async (t) => {
  const box = sandbox(t);
  assert.equal((await box.expect("check", 0, /^Checked 1 file: 0 errors, 0 warnings\.\n$/)).stdout, "");
  assert.equal((await box.expect("check --format json", 0, /^$/)).stdout, "[]\n");
});

test("an excerpt underlines the place, also after tabs and wide characters", async (t) => {
  const box = sandbox(t, { ...BASIC, "a.csvt": 'csv_template!("t.csv", {\n\t#each { "日本" #({mons}) }\n});\n' });
  const [title, ...excerpt] = (await box.expect("check", 1, /1 error/)).stdout.trimEnd().split("\n");
  assert.match(title, /^error\[unknown-column\]: .*moons/);
  assert.deepEqual(excerpt, [
    " --> a.csvt:2:18",
    "  |",
    '2 |  #each { "日本" #({mons}) }',
    `  | ${" ".repeat(19)}^^^^`,
  ]);
});

test("an excerpt shows the rows that cause it, and cuts long lines", async (t) => {
  const box = sandbox(t, { ...MANY, "t.csv": `name,moons\n${"x".repeat(5000)},1\nMars,2\n` });
  const { stdout } = await box.expect("check", 1);
  assert.match(stdout, /::: t\.csv:2:\d+[^]*…[^]*::: t\.csv:3:\d+[^]*3 \| Mars,2/);
  assert.ok(stdout.length < 2000);
});

test("JSON is one array, counted from 1", async (t) => {
  const { stdout } = await sandbox(t, MANY).expect("check --format json", 1, /^$/);
  const [{ message, related, endColumn, ...rest }, ...others]: Report[] = JSON.parse(stdout);
  assert.deepEqual(rest, { file: "a.csvt", line: 2, column: 2, endLine: 2, severity: "error", code: "find-many" });
  assert.ok(endColumn > 2);
  assert.match(message, /#find/);
  assert.deepEqual(Object.keys(related[0]), ["file", "line", "column", "message"]);
  assert.deepEqual(
    related.map(({ file, line }) => `${file}:${line}`),
    ["t.csv:2", "t.csv:3"],
  );
  assert.deepEqual(others, []);
});

test("--deny-warnings fails on warnings, but not on infos", async (t) => {
  const box = sandbox(t, { ...BASIC, "t.csv": "name,moons,rings\nEarth,1,0\nMars,2\n" });
  await box.expect("check", 0, /1 warning/);
  await box.expect("check --deny-warnings", 1, /1 warning/);
  box.write({ "t.csv": "name;moons\nEarth;1\n" });
  assert.match((await box.expect("check --deny-warnings", 0)).stdout, /info\[table-guess\]/);
});

test("an unreadable template is an error in both formats, and the others are still checked", async (t) => {
  const bytes = Buffer.concat([Buffer.from("// \ufffd\n// caf"), Buffer.from([0xe9])]);
  const box = sandbox(t, { "a.csvt": bytes, "b.csvt": TEMPLATE });
  await box.expect("check", 1, /a\.csvt cannot be read: line 2 is not valid UTF-8[^]*2 errors/);
  const reports: Report[] = JSON.parse((await box.expect("check --format json", 1, /^$/)).stdout);
  assert.deepEqual(
    reports.map(({ file, severity, code }) => `${file} ${severity} ${code}`),
    ["a.csvt error unreadable-template", "b.csvt error table-missing"],
  );
});

test("500 templates read their shared table once", async (t) => {
  const templates = Array.from({ length: 500 }, (_, index) => [
    `d${index}/a.csvt`,
    TEMPLATE.replace("t.csv", "../t.csv"),
  ]);
  const box = sandbox(t, { "t.csv": BASIC["t.csv"], ...Object.fromEntries(templates) });
  const preload = `const fs = require("fs"), { openSync } = fs;
    fs.openSync = (file, ...rest) => (String(file).endsWith("t.csv") && console.log("read"), openSync(file, ...rest));`;
  assert.equal((await box.expect("check", 0, /Checked 500 files/, { preload })).stdout, "read\n");
});
