import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { MessageType, type ShowMessageParams, type ShowMessageRequestParams } from "vscode-languageserver";
import { type GenerationStatus, Method } from "../../server/src/protocol/protocol";
import { remove } from "../support/disk";
import { type LspClient, withClient } from "../support/lsp-client";
import { call, check, CONSTANTS, isSound, message, PLANETS, TABLES } from "./fixtures";
import { EXTENSION, holds, status } from "./outputs";

const FILES = { ...TABLES, "a.csvt": call(CONSTANTS) };

/** Does `act`, and waits for the generation that it causes. A watcher may still cause one for an earlier save. */
function generates(client: LspClient, act: () => void, code: RegExp): Promise<GenerationStatus> {
  client.events = [];
  act();
  return client.event(Method.generationStatus, ({ state }) => state === "generated" && code.test(client.read("a.rs")));
}

check(
  "saving a template or its table generates from what is saved",
  FILES,
  async (client) => {
    await status(client, "a.csvt", "generated");
    // With the template closed.
    await generates(
      client,
      () => client.save("planets.csv", PLANETS.replace("274", "275")),
      /^\/\/ @generated[^]*275_u16/,
    );

    client.edit("planets.csv", PLANETS.replace("274", "999"));
    const isPrivate = /(?<!pub )const SATURN: u16 = 275_u16/;
    await generates(client, () => client.save("a.csvt", call(CONSTANTS.replace("pub ", ""))), isPrivate);
    const good = client.read("a.rs");

    client.save("a.csvt", `\n${call("#each { #({nam}) }")}`);
    const failed = await client.event<GenerationStatus>(Method.generationStatus, ({ state }) => state === "failed");
    assert.match(failed.message, /Line 2: There is no column `nam`/);
    assert.equal(client.read("a.rs"), good);

    client.close("planets.csv");
    await generates(client, () => client.save("a.csvt", call(CONSTANTS)), /pub const SATURN/);
    // Saved by another program.
    client.write("planets.csv", PLANETS.replace("274", "276"));
    await generates(client, () => client.touch("planets.csv"), /276_u16/);
  },
  EXTENSION,
);

check("the newest of rapid saves wins, even if the editor quits at once", FILES, async (client) => {
  for (let count = 1; count <= 20; count++) {
    client.save("a.csvt", `const SAVE: u8 = ${count};\n${call(CONSTANTS)}`);
    client.save("planets.csv", PLANETS.replace("274", String(count)));
    if (count % 4 === 1) await client.diagnostics("a.csvt");
  }
  await client.shutDown();
  assert.match(client.read("a.rs"), /SAVE: u8 = 20;[^]*SATURN: u16 = 20_u16/);
  assert.deepEqual(
    client.received<ShowMessageParams>("window/showMessage").filter(({ type }) => type === MessageType.Error),
    [],
  );
});

const SHARING = call(CONSTANTS, "../planets.csv");

check(
  "each root has its own setting, and a root can be added",
  {
    ...TABLES,
    "on/a.csvt": SHARING,
    "off/a.csvt": SHARING,
    "added/a.csvt": SHARING,
    "on/gone/a.csvt": call(CONSTANTS, "../../planets.csv"),
  },
  async (client) => {
    client.settings = (name) => ({ generateOnSave: !name.startsWith("off") });
    for (const output of ["on/a.rs", "on/gone/a.rs"]) await holds(client, output, /SATURN/);
    await client.command("generateWorkspace");
    await message(client, /3 templates: \d generated, \d up to date, 0 failed/);
    const before = client.read("off/a.rs");
    remove(client.path("on/gone"));
    const added = [{ name: "added", uri: client.uri("added") }];
    client.notify("workspace/didChangeWorkspaceFolders", { event: { added, removed: [] } });
    client.save("off/a.csvt", `struct Edited;\n${SHARING}`);
    client.save("planets.csv", PLANETS.replace("274", "275"));
    await client.shutDown();
    for (const root of ["on", "added"]) assert.match(client.read(`${root}/a.rs`), /275_u16/);
    assert.equal(client.read("off/a.rs"), before);
    assert.doesNotMatch(JSON.stringify(client.received("window/showMessage")), /cannot/);
  },
  { roots: ["on", "off"] },
);

check(
  "a client may push the setting instead",
  FILES,
  async (client) => {
    client.notify("workspace/didChangeConfiguration", { settings: { csvTemplate: { generateOnSave: false } } });
    client.save("a.csvt");
    await client.shutDown();
    assert.equal(client.exists("a.rs"), false);
  },
  { capabilities: {} },
);

