// Random saves, outside changes, moves, deletions and failures against a real server, without a pause between them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import type { PublishDiagnosticsParams } from "vscode-languageserver";
import { remove, rename } from "../support/disk";
import { type LspClient, withClient } from "../support/lsp-client";
import { faults } from "./fixtures";
import { EXTENSION } from "./outputs";

const PLACES = ["a", "b", "sub/a"];
const template = (version: number | string, place: string) =>
  `const TEMPLATE: u32 = ${version};\n` +
  `csv_template!("${place.includes("/") ? "../" : ""}t.csv", #each { const TABLE: u32 = #({value}); });\n`;

function write(client: LspClient, name: string, text: string) {
  client.write(name, text);
  client.touch(name);
}

function drop(client: LspClient, name: string) {
  if (!client.exists(name)) return;
  remove(client.path(name));
  client.touch(name);
}

const ACTS: Record<string, (client: LspClient, place: string, version: number) => unknown> = {
  save(client, place, version) {
    client.save(`${place}.csvt`, template(version, place));
    client.close(`${place}.csvt`);
  },
  changeTemplate: (client, place, version) => write(client, `${place}.csvt`, template(version, place)),
  breakTemplate: (client, place) => write(client, `${place}.csvt`, template(0, place).replace("value", "valu")),
  changeTable: (client, _, version) => write(client, "t.csv", `value\n${version}\n`),
  deleteTable: (client) => drop(client, "t.csv"),
  editOutput: (client, place) => write(client, `${place}.rs`, "// mine\n"),
  deleteOutput: (client, place) => drop(client, `${place}.rs`),
  deleteTemplate: (client, place) => drop(client, `${place}.csvt`),
  move(client, place) {
    const [from, to] = place === "a" ? ["a.csvt", "b.csvt"] : ["b.csvt", "a.csvt"];
    if (!client.exists(from)) return;
    rename(client.path(from), client.path(to));
    for (const name of [from, to]) client.touch(name);
  },
  // Lets the next act fall into the middle of a job.
  letServerRun: (client) => client.request("csvTemplate/proposedOutput", client.document("none.csvt")).catch(() => {}),
};

/** The templates whose output is stale while Problems says nothing, or fresh while it says something. */
function misjudged(client: LspClient) {
  const read = (name: string) => (client.exists(name) ? client.read(name) : "");
  const published = client.received<PublishDiagnosticsParams>("textDocument/publishDiagnostics");
  return PLACES.filter((place) => {
    const [source, output] = [read(`${place}.csvt`), read(`${place}.rs`)];
    const lines = [source.split("\n")[0], `TABLE: u32 = ${read("t.csv").split("\n")[1]};`];
    const isFresh = source.includes("{value}") && lines.every((line) => output.includes(line));
    const shown = published.findLast(({ uri }) => client.name(uri) === `${place}.csvt`)?.diagnostics ?? [];
    return source !== "" && isFresh === faults(shown).length > 0;
  });
}

test("once all is quiet, each output is fresh or shown not to be", () =>
  withClient(
    { "t.csv": "value\n0\n", ...Object.fromEntries(PLACES.map((place) => [`${place}.csvt`, template(0, place)])) },
    async (client) => {
      const names = fc.constantFrom(...Object.keys(ACTS), "changeTable", "letServerRun", "letServerRun");
      const bursts = fc.array(fc.tuple(names, fc.constantFrom(...PLACES)), { minLength: 2, maxLength: 8 });
      let version = 0;
      for (const burst of fc.sample(bursts, { seed: Number(process.env.SEED ?? 1), numRuns: 40 })) {
        for (const [name, place] of burst) await ACTS[name](client, place, ++version);
        const deadline = Date.now() + Number(process.env.LSP_PATIENCE ?? 60_000);
        while (misjudged(client).length > 0 && Date.now() < deadline) await sleep(25);
        assert.deepEqual(misjudged(client), [], JSON.stringify(burst));
      }
    },
    EXTENSION,
  ));
