import assert from "node:assert/strict";
import { test } from "node:test";
import { BASIC, sandbox, TEMPLATE } from "../support/cli";

const SHORT_ROW = "name,moons,rings\nEarth,1,0\nMars,2\n";
const severity = (code: string, level: string) => JSON.stringify({ severity: { [code]: level } });

test("the nearest file sets severities", async (t) => {
  const box = sandbox(t, {
    "a/b/a.csvt": TEMPLATE,
    "a/b/t.csv": SHORT_ROW,
    "csv-template.json": severity("short-row", "error"),
  });
  assert.match((await box.expect("check", 1)).stdout, /error\[short-row\]/);
  await box.expect("generate", 1, /error\[short-row\]/);
  box.write({ "a/csv-template.json": `// Comments are allowed.\n${severity("short-row", "off")}` });
  assert.equal((await box.expect("check --deny-warnings", 0)).stdout, "");
});

test("an error that prevents expansion cannot be lowered", async (t) => {
  const box = sandbox(t, {
    ...BASIC,
    "t.csv": "name\nEarth\n",
    "csv-template.json": severity("unknown-column", "off"),
  });
  assert.match(
    (await box.expect("check", 1)).stdout,
    /warning\[bad-config\].*stays an error[^]*error\[unknown-column\]/,
  );
});

test("limits can be lowered and raised", async (t) => {
  const box = sandbox(t);
  for (const limit of ["tableMegabytes", "outputMegabytes"]) {
    box.write({ "csv-template.json": JSON.stringify({ limits: { [limit]: 0.00001 } }) });
    await box.expect("expand a.csvt", 1, new RegExp(`error\\[limit\\].*limits\\.${limit}`));
  }
  box.write({
    "t.csv": `name,moons,note\nEarth,1,${"x".repeat(65 * 2 ** 20)}\n`,
    "csv-template.json": '{ "limits": { "tableMegabytes": 70 } }',
  });
  assert.match((await box.expect("expand a.csvt", 0)).stdout, /EARTH/);
});

const mistakes: [string, number, RegExp][] = [
  ["", 1, /not JSON/],
  ['{\n"limits" 1 }', 1, /line 2: this is not JSON[^]*::: csv-template\.json:2:10/],
  ["[]", 1, /expected an object/],
  ["[".repeat(200_000), 1, /nested too deeply/],
  ['{ "severity": null }', 1, /expected an object/],
  [severity("short-row", "loud"), 1, /expected one of "error"/],
  ['{ "limits": { "tableMegabytes": "9" } }', 1, /number of megabytes/],
  ['{ "limits": { "tableMegabytes": 0 } }', 1, /above 0/],
  ['{ "limits": { "outputMegabytes": 501 } }', 1, /at most 500/],
  ['{ "limit": {} }', 0, /warning.*Did you mean "limits"\?\n/],
  [severity("shortrow", "off"), 0, /warning.*Did you mean "short-row"/],
  ['{ "severity": { "bad-config": "off" }, "limits": 1 }', 1, /expected an object/],
];
for (const [config, status, message] of mistakes) {
  test(`reports ${config.slice(0, 60).replace("\n", " ") || "an empty file"}`, async (t) => {
    await sandbox(t, { ...BASIC, "csv-template.json": config }).expect("expand a.csvt", status, message);
  });
}
