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
  ["lsp", /--stdio/],
];
for (const [command, message] of mistakes) {
  test(`"${command}" is wrong usage`, async (t) => {
    assert.equal((await sandbox(t).expect(command, 2, message)).stdout, "");
  });
}
