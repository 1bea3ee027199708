import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { DiagnosticSeverity, type PublishDiagnosticsParams } from "vscode-languageserver";
import { call, check, checkBoth, CONSTANTS, expansion, faults, has, isSound, PLANETS, TABLES } from "./fixtures";

const PUBLISH = "textDocument/publishDiagnostics";

checkBoth("one mistake gives one diagnostic, on its span, for the newest version", TABLES, async (client, file) => {
  for (const [body, code, text] of [
    ["#each { #ident({nam}) }", "unknown-column", "nam"],
    ['#find(name == "Pluto") { 1 }', "find-no-match", '#find(name == "Pluto")'],
    ["#each { #ident({name}) #having(moons == 2) { 1 } #else { 2 } }", "having-else", "#else"],
    ["#each { #ident({name} }", "syntax", "("],
  ] as const) {
    client.edit(file, call(CONSTANTS));
    client.edit(file, call(body));
    const found = (await client.diagnostics(file)).filter(({ severity }) => severity === DiagnosticSeverity.Error);
    assert.deepEqual(faults(found), [code]);
    assert.equal(client.text(file, found[0]!.range), text);
  }
  client.edit(file, call('#each { #("{name}) }'));
  assert.deepEqual(faults(await client.diagnostics(file)), ["syntax"]);

  client.edit(file, call('#find(kind == "rocky") { #ident({name}) }'));
  const many = (await client.diagnostics(file)).find(({ code }) => code === "find-many");
  assert.deepEqual(many?.relatedInformation?.map(({ location }) => client.describe(location)).sort(), [
    "planets.csv:2 Venus,rocky,0,",
    "planets.csv:4 Mars,rocky,2,",
  ]);

  client.close(file);
  await client.diagnostics(file, (list) => list.length === 0);
  await client.diagnostics("planets.csv", (list) => list.length === 0);
});

checkBoth("a problem stands on its cell too, and follows unsaved edits", TABLES, async (client, file) => {
  client.edit(file, call(CONSTANTS));
  await client.diagnostics(file, isSound);
  client.edit("planets.csv", PLANETS.replace("gas giant,274", "🪐,70000"));
  await client.diagnostics(file, has("number-range"));
  const [onCell] = await client.diagnostics("planets.csv", has("number-range"));
  assert.equal(client.text("planets.csv", onCell!.range), "70000");
  assert.equal(client.name(onCell!.relatedInformation![0]!.location.uri), file);

  const { position } = client.at("planets.csv", "70000");
  client.edit("planets.csv", "", { start: position, end: { ...position, character: position.character + 1 } });
  await client.diagnostics("planets.csv", (list) => list.length === 0);

  client.edit("planets.csv", PLANETS.replace("moons", "satellites"));
  await client.diagnostics(file, has("unknown-column"));
  client.close("planets.csv");
  await client.diagnostics(file, isSound);
});

check(
  "an open table shows the problems of closed templates, and an unused one stays silent",
  `
  //- a.csvt
  csv_template!("used.csv", #each { #({n}_u8), });
  //- used.csv
  n
  many
  //- unused.csv
  a,b
  1,2,"3
  `,
  async (client) => {
    client.open("unused.csv");
    client.open("used.csv");
    await client.diagnostics("used.csv", has("bad-number"));
    assert.equal(await client.request("textDocument/hover", client.at("unused.csv", "1,2")), null);
    rmSync(client.path("a.csvt"));
    client.touch("a.csvt");
    await client.diagnostics("used.csv", (list) => list.length === 0);
    const published = client.received<PublishDiagnosticsParams>(PUBLISH).map(({ uri }) => client.name(uri));
    assert.deepEqual([...new Set(published)], ["used.csv"]);
  },
);

check(
  "an unmodified table is read from disk, however the editor decoded it",
  { "t.csv": Buffer.from("name\nCaf\xe9\n", "latin1"), "a.csvt": call('#each { #("{name}") }', "t.csv") },
  async (client) => {
    client.open("t.csv");
    assert.match(client.text("t.csv"), /\ufffd/);
    assert.match(await expansion(client, "a.csvt"), /"Café"/);
    client.edit("t.csv", "name\nTea\n");
    assert.match(await expansion(client, "a.csvt"), /"Tea"/);
    client.edit("t.csv", client.read("t.csv"));
    assert.match(await expansion(client, "a.csvt"), /"Café"/, "after an undo");
  },
);

checkBoth("diagnostics follow the disk: a table and csv-template.json", {}, async (client, file) => {
  client.edit(file, call("#each { #({n}_u8), }", `${file}.csv`));
  await client.diagnostics(file, has("table-missing"));
  client.write(`${file}.csv`, "n\n300\n");
  client.touch(`${file}.csv`);
  await client.diagnostics(file, has("number-range"));

  client.save("csv-template.json", '{ "severity": { "number-range": "error" } }');
  await client.diagnostics(file, (list) =>
    list.some(({ code, severity }) => code === "number-range" && severity === 1),
  );
  client.save("csv-template.json", '{ "severity": { "number-range": "off" } }');
  await client.diagnostics(file, isSound);
  client.save("csv-template.json", "{ oops");
  await client.diagnostics(file, has("bad-config"));
  client.close("csv-template.json");
  rmSync(client.path("csv-template.json"));
  client.touch("csv-template.json");
  await client.diagnostics(file, (list) => faults(list).join() === "number-range");
});

check("a Rust file is left alone once its last call is gone", TABLES, async (client) => {
  client.edit("a.rs", call("#each { #({nam}) }"));
  await client.diagnostics("a.rs", has("unknown-column"));
  client.edit("a.rs", "fn unclosed( {");
  assert.deepEqual(await client.diagnostics("a.rs"), []);
  assert.equal(client.initialized.capabilities.semanticTokensProvider, undefined);
});