check(
  "nothing that the user wrote is lost without consent",
  { ...FILES, "a.rs": "// mine\n" },
  async (client) => {
    const asked = (reason: RegExp): Promise<unknown> =>
      client.event<ShowMessageRequestParams>("window/showMessageRequest", (question) => reason.test(question.message));
    const generate = async (): Promise<string> =>
      (await client.command<{ state: string }>("generateFile", "a.csvt")).state;
    const overwrite = async (): Promise<void> => {
      client.events = [];
      client.answer = ({ actions }) => actions!.find(({ title }) => title === "Overwrite")!;
      assert.equal(await generate(), "protected");
      await client.event<GenerationStatus>(Method.generationStatus, ({ state }) => state === "generated");
      client.answer = () => null;
    };
    await status(client, "a.csvt", "failed");
    client.save("a.csvt");
    await asked(/not generated by csv-template/);
    client.events = [];
    assert.equal(await generate(), "protected");
    await asked(/not generated by csv-template/);
    assert.equal(client.read("a.rs"), "// mine\n");
    await overwrite();
    const good = client.read("a.rs");
    assert.match(good, /SATURN/);

    client.write("a.rs", `${good}struct Mine;\n`);
    assert.equal(await generate(), "protected");
    await asked(/was edited/);
    assert.match(client.read("a.rs"), /Mine/);
    await overwrite();
    assert.equal(client.read("a.rs"), good);

    client.edit("a.rs", `${good}struct Unsaved;\n`);
    client.write("planets.csv", PLANETS.replace("274", "275"));
    assert.equal(await generate(), "failed");
    await message(client, /unsaved edits/);
    assert.equal(client.read("a.rs"), good);
    client.edit("a.rs", good);
    await generate();
    assert.match(client.read("a.rs"), /275/, "after an undo");
    client.write("planets.csv", PLANETS);
    await generate();
    assert.equal(client.read("a.rs"), good, "before the editor has reloaded it");

    client.write("a.rs.csvt", "struct Rival;\n");
    assert.equal(await generate(), "failed");
    await message(client, /both a\.csvt and a\.rs\.csvt/);
    assert.equal(client.read("a.rs"), good);
  },
  EXTENSION,
);

check("a failure is shown again if it returns, and bad commands are refused", FILES, async (client) => {
  await client.command("generateFile", "a.csvt");
  for (let round = 0; round < 2; round++) {
    client.events = [];
    client.save("a.csvt", call("#each { #({nam}) }"));
    assert.equal((await message(client, /a\.rs is left as it was/)).type, MessageType.Error);
    client.save("a.csvt", call(CONSTANTS));
    await client.diagnostics("a.csvt", isSound);
    await client.command("generateFile", "a.csvt");
    await message(client, /up to date/);
  }
  await client.command("generateFile", "planets.csv");
  await message(client, /is not a \.csvt template/);
  await assert.rejects(client.command("generateFile"), /takes the URI/);
  await assert.rejects(client.command("constructor"), /no command/);
});

test("a long run shows progress", { skip: process.platform === "win32" && "needs a shell script" }, () =>
  withClient(
    { ...FILES, hold: "" },
    async (client) => {
      type Progress = { token: string; value: { kind: string; title?: string } };
      const generating = client.command("generateFile", "a.csvt");
      const begun = await client.event<Progress>("$/progress", ({ value }) => value.title === "Generating from a.csvt");
      assert.equal(client.exists("a.rs"), false);
      remove(client.path("hold"));
      await client.event<Progress>("$/progress", ({ token, value }) => token === begun.token && value.kind === "end");
      await generating;
      assert.match(client.read("a.rs"), /SATURN/);
    },
    { env: { RUSTFMT: path.join(__dirname, "slow-rustfmt.sh") } },
  ),
);

test("an output that is deleted is shown as missing, and not brought back", () =>
  withClient(
    { "t.csv": "a\n1\n", "a.csvt": 'csv_template!("t.csv", {});' },
    async (client) => {
      await status(client, "a.csvt", "generated");
      remove(client.path("a.rs"));
      client.touch("a.rs");
      assert.equal((await status(client, "a.csvt", "unknown")).message, "a.rs was deleted.");
      assert.equal((await status(client, "a.csvt", "stale")).message, "a.rs is missing.");
      assert.equal(client.exists("a.rs"), false);
    },
    EXTENSION,
  ));
