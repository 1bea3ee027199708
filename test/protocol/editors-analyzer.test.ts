// The status bar and Problems follow the editor's rust-analyzer. The test plays that program, and our extension's relay.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import type { Diagnostic } from "vscode-languageserver";
import { type AnalyzerMessage, AnalyzerMethod } from "../../server/src/protocol/analyzer";
import { type GenerationStatus, Method } from "../../server/src/protocol/protocol";
import { call, ENUM, packageOf, TABLE } from "../rust/project";
import { type LspClient, withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import { EXTENSION } from "./outputs";

const [EARLY, TEMPLATE, CSV, LIBRARY] = ["src/early.csvt", "src/faults.csvt", "src/faults.csv", "src/lib.rs"];
const USER = "pub mod early;\npub mod faults;\npub const WORST: faults::Fault = faults::Fault::Denied;\n";
const FILES = { ...packageOf(call(ENUM), TABLE, USER), [EARLY]: call("pub const ONE: u8 = 1;") };
const RANGE = { start: { line: 0, character: 0 }, end: { line: 0, character: 1 } };

const linked = ({ method }: AnalyzerMessage): unknown => (method === "experimental/parentModule" ? [{}] : null);
const unlinked = ({ method }: AnalyzerMessage): unknown =>
  method === "textDocument/diagnostic" ? { items: [{ code: "unlinked-file" }] } : null;
const isUnchecked = (list: Diagnostic[]): boolean => list[0]?.code === "output-unchecked";

function beside(use: (client: LspClient) => Promise<void>): Promise<void> {
  return withClient(
    FILES,
    async (client) => {
      client.handlers[AnalyzerMethod.isRunning] = () => true;
      client.handlers[AnalyzerMethod.request] = linked;
      for (const template of [EARLY, TEMPLATE]) {
        await client.command("generateFile", template);
        const output = client.uri(template.replace(".csvt", ".rs"));
        await client.event(AnalyzerMethod.request, (message) => JSON.stringify(message).includes(output));
      }
      await use(client);
    },
    EXTENSION,
  );
}

async function checkAfter(client: LspClient, act: () => unknown): Promise<void> {
  client.events = [];
  await act();
  await client.event<AnalyzerMessage>(AnalyzerMethod.notify, ({ method }) => method === "rust-analyzer/runFlycheck");
}

function relay(client: LspClient, ...errors: string[]): void {
  client.events = [];
  const diagnostics = errors.map((message) => ({ range: RANGE, message, rendered: `error[E0599]: ${message}\n` }));
  client.notify(AnalyzerMethod.diagnostics, { uri: client.uri(LIBRARY), diagnostics });
}

function says(client: LspClient, compileError: string | undefined): Promise<unknown> {
  return client.event<GenerationStatus>(
    Method.generationStatus,
    (status) => status.uri === client.uri(TEMPLATE) && status.compileError === compileError,
  );
}

async function breakLibrary(client: LspClient): Promise<void> {
  await checkAfter(client, () => client.save(CSV, TABLE.replace("denied", "refused")));
  relay(client, "no `Denied`");
  await says(client, "lib.rs: no `Denied`");
}

const mishaps: Record<string, (client: LspClient) => unknown> = {
  "another template is gone": async (client) => {
    rmSync(client.path(EARLY));
    client.touch(EARLY);
    await client.event<GenerationStatus>(Method.generationStatus, ({ state }) => state === "unknown");
  },
  "another template has failed": async (client) => {
    client.save(EARLY, call("#({nothing})"));
    await client.event<GenerationStatus>(Method.generationStatus, ({ state }) => state === "failed");
  },
  "rust-analyzer is too busy to answer": (client) =>
    (client.handlers[AnalyzerMethod.request] = () => new Promise(() => {})),
};

for (const [name, happen] of Object.entries(mishaps))
  test(`"does not compile" ends with the error, though ${name}`, () =>
    beside(async (client) => {
      await breakLibrary(client);
      await happen(client);
      relay(client);
      await says(client, undefined);
    }));

test("output-unchecked stays through a run, and goes when a crate holds the output", () =>
  beside(async (client) => {
    client.handlers[AnalyzerMethod.request] = unlinked;
    client.save(CSV, `${TABLE}busy,7\n`);
    await client.diagnostics(TEMPLATE, isUnchecked);
    client.handlers[AnalyzerMethod.request] = () => new Promise(() => {});
    await checkAfter(client, () => client.save(CSV, TABLE));
    await client.diagnostics(TEMPLATE, (list) => list.length === 0);
    await client.diagnostics(TEMPLATE, isUnchecked);
    client.handlers[AnalyzerMethod.request] = linked;
    client.notify(AnalyzerMethod.changed, {});
    await client.diagnostics(TEMPLATE, (list) => list.length === 0);
  }));

test("an error of our own cargo is shown exactly while rust-analyzer does not show it", needs("cargo"), () =>
  beside(async (client) => {
    client.settings = () => ({ rust: { check: "check" } });
    client.notify("workspace/didChangeConfiguration", { settings: null });
    client.save(CSV, TABLE.replace("denied", "refused"));
    await client.diagnostics(LIBRARY, (list) => list[0]?.code === "E0599");
    const { compileError } = await client.event<GenerationStatus>(Method.generationStatus, (one) => !!one.compileError);
    assert.match(compileError, /^lib\.rs: .*Denied/);
    relay(client, compileError.slice("lib.rs: ".length));
    await client.diagnostics(LIBRARY, (list) => list.length === 0);
    relay(client);
    await client.diagnostics(LIBRARY, (list) => list[0]?.code === "E0599");
  }),
);
