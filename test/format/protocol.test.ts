import assert from "node:assert/strict";
import { test } from "node:test";
import type { RegistrationParams, TextEdit } from "vscode-languageserver";
import { check, message } from "../protocol/fixtures";
import { POSIX, sandbox } from "../support/cli";
import { FULL_CAPABILITIES, type LspClient, withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";

const MESSY = '/* 🪐 */\ncsv_template!("🪐.csv",#each{const #CONST({name}):u8=1;});';
const TIDY = '/* 🪐 */\ncsv_template!("🪐.csv", #each {\n  const #CONST({name}): u8 = 1;\n});\n';
const FILES = { "rustfmt.toml": "tab_spaces = 2", "a.csvt": "" };

async function formatDocument(client: LspClient, file: string, text: string): Promise<string> {
  client.edit(file, text);
  const params = { ...client.document(file), options: { tabSize: 8, insertSpaces: false } };
  const edits = await client.request<TextEdit[] | null>("textDocument/formatting", params);
  if (edits?.length) client.apply({ changes: { [client.uri(file)]: edits } });
  return client.text(file);
}

test("Format Document lays out the unsaved text of a template, and nothing else", needs("rustfmt"), () =>
  withClient(
    FILES,
    async (client) => {
      assert.equal(client.initialized.capabilities.documentFormattingProvider, true);
      assert.equal(await formatDocument(client, "a.csvt", MESSY), TIDY);
      assert.equal(await formatDocument(client, "a.csvt", `${MESSY}(`), `${MESSY}(`);
      assert.equal(await formatDocument(client, "b.rs", MESSY), MESSY);
      assert.equal(client.read("a.csvt"), "");
    },
    { env: { RUSTFMT: "" } },
  ),
);

check(
  "a missing rustfmt is said once",
  FILES,
  async (client) => {
    for (let round = 0; round < 2; round++)
      assert.equal(await formatDocument(client, "a.csvt", MESSY), TIDY.replace(": u8 = ", ":u8="));
    await message(client, /only indented: rustfmt was not found/);
    assert.equal(client.received("window/showMessage").length, 1);
  },
  { env: { RUSTFMT: "no-such-rustfmt" } },
);

test("in an untrusted workspace it indents, and runs no program", POSIX, (t) => {
  const box = sandbox(t, {});
  const rustfmt = box.script("rustfmt.sh", `touch "${box.path("ran")}"; cat`);
  return withClient(
    FILES,
    async (client) => {
      assert.equal(await formatDocument(client, "a.csvt", MESSY), TIDY.replace(": u8 = ", ":u8="));
      assert.deepEqual(box.list(), ["rustfmt.sh"]);
    },
    { env: { RUSTFMT: rustfmt }, initializationOptions: { trusted: false } },
  );
});

check(
  "a client that can is told that only templates are formatted",
  FILES,
  async (client) => {
    assert.equal(client.initialized.capabilities.documentFormattingProvider, false);
    const { registrations } = await client.event<RegistrationParams>("client/registerCapability", (params) =>
      params.registrations.some(({ method }) => method === "textDocument/formatting"),
    );
    assert.deepEqual(registrations[0].registerOptions.documentSelector, [
      { language: "csv-template" },
      { pattern: "**/*.csvt" },
    ]);
  },
  { capabilities: { ...FULL_CAPABILITIES, textDocument: { formatting: { dynamicRegistration: true } } } },
);
