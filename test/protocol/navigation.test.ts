import assert from "node:assert/strict";
import type { DocumentHighlight, Location } from "vscode-languageserver";
import { call, check, checkBoth, TABLES } from "./fixtures";

checkBoth("definitions lead to the header, the table and the rows", TABLES, async (client, file) => {
  const from = async (text: string): Promise<string[]> =>
    (await client.request<Location[]>("textDocument/definition", client.edit(file, text))).map((location) =>
      client.describe(location),
    );
  assert.deepEqual(await from(call("#each { #({mo$0ons}) }")), ["planets.csv:1 moons"]);
  assert.deepEqual(await from('csv_template!("planets.csv", #each { #("🪐 {ki$0nd} '), ["planets.csv:1 kind"]);
  assert.deepEqual(await from(call("{}", "plan$0ets.csv")), ["planets.csv:1 "]);
  assert.deepEqual(await from(call("{}", "mis$0sing.csv")), []);
  const rocky = ["planets.csv:2 rocky", "planets.csv:4 rocky"];
  assert.deepEqual(await from(call('#each(kind == "ro$0cky") {}')), rocky);
  assert.deepEqual(await from('csv_template!("planets.csv", #each(kind != "ro$0cky") { #('), rocky);
  assert.deepEqual(await from(call("pivot(1.., month, t), #each { #({mon$0th}) }", "months.csv")), [`${file}:1 month`]);
  assert.deepEqual(await from(call("{ le$0t }")), []);
});

checkBoth("highlights mark every mention of a column", TABLES, async (client, file) => {
  const text = `${call('#each(ki$0nd != "rocky") { #ident({name}) #("🪐{kind}") }')}csv_template!("planets.csv", #each { #({kind}`;
  const found = await client.request<DocumentHighlight[]>("textDocument/documentHighlight", client.edit(file, text));
  assert.deepEqual(
    found.map(({ range }) => `${range.start.line} ${client.text(file, range)}`),
    ["0 kind", "0 kind", "1 kind"],
  );
});

check(
  "references reach closed files, from a template or from the header",
  `
  //- a.csvt
  csv_template!("t.csv", #each { #({si$0ze}) });
  //- src/b.rs
  /* 🪐 */ csv_template!("../t.csv", #each(size == 1) {});
  //- src/c.csvt
  csv_template!("../t.csv", #each { #({SIZE}) #({0}) #({other}) });
  //- elsewhere.csvt
  csv_template!("u.csv", #each { #({size}) });
  //- Cargo.toml
  //- target/ignored.rs
  csv_template!("../t.csv", #each { #({size}) });
  //- t.csv
  size,other
  1,2
  //- u.csv
  size
  1
  `,
  async (client) => {
    const references = async (at: object, includeDeclaration: boolean): Promise<string[]> =>
      (await client.request<Location[]>("textDocument/references", { ...at, context: { includeDeclaration } }))
        .map((location) => client.describe(location))
        .sort();
    const mentions = ["a.csvt:1 size", "src/b.rs:1 size", "src/c.csvt:1 0", "src/c.csvt:1 SIZE"];
    assert.deepEqual(await references(client.cursor, false), mentions);
    assert.deepEqual(await references(client.at("t.csv", "size"), true), [...mentions, "t.csv:1 size"]);

    client.write("src/b.rs", `\n${client.read("src/b.rs")}`);
    assert.ok((await references(client.cursor, false)).includes("src/b.rs:2 size"), "after a change without notice");
  },
);

checkBoth("a path that is a folder leads nowhere", TABLES, async (client, file) => {
  assert.deepEqual(await client.request("textDocument/definition", client.edit(file, 'csv_template!("$0.", {});')), []);
});
