// A client that behaves as Helix does.
import assert from "node:assert/strict";
import {
  type ClientCapabilities,
  ErrorCodes,
  type Hover,
  type MarkupContent,
  ResponseError,
} from "vscode-languageserver";
import type { LspClient } from "../support/lsp-client";
import { call, check, CONSTANTS, message, PLANETS, TABLES } from "./fixtures";
import { holds } from "./outputs";

const capabilities: ClientCapabilities = {
  workspace: { configuration: true, workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: { hover: { contentFormat: ["markdown"] } },
  window: { workDoneProgress: true },
};
const FILES = { ...TABLES, "a.csvt": call(CONSTANTS) };

function refuseQuestions(client: LspClient): void {
  client.handlers["window/showMessageRequest"] = () => new ResponseError(ErrorCodes.MethodNotFound, "Method not found");
}

/** `:wq`. Once it is quitting, the editor answers nothing. */
async function saveAndQuit(client: LspClient, text: string): Promise<void> {
  for (const method of ["workspace/configuration", "window/workDoneProgress/create"])
    client.handlers[method] = () => new Promise(() => {});
  client.save("a.csvt", text);
  await client.shutDown();
}

check(
  "saving and quitting at once generates, though the settings are no longer answered",
  FILES,
  async (client) => {
    await holds(client, "a.rs", /SATURN/);
    await saveAndQuit(client, `struct Last;\n${call(CONSTANTS)}`);
    assert.match(client.read("a.rs"), /struct Last/);
  },
  { capabilities },
);

check(
  "saving and quitting at once keeps to the last settings that were answered",
  FILES,
  async (client) => {
    client.settings = () => ({ generateOnSave: false });
    await client.diagnostics("a.csvt", (list) => list[0]?.code === "output-stale");
    await saveAndQuit(client, call(CONSTANTS));
    assert.equal(client.exists("a.rs"), false);
  },
  { capabilities },
);

check(
  "an editor that accepts watchers need not report what other programs write",
  FILES,
  async (client) => {
    await holds(client, "a.rs", /274/);
    client.write("planets.csv", PLANETS.replace("274", "275"));
    await holds(client, "a.rs", /275/);
    client.write("a.csvt", `struct Changed;\n${call(CONSTANTS)}`);
    await holds(client, "a.rs", /Changed/);
    client.write("new/b.csvt", call(CONSTANTS, "../planets.csv"));
    await holds(client, "new/b.rs", /275/);
  },
  { capabilities },
);

check(
  "an editor that cannot ask is told what to do instead",
  {
    ...FILES,
    "a.rs": "// mine\n",
    "b.rs": call('#each(moons == "2") { struct #Type({name}); }'),
  },
  async (client) => {
    refuseQuestions(client);
    await client.command("generateFile", "a.csvt");
    await message(client, /not overwritten\. To overwrite it, run: csv-template generate --force a\.csvt/);
    assert.equal(client.read("a.rs"), "// mine\n");

    await client.command("convertToTemplate", "b.rs");
    await message(client, /would give other code.*To convert anyway, run the command again/);
    assert.equal(client.exists("b.csvt"), false);
    await client.command("convertToTemplate", "b.rs");
    assert.match(client.read("b.rs"), /struct Mars;/);
  },
  { capabilities },
);

check(
  "a client that does not announce Markdown gets plain text",
  FILES,
  async (client) => {
    const hover = await client.request<Hover>("textDocument/hover", client.at("a.csvt", "#e$0ach"));
    const { kind, value } = hover.contents as MarkupContent;
    assert.equal(kind, "plaintext");
    assert.doesNotMatch(value, /```/);
  },
  { capabilities: {} },
);
