import assert from "node:assert/strict";
import { test } from "node:test";
import { version } from "../../package.json";
import { sandbox } from "../support/cli";

test("--help and --version go to stdout", async (t) => {
  const box = sandbox(t);
  assert.match((await box.expect("--help", 0, /^$/)).stdout, /expand[^]*check[^]*generate[^]*lsp[^]*Exit status/);
  assert.match((await box.expect("generate --help", 0, /^$/)).stdout, /--check[^]*--watch[^]*--force/);
  assert.equal((await box.expect("--version", 0, /^$/)).stdout, `${version}\n`);
});

test("--help shows an example for each command", async (t) => {
  const box = sandbox(t);
  const { stdout } = await box.expect("--help", 0);
  const commands = Array.from(stdout.matchAll(/^ {2}(?!help|csv-template)([a-z]+) /gm), ([, name]) => name);
  assert.ok(commands.length >= 7, stdout);
  for (const command of commands) {
    const example = new RegExp(`Examples:[^]*csv-template ${command} `);
    assert.match(stdout, example);
    assert.match((await box.expect(`${command} --help`, 0)).stdout, example);
  }
});

test("a run that finds no template says so", async (t) => {
  const box = sandbox(t, { "t.csv": "a\n" });
  for (const command of ["generate", "generate --check", "check", "check --format json", "fmt --check"])
    await box.expect(command, 0, /^warning: Found no \.csvt template.* in .*csv-template-/);
  assert.match((await box.expect("generate --check --format github", 0)).stdout, /^::warning::Found no/);
  await box.start("generate --watch").says(/Found no/);
});

const mistakes: [string, RegExp][] = [
  ["", /Usage:/],
  ["chek", /unknown command[^]*check/],
  ["expand", /missing required argument/],
  ["expand a.csvt a.csvt", /too many arguments/],
  ["expand .", /is a folder/],
  ["expand t.csv", /not a \.csvt or \.rs file/],
  ["check nowhere", /nowhere cannot be read: it does not exist/],
  ["check --format xml", /human, json/],
  ["generate t.csv", /not a \.csvt template/],
  ["generate --check --watch", /cannot be used with/],
  ["generate --check --force", /cannot be used with/],
  ["generate --diff", /--diff needs --check/],
  ["generate --format github", /--format github needs --check/],
  ["new", /missing required argument/],
  ["new a.csvt", /is not a table/],
  ["new .", /is not a table/],
  ["new none.csv", /it does not exist/],
  ["new t.csv t.csv", /is not a folder/],
  ["init", /There is no Cargo.toml/],
  ["lsp", /--stdio/],
];
for (const [command, message] of mistakes) {
  test(`"${command}" is wrong usage`, async (t) => {
    assert.equal((await sandbox(t).expect(command, 2, message)).stdout, "");
  });
}
