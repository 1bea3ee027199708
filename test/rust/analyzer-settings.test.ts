// The user's `rust-analyzer.*` settings, as another editor passes them, and errors in the user's own files.
import "./patience";
import assert from "node:assert/strict";
import path from "node:path";
import { describe, test } from "node:test";
import type { Diagnostic } from "vscode-languageserver";
import { cargoOptionsOf } from "../../server/src/host/rust/analyzer-settings";
import type { GenerationStatus } from "../../server/src/protocol/protocol";
import { type LspClient, withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import { call, ENUM, eventually, MANIFEST, packageOf, sourcesEnvironment, TABLE } from "./project";

const [TEMPLATE, CSV, LIBRARY] = ["src/faults.csvt", "src/faults.csv", "src/lib.rs"];
const CLASH = TABLE.replace("6", "4");
const GATED = '#[cfg(feature = "extra")]\npub mod faults;\n';
const WITH_FEATURE = { "Cargo.toml": `${MANIFEST}[features]\nextra = []\n` };

const having = (code: string) => (list: Diagnostic[]) => list.some((diagnostic) => diagnostic.code === code);
const none = (list: Diagnostic[]) => list.length === 0;
const messagesOf = (client: LspClient) =>
  client.received<{ message: string }>("window/showMessage").map(({ message }) => message);

function configure(client: LspClient, settings: Record<string, object>): void {
  client.handlers["workspace/configuration"] = ({ items }) => items.map(({ section }) => settings[section] ?? null);
  client.notify("workspace/didChangeConfiguration", { settings: null });
}

test("the settings become cargo's arguments, and those under `check` win", () => {
  const root = path.resolve("shop");
  const cargo = { features: ["a", "b"], target: "x", targetDir: "out", extraArgs: ["-q"], extraEnv: { A: 1, B: null } };
  assert.deepEqual(cargoOptionsOf({ cargo }, root), {
    tool: "check",
    args: ["--features", "a,b", "--target", "x", "--target-dir", path.join(root, "out"), "-q"],
    env: { A: "1" },
  });
  const check = { command: "clippy", features: "all", noDefaultFeatures: true, targets: [], extraArgs: ["--", "-Wx"] };
  const settings = { cargo: { ...cargo, targetDir: null }, check };
  const shared = ["--all-features", "--no-default-features", "-q"];
  assert.deepEqual(cargoOptionsOf(settings, root).args, [...shared, "--", "-Wx"]);
  assert.deepEqual(cargoOptionsOf(settings, root, "check").args, shared);
  assert.deepEqual(cargoOptionsOf({ cargo: 5, check: { features: {} } }, root).args, []);
});

describe("our cargo", needs("cargo", "rustfmt"), () => {
  test("takes the features and the target folder", () =>
    withClient({ ...packageOf(call(ENUM), CLASH, GATED), ...WITH_FEATURE }, async (client) => {
      configure(client, { "rust-analyzer": { cargo: { features: ["extra"], targetDir: true } } });
      client.save(TEMPLATE);
      await client.diagnostics(TEMPLATE, having("E0081"));
      assert.deepEqual([client.exists("target/rust-analyzer/debug"), client.exists("target/debug")], [true, false]);
    }));

  test("rests with checkOnSave off, unless our own setting says otherwise", () =>
    withClient(packageOf(call(ENUM), CLASH), async (client) => {
      configure(client, { "rust-analyzer": { checkOnSave: false }, csvTemplate: { rust: { check: "check" } } });
      client.save(TEMPLATE);
      await client.diagnostics(TEMPLATE, having("E0081"));
      configure(client, { "rust-analyzer": { checkOnSave: false } });
      await client.diagnostics(TEMPLATE, none);
    }));

  const USER = "pub mod faults;\npub const WORST: faults::Fault = faults::Fault::Denied;\n";
  const lastStatus = (client: LspClient) => client.received<GenerationStatus>("csvTemplate/generationStatus").at(-1);

  test("shows what a changed cell breaks in a hand-written file, until that is mended", () =>
    withClient(
      packageOf(call(ENUM), TABLE, USER),
      async (client) => {
        await client.command("generateFile", TEMPLATE);
        client.save(CSV, TABLE.replace("denied", "refused"));
        const [error] = await client.diagnostics(LIBRARY, having("E0599"));
        assert.equal(client.text(LIBRARY, error.range), "Denied");
        await eventually("the status knows", () => /Denied/.test(lastStatus(client)?.compileError ?? ""));

        client.open(LIBRARY);
        client.edit(LIBRARY, `// Above\n${USER}`);
        await client.diagnostics(LIBRARY, (list) => list[0]?.range.start.line === 2);
        client.save(LIBRARY, USER.replace("Denied", "Refused"));
        await client.diagnostics(LIBRARY, none);
        await eventually("the status knows", () => lastStatus(client)?.compileError === undefined);
      },
      { initializationOptions: { clientCommands: true } },
    ));

  test("leaves a hand-written file to rust-analyzer once a save of Rust has made that run", () =>
    withClient(packageOf(call(ENUM), TABLE, USER), async (client) => {
      configure(client, { "rust-analyzer": { checkOnSave: true } });
      await client.command("generateFile", TEMPLATE);
      client.save(CSV, TABLE.replace("denied", "refused"));
      await client.diagnostics(LIBRARY, having("E0599"));
      client.save(LIBRARY, `${USER}// Still wrong\n`);
      await client.diagnostics(LIBRARY, (list) => list.length === 0);
    }));
});

describe("our rust-analyzer", needs("cargo", "rust-analyzer"), () => {
  const options = { env: sourcesEnvironment() };
  const hover = (client: LspClient) => client.request("textDocument/hover", client.at(TEMPLATE, "enum Fa$0ult"));

  test("says once that a cfg leaves the output out, and answers when the feature is on", () =>
    withClient(
      { ...packageOf(call(ENUM), TABLE, GATED), ...WITH_FEATURE },
      async (client) => {
        client.open(TEMPLATE);
        assert.deepEqual([await hover(client), await hover(client)], [null, null]);
        assert.equal(messagesOf(client).length, 1);
        assert.match(messagesOf(client)[0], /^A `cfg` leaves faults\.rs out, so .* in faults\.csvt/);
        configure(client, { "rust-analyzer": { cargo: { features: ["extra"] } } });
        assert.match(JSON.stringify(await hover(client)), /pub enum Fault/);
        configure(client, {});
        client.write("csv-template.json", '{ "cargo": { "args": ["-F", "extra"] } }');
        assert.match(JSON.stringify(await hover(client)), /pub enum Fault/);
      },
      options,
    ));

  test("says that the manifest is broken", () =>
    withClient(
      { ...packageOf(call(ENUM)), "Cargo.toml": `${MANIFEST}[dependencies]\nwrong = 5\n` },
      async (client) => {
        client.open(TEMPLATE);
        assert.equal(await hover(client), null);
        assert.match(messagesOf(client).join(), /project does not load/);
      },
      options,
    ));

  test("says nothing where there is only nothing to say, in an included output too", () =>
    withClient(
      packageOf(call(ENUM), TABLE, 'include!("faults.rs");\n'),
      async (client) => {
        await client.command("generateFile", TEMPLATE);
        client.open(TEMPLATE);
        assert.notEqual(await hover(client), null);
        assert.equal(await client.request("textDocument/signatureHelp", client.at(TEMPLATE, "enum Fa$0ult")), null);
        assert.doesNotMatch(messagesOf(client).join(), /cannot answer/);
      },
      options,
    ));
});
