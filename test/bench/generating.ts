// How long the language server keeps a user waiting while it generates a large output.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type GenerationStatus, Method } from "../../server/src/protocol/protocol";
import { LspClient } from "../support/lsp-client";
import { conditionEdits } from "./editing";
import type { Workload } from "./workload";

/** Few, so that they meet the server's own work. Later ones would only run beside rustfmt, and hide it in the median. */
const KEYS = 11;
/** Without a pause, the hovers would take a core from the generation. */
const HOVER_PAUSE_MILLISECONDS = 10;
/** Only a server that never generates takes this long. */
const GIVE_UP_MILLISECONDS = 600_000;

/** The times from key to diagnostics in a template that is opened with no output, and then once it has one. */
export function measureKeys(workload: Workload) {
  return withServer(workload, ["table.csv", "full.csvt"], async (client) => {
    const edited = conditionEdits(workload.template);
    let keyCount = 0;
    const pressKey = async () => {
      client.edit("full.csvt", edited(keyCount++));
      const errors = (await client.diagnostics("full.csvt")).filter(({ severity }) => severity === 1);
      assert.deepEqual(
        errors.filter(({ code }) => code !== "output-stale"),
        [],
      );
    };
    client.open("full.csvt");
    await client.diagnostics("full.csvt");
    await client.event<GenerationStatus>(Method.generationStatus, ({ state }) => state === "generating");
    const during: number[] = [];
    while (during.length < KEYS && !isGenerated(client, "full")) during.push(await timeOf(pressKey));
    assert.ok(during.length > 0, "full.csvt was generated before the first key");

    await client.event<GenerationStatus>(Method.generationStatus, () => isGenerated(client, "full"));
    const after: number[] = [];
    while (after.length < KEYS) after.push(await timeOf(pressKey));
    return { during, after };
  });
}

/** The time of each hover in a small template, from the server's start until the closed tenfold one is generated. */
export function measureHovers(workload: Workload) {
  return withServer(workload, ["small.csv", "small.csvt", "tenfold.csv", "tenfold.csvt"], async (client) => {
    client.open("small.csvt");
    const place = client.at("small.csvt", "csv_$0template!");
    const hover = async () => assert.ok(await client.request("textDocument/hover", place));
    const deadline = performance.now() + GIVE_UP_MILLISECONDS;
    const times: number[] = [];
    while (!isGenerated(client, "tenfold")) {
      assert.ok(performance.now() < deadline, "tenfold.csvt is not being generated");
      times.push(await timeOf(hover));
      await sleep(HOVER_PAUSE_MILLISECONDS);
    }
    return times;
  });
}

/** By the newest status of `name.csvt`. Throws if its generation failed. */
function isGenerated(client: LspClient, name: string) {
  const statuses = client.received<GenerationStatus>(Method.generationStatus);
  const status = statuses.findLast(({ uri }) => client.name(uri) === `${name}.csvt`);
  assert.notEqual(status?.state, "failed", status?.message);
  return status?.state === "generated" && client.exists(`${name}.rs`);
}

async function timeOf(act: () => Promise<void>) {
  const start = performance.now();
  await act();
  return performance.now() - start;
}

/** A new server, on a copy of some of the workload's files. */
async function withServer<Result>({ folder }: Workload, names: string[], use: (client: LspClient) => Promise<Result>) {
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name))]));
  const client = await LspClient.start(files, {
    // Only such a client is sent the status.
    initializationOptions: { clientCommands: true },
    env: { XDG_CACHE_HOME: path.join(folder, ".cache") },
  });
  try {
    return await use(client);
  } finally {
    await client.stop();
  }
}
