import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import type { CodeLens, ShowDocumentParams } from "vscode-languageserver";
import type { LspClient } from "../support/lsp-client";
import { call, check, checkBoth, CONSTANTS, message, TABLES } from "./fixtures";

function lenses(client: LspClient, file: string): Promise<CodeLens[]> {
  return client.request("textDocument/codeLens", client.document(file));
}

checkBoth(
  "each call has a lens for the preview and, in a template, one to generate",
  TABLES,
  async (client, file) => {
    client.edit(file, `${call(CONSTANTS)}csv_template!("planets.csv", #each { #("`);
    const titles = file.endsWith(".rs") ? ["Preview"] : ["Preview", "Generate standalone.rs"];
    assert.deepEqual(
      (await lenses(client, file)).map(({ range, command }) => `${client.text(file, range)} ${command!.title}`),
      [...titles, ...titles].map((title) => `csv_template! ${title}`),
    );
  },
  { initializationOptions: { clientCommands: true } },
);

check(
  "in any editor, lenses lead from template to output and back",
  { ...TABLES, "a.csvt": call(CONSTANTS) },
  async (client) => {
    const click = async (file: string, title: string): Promise<void> => {
      const commands = (await lenses(client, file)).map(({ command }) => command!);
      assert.deepEqual(
        commands.map((command) => command.title),
        [title],
      );
      await client.request("workspace/executeCommand", commands[0]!);
    };
    await click("a.csvt", "Generate a.rs");
    await message(client, /^a\.rs is generated/);
    client.open("a.rs");
    await click("a.rs", "Go to a.csvt");
    assert.equal((await client.event<ShowDocumentParams>("window/showDocument")).uri, client.uri("a.csvt"));
    rmSync(client.path("a.csvt"));
    assert.deepEqual(await lenses(client, "a.rs"), []);
    await client.command("showTemplate", "a.rs");
    await message(client, /is not in its folder/);
  },
);
