import assert from "node:assert/strict";
import type { Range, TextDocumentPositionParams, WorkspaceEdit } from "vscode-languageserver";
import type { LspClient } from "../support/lsp-client";
import { call, check, checkBoth, expansion, PLANETS, TABLES } from "./fixtures";

async function rename(client: LspClient, at: TextDocumentPositionParams, newName: string): Promise<void> {
  client.apply(await client.request<WorkspaceEdit>("textDocument/rename", { ...at, newName }));
}

checkBoth("a rename changes the header and every template that uses the table", TABLES, async (client, file) => {
  client.edit("planets.csv", PLANETS);
  client.write("closed.csvt", call('#each order_by(KIND) { #("🪐 {kind}") #ident({1}) }'));
  client.edit(file, call('#each(kind == "rocky") { #ident({ki$0nd}_x) }'));
  const before = [await expansion(client, file), await expansion(client, "closed.csvt")];
  const prepared = await client.request<{ range: Range }>("textDocument/prepareRename", client.cursor);
  assert.equal(client.text(file, prepared.range), "kind");
  await rename(client, client.cursor, "class");
  assert.equal(client.text("planets.csv"), PLANETS.replace("kind", "class"));
  assert.equal(client.text("closed.csvt"), call('#each order_by(class) { #("🪐 {class}") #ident({1}) }'));
  assert.deepEqual([await expansion(client, file), await expansion(client, "closed.csvt")], before);
  client.close("closed.csvt");
  client.write("closed.csvt", "");

  await rename(client, client.edit(file, 'csv_template!("planets.csv", #each(name != "") { #("{na$0me} '), "title");
  assert.equal(client.text(file), 'csv_template!("planets.csv", #each(title != "") { #("{title} ');
  assert.equal(await client.request("textDocument/prepareRename", client.at(file, "each")), null);

  const pivot = (name: string): string => call(`pivot("jan".., ${name}, t), #each { #ident({${name}}) }`, "months.csv");
  await rename(client, client.edit(file, pivot("m").replace("{m", "{$0m")), "month");
  assert.equal(client.text(file), pivot("month"));
  await rename(client, client.at("months.csv", "jan"), "Jan 1");
  assert.match(client.text(file), /pivot\("Jan 1"\.\./);
  client.close("months.csv");
});

check("quoting, padding, line ends and encoding stay intact", {}, async (client) => {
  const cases: [saved: string | Buffer, newName: string, expected: string][] = [
    ['"a","b"\r\n"1\r\n2",x\r\n', "c", '"a","c"\r\n"1\r\n2",x\r\n'],
    ["a,b\n1,x\n", 'say "hi", {all}', 'a,"say ""hi"", {all}"\n1,x\n'],
    ["a;b\n1;x\n", "c;d", 'a;"c;d"\n1;x\n'],
    ["\ufeffb,a\nx,1\n", "🪐 type", "🪐 type,a\nx,1\n"],
    ["a , b , c\n1 , x , 3\n", "d", "a , d , c\n1 , x , 3\n"],
    ["a , b , c\n1 , x , 3\n", "d, e", 'a , "d, e" , c\n1 , x , 3\n'],
    ["sep=;\na;b\n1;x\n", "2", "sep=;\na;2\n1;x\n"],
  ];
  for (const [index, [saved, newName, expected]] of cases.entries()) {
    client.write(`${index}.csv`, saved);
    client.edit("a.csvt", call('#each(b == "x") { #ident({$0b}) #("{b}") }', `${index}.csv`));
    await rename(client, client.cursor, newName);
    assert.equal(client.text(`${index}.csv`), expected);
    assert.match(await expansion(client, "a.csvt"), /x "x"/);
  }

  client.write("t.csv", Buffer.from("é,b\n1,x\n", "latin1"));
  const at = client.edit("a.csvt", call("#each { #({$0b}) }", "t.csv"));
  await assert.rejects(rename(client, at, "c"), /Open it with the encoding windows-1252/, "closed");
  client.open("t.csv");
  await assert.rejects(rename(client, at, "c"), /could damage it/, "decoded wrongly");
  client.close("t.csv");
  client.open("t.csv", "é,b\n1,x\n");
  await assert.rejects(rename(client, at, "日本"), /cannot hold/);
  await rename(client, at, "ü");
  assert.equal(client.text("t.csv"), "é,ü\n1,x\n");
  const again = rename(client, client.at("a.csvt", "ü"), "日本");
  await assert.rejects(again, /cannot hold/, "an unsaved table is still saved in its encoding");
});

check("a rename that would break something is refused", TABLES, async (client) => {
  const refused = (text: string, newName: string, reason: RegExp): Promise<void> =>
    assert.rejects(rename(client, client.edit("a.csvt", text), newName), reason);
  const kind = call("#each { #ident({ki$0nd}) }");
  await refused(kind, "name", /has a column `name` already/);
  for (const name of ["", " x", "a\nb"]) await refused(kind, name, /cannot be blank/);
  await refused(call("#each { #ident({ki$0nd}) #({MOONS}) }"), "Moons", /would no longer mean/);
  await refused(call('#each { #(r"{ki$0nd}") }'), "a{b", /raw string/);

  const pivot = (body: string): string => call(`pivot(1.., month, total), #each { ${body} }`, "months.csv");
  await refused(pivot("#({sh$0op})"), "total", /name of a pivot/);
  for (const name of ["shop", "total"]) await refused(pivot("#({mo$0nth})"), name, /is taken/);
  await refused(pivot("#({mo$0nth})"), "fn", /identifier/);

  client.write("b.rs", call("#each { #ident({kind}) }"));
  for (const name of ["type", "two words"]) await refused(kind, name, /b\.rs could not use/);
  client.write("b.rs", call("#each { #ident({kind}"));
  await refused(kind, "class", /b\.rs has a call on this table with a missing/);

  client.write("t.csv", "a,b\n1\n");
  client.write("b.rs", call("#each { #({a}) }", "t.csv"));
  await refused(call("#each { #({$0a}) }", "t.csv"), "c", /b\.rs uses this table too, and cannot read it/);

  client.write("mixed.csv", 'a,b\r\n"1\n2",3\r\n');
  await refused(call("#each { #({$0b}) }", "mixed.csv"), "c", /mixes kinds of line end/);

  client.open("planets.csv");
  await client.request("textDocument/hover", client.at("planets.csv", "kind"));
  client.write("planets.csv", `${PLANETS}Earth,rocky,1,\n`);
  client.write("b.rs", "");
  await refused(kind, "class", /Reload it/);
});

check(
  "a client without versioned edits gets plain changes",
  TABLES,
  async (client) => {
    const at = client.edit("a.csvt", call("#each { #ident({ki$0nd}) }"));
    const edit = await client.request<WorkspaceEdit>("textDocument/rename", { ...at, newName: "class" });
    assert.deepEqual(Object.keys(edit.changes!).sort(), [client.uri("a.csvt"), client.uri("planets.csv")]);
  },
  { capabilities: {} },
);
