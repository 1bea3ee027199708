import assert from "node:assert/strict";
import { remove, rename } from "../support/disk";
import { FULL_CAPABILITIES } from "../support/lsp-client";
import { call, check, has, isSound } from "./fixtures";
import { status } from "./outputs";

const FILES = { "in/near.csv": "n\n1\n", "out/far.csv": "n\n1\n", "csv-template.json": "{}" };

for (const [who, capabilities, tables] of [
  ["a client that cannot watch", {}, ["in/near.csv", "out/far.csv"]],
  ["a client that watches only its workspace", FULL_CAPABILITIES, ["out/far.csv"]],
] as const) {
  check(
    `the server watches tables and settings for ${who}`,
    FILES,
    async (client) => {
      for (const table of tables) {
        client.edit("in/a.rs", call("#each { #({n}_u8) }", `../${table}`));
        await client.diagnostics("in/a.rs", isSound);
        client.write(table, "n\n300\n");
        await client.diagnostics("in/a.rs", has("number-range"));
        client.write(`${table}~`, "m\n1\n");
        rename(client.path(`${table}~`), client.path(table));
        await client.diagnostics("in/a.rs", has("unknown-column"));
        remove(client.path(table));
        await client.diagnostics("in/a.rs", has("table-missing"));
        client.write(table, "n\n300\n");
        await client.diagnostics("in/a.rs", has("number-range"));
      }
      client.write("csv-template.json", '{ "severity": { "number-range": "off" } }');
      assert.ok(isSound(await client.diagnostics("in/a.rs", (list) => !has("number-range")(list))));
    },
    { roots: ["in"], capabilities },
  );
}

check(
  "a table that another program saves is generated from, with nothing open",
  { ...FILES, "in/a.csvt": call("#each { const N: u8 = #({n}); }", "../out/far.csv") },
  async (client) => {
    await status(client, "in/a.csvt", "generated");
    client.events = [];
    client.write("out/far.csv", "n\n42\n");
    await status(client, "in/a.csvt", "generated");
    assert.match(client.read("in/a.rs"), /N: u8 = 42/);
  },
  { roots: ["in"], capabilities: {}, initializationOptions: { clientCommands: true } },
);
