import assert from "node:assert/strict";
import type { CodeAction, ShowMessageRequestParams } from "vscode-languageserver";
import type { LspClient } from "../support/lsp-client";
import { call, check, checkBoth, CONSTANTS, expansion, faults, message, TABLES } from "./fixtures";

function actions(client: LspClient, file: string, text: string, only?: string[]): Promise<CodeAction[]> {
  const { textDocument, position } = client.edit(file, text);
  const range = { start: position, end: position };
  return client.request("textDocument/codeAction", { textDocument, range, context: { diagnostics: [], only } });
}

function titled(found: CodeAction[], title: RegExp): CodeAction {
  const action = found.find((candidate) => title.test(candidate.title));
  assert.ok(action, found.map((candidate) => candidate.title).join("; "));
  return action;
}

checkBoth("quick fixes, the allow comment and inlining", TABLES, async (client, file) => {
  const onError = await actions(client, file, call("#each { #ident({na$0m}) }"), ["quickfix"]);
  assert.deepEqual(
    onError.filter(({ title, kind }) => /Allow/.test(title) || kind !== "quickfix"),
    [],
  );
  client.apply(titled(onError, /`name`/).edit!);
  assert.deepEqual(faults(await client.diagnostics(file)), []);

  const warned = `mod m {\r\n    ${call("#each { #({mo$0ons}_u8), }").trim()}\r\n}\r\n`;
  client.apply(titled(await actions(client, file, warned), /Allow `number-range`/).edit!);
  assert.match(client.text(file), /^mod m \{\r\n {4}\/\/ csv-template: allow\(number-range\)\r\n {4}\/\*/);
  assert.deepEqual(faults(await client.diagnostics(file)), []);

  const inline = async (text: string): Promise<string> => {
    client.apply(titled(await actions(client, file, text, ["refactor"]), /Inline/).edit!);
    return client.text(file);
  };
  assert.equal(
    await inline(`use csv_codegen::csv_template;\n${call("#find$0(moons == 2) { struct #Type({name}); }")}`),
    "/* 🪐🌍 */ struct Mars;\n",
  );
  assert.match(await inline(`const N: u8 = 2 * ${call("#find$0(moons == 2) { 1 + #({moons}) }")}`), /\(1 \+ 2\);/);
  assert.deepEqual(await actions(client, file, call('#each { #("$0{name} }'), ["refactor.inline"]), []);
  assert.deepEqual(await actions(client, file, `fn f$0() {}\n${call(CONSTANTS)}`), []);
});

check("converting a Rust file to a template", TABLES, async (client) => {
  const convert = async (file: string, body: string, isSaved = true): Promise<void> => {
    const text = `use csv_codegen::csv_template;\n${call(`$0${body}`)}`;
    client.write(file, isSaved ? text.replace("$0", "") : "");
    const { command } = titled(await actions(client, file, text), /Convert/);
    await client.request("workspace/executeCommand", command!);
  };
  const questions = (): ShowMessageRequestParams[] => client.received("window/showMessageRequest");

  await convert("same.rs", CONSTANTS);
  assert.deepEqual(questions(), []);
  assert.equal(client.read("same.csvt"), call(CONSTANTS));
  assert.match(client.read("same.rs"), /^\/\/ @generated[^]*MARS: u16 = 2_u16/);
  await convert("same.rs", CONSTANTS);
  await message(client, /same\.csvt exists already/);

  const changed = '#each(moons == "2") { struct #Type({name}); }';
  await convert("other.rs", changed);
  // A late watcher may have asked about same.rs, which was overwritten above.
  assert.match(questions().find(({ message }) => message.includes("other.rs"))!.message, /would give other code/);
  assert.equal(client.exists("other.csvt"), false);
  assert.match(client.read("other.rs"), /csv_template!/);
  client.answer = ({ actions }) => actions![0]!;
  await convert("other.rs", changed);
  assert.match(client.read("other.rs"), /struct Mars;/);
  assert.match(await expansion(client, "other.csvt"), /struct Mars;/);

  await convert("unsaved.rs", CONSTANTS, false);
  await message(client, /Save unsaved\.rs/);
  await convert("broken.rs", "#each { #({nam}) }");
  await message(client, /broken\.rs is not converted.*`nam`/);
  assert.equal(client.exists("unsaved.csvt") || client.exists("broken.csvt"), false);
});

checkBoth("unasked, refactorings are offered only on the macro's name", TABLES, async (client, file) => {
  client.edit(file, call("#each { #({name}) }"));
  const offered = async (snippet: string): Promise<number> => {
    const { textDocument, position } = client.at(file, snippet);
    const params = {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: [], triggerKind: 2 },
    };
    return (await client.request<CodeAction[]>("textDocument/codeAction", params)).length;
  };
  assert.equal(await offered("#ea$0ch"), 0);
  assert.equal(await offered("csv_$0template"), file.endsWith(".rs") ? 2 : 1);
});

check("inlining the last call on a table removes the line that tracks it", TABLES, async (client) => {
  const text = `${call("#find$0(moons == 2) { struct #Type({name}); }")}const _: &[u8] = include_bytes!("planets.csv");\n`;
  client.apply(titled(await actions(client, "a.rs", text, ["refactor"]), /Inline/).edit!);
  assert.match(client.text("a.rs"), /struct Mars;\n$/);
});
