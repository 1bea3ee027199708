// A client gets only the forms that it has declared.
import assert from "node:assert/strict";
import {
  type ApplyWorkspaceEditParams,
  type CodeAction,
  type Command,
  type CompletionList,
  ErrorCodes,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import type { LspClient } from "../support/lsp-client";
import { call, check, faults, has, message, TABLES } from "./fixtures";

const MISSPELLED = call("#each { #ident({na$0m}) }");

function actions<Action>(client: LspClient, file: string): Promise<Action[]> {
  const { textDocument, position } = client.edit(file, MISSPELLED);
  const range = { start: position, end: position };
  return client.request("textDocument/codeAction", { textDocument, range, context: { diagnostics: [] } });
}

check(
  "a client that declares nothing",
  { ...TABLES, "data/t.csv": "" },
  async (client) => {
    client.edit("a.csvt", call("#each { #({moons}_u8), }"));
    for (const file of ["a.csvt", "planets.csv"]) {
      const list = await client.diagnostics(file, has("number-range"));
      assert.ok(list.every((diagnostic) => !("relatedInformation" in diagnostic)));
    }

    const title = "Convert this file to a template";
    assert.deepEqual(await actions(client, "b.rs"), [
      { title, command: "csvTemplate.convertToTemplate", arguments: [client.uri("b.rs")] },
    ]);

    client.edit("a.csvt", "struct A; enum B { C }");
    const symbols = await client.request<SymbolInformation[]>("textDocument/documentSymbol", client.document("a.csvt"));
    assert.deepEqual(
      symbols.map(({ kind }) => kind),
      [SymbolKind.Class, SymbolKind.Enum, SymbolKind.Constant],
    );

    const cursor = client.edit("a.csvt", call("{}", "$0"));
    const { items } = await client.request<CompletionList>("textDocument/completion", cursor);
    assert.equal(items.find(({ label }) => label === "data/")!.kind, undefined);
    assert.ok(items.find(({ label }) => label === "planets.csv")!.kind);
  },
  { capabilities: {} },
);

check(
  "a client that takes only commands gets its fixes through `workspace/applyEdit`",
  TABLES,
  async (client) => {
    const fix = (await actions<Command>(client, "a.csvt")).find(({ title }) => /`name`/.test(title))!;
    assert.deepEqual(Object.keys(fix), ["title", "command", "arguments"]);
    client.handlers["workspace/applyEdit"] = ({ edit }: ApplyWorkspaceEditParams) => {
      client.apply(edit);
      return { applied: true };
    };
    await client.request("workspace/executeCommand", fix);
    assert.match(client.text("a.csvt"), /\{name\}/);
    assert.deepEqual(faults(await client.diagnostics("a.csvt", (list) => !has("unknown-column")(list))), []);

    client.handlers["workspace/applyEdit"] = () => ({ applied: false });
    await client.request("workspace/executeCommand", fix);
    await message(client, /did not apply/);
    await assert.rejects(client.request("workspace/executeCommand", { ...fix, arguments: [] }), {
      code: ErrorCodes.InvalidParams,
    });
  },
  { capabilities: { workspace: { applyEdit: true } }, initializationOptions: { trusted: false } },
);

check(
  "no action is marked as preferred for a client that cannot show it",
  TABLES,
  async (client) => {
    const fix = (await actions<CodeAction>(client, "a.csvt")).find(({ title }) => /`name`/.test(title))!;
    assert.ok(fix.edit && !("isPreferred" in fix));
  },
  {
    capabilities: { textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } } },
  },
);
