// The worker's life: it starts when needed, may die, and ends when idle. A hook in each worker plays its fate.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import type { CancellationToken } from "vscode-languageserver";
import { withClient } from "../support/lsp-client";
import { call, CONSTANTS, has, isSound, PLANETS, TABLES } from "./fixtures";
import { EXTENSION, holds, status } from "./outputs";

const FILES = { ...TABLES, "a.csvt": call(CONSTANTS) };

/** Each worker notes its process id, and runs `code`. */
function hooked(t: TestContext, code = "", env = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), "csv-template-hook-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const [hook, log] = [path.join(folder, "hook.cjs"), path.join(folder, "workers")];
  const note = `fs.appendFileSync(${JSON.stringify(log)}, process.pid + " ");`;
  writeFileSync(hook, `const fs = require("fs"); if (process.argv.includes("--worker")) { ${note} ${code} }`);
  return {
    options: { ...EXTENSION, env, nodeArguments: ["--max-old-space-size=200", "--require", hook] },
    workers: () => (existsSync(log) ? readFileSync(log, "utf8").trim().split(" ").map(Number) : []),
  };
}

/** Runs `act` in place of the last step of a write, if the new text holds `DOOM`. */
const atDoom = (act: string) => `const { rename } = fs.promises;
  fs.promises.rename = async (from, to) => { if (fs.readFileSync(from, "utf8").includes("DOOM")) { ${act} } return rename(from, to); };`;

for (const [fate, act] of [
  [/the worker (was killed|ended)/, "process.kill(process.pid, 'SIGKILL'); for (;;);"],
  [/the worker ran out of memory/, "for (const kept = []; ; ) kept.push(new Array(1e6).fill(0));"],
] as const)
  test(`${fate.source}: the generation fails, no output is damaged, and the next save works`, (t) =>
    withClient(
      { ...FILES, "b.csvt": call("#each { const #CONST(N_{moons}): () = (); }") },
      async (client) => {
        await holds(client, "a.rs", /SATURN/);
        await holds(client, "b.rs", /N_274/);
        const good = client.read("a.rs");

        client.save("planets.csv", PLANETS.replace("Saturn", "Doom").replace("274", "275"));
        const [failure] = await client.diagnostics("a.csvt", has("generation-failed"));
        assert.match(String(failure.message), fate);
        assert.match((await status(client, "a.csvt", "failed")).message, fate);
        assert.equal(client.read("a.rs"), good);
        await holds(client, "b.rs", /N_275/);

        client.save("planets.csv", PLANETS.replace("274", "276"));
        await holds(client, "a.rs", /276_u16/);
        await client.diagnostics("a.csvt", isSound);
      },
      hooked(t, atDoom(act)).options,
    ));

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("it starts when there is an output to look at, and ends when idle", (t) => {
  const { options, workers } = hooked(t, "", { CSV_TEMPLATE_WORKER_IDLE: "0" });
  return withClient(
    { ...TABLES, "call.rs": call(CONSTANTS) },
    async (client) => {
      client.open("call.rs");
      await client.diagnostics("call.rs");
      assert.deepEqual(workers(), []);
      for (const name of ["First", "Second"]) {
        client.save("a.csvt", `struct ${name};\n${call(CONSTANTS)}`);
        await holds(client, "a.rs", new RegExp(name));
        for (const deadline = Date.now() + 60_000; workers().some(isAlive); await sleep(25))
          assert.ok(Date.now() < deadline, "the worker ends");
      }
      assert.ok(workers().length >= 2);
    },
    options,
  );
});

test("an output that the worker found locked is written once it is free", (t) => {
  const held = `const { rename } = fs.promises;
    const refuse = (file) => { if (fs.existsSync(file + ".held")) throw Object.assign(new Error("held"), { code: "EBUSY" }); };
    fs.promises.rename = async (from, to) => (refuse(to), rename(from, to));`;
  return withClient(
    FILES,
    async (client) => {
      await status(client, "a.csvt", "generated");
      client.write("a.rs.held", "");
      client.save("planets.csv", PLANETS.replace("274", "275"));
      assert.match((await status(client, "a.csvt", "failed")).message, /locked/);
      rmSync(client.path("a.rs.held"));
      await holds(client, "a.rs", /275_u16/);
    },
    hooked(t, held).options,
  );
});

test("the question about an edited output is taken back when the edit is gone", () =>
  withClient(
    FILES,
    async (client) => {
      await status(client, "a.csvt", "generated");
      const good = client.read("a.rs");
      const asked = new Promise<CancellationToken>((resolve) => {
        client.handlers["window/showMessageRequest"] = (_, token) => {
          resolve(token);
          return new Promise((answer) => token.onCancellationRequested(() => answer(null)));
        };
      });
      client.write("a.rs", `${good}struct Mine;\n`);
      client.save("a.csvt");
      const token = await asked;
      assert.equal(token.isCancellationRequested, false);
      client.write("a.rs", good);
      client.touch("a.rs");
      await new Promise((resolve) => token.onCancellationRequested(resolve));
    },
    EXTENSION,
  ));

test("the status does not say `generated` beside an unsaved error", () =>
  withClient(
    FILES,
    async (client) => {
      await status(client, "a.csvt", "generated");
      client.events = [];
      client.edit("a.csvt", call(CONSTANTS.replace("moons", "moon")));
      assert.match((await status(client, "a.csvt", "unknown")).unsavedError, /no column `moon`/);
      client.edit("a.csvt", call(CONSTANTS));
      await status(client, "a.csvt", "generated");
    },
    EXTENSION,
  ));
