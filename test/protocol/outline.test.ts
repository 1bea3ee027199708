import assert from "node:assert/strict";
import type { DocumentSymbol, FoldingRange, SymbolInformation } from "vscode-languageserver";
import { check, checkBoth, TABLES } from "./fixtures";

const TEMPLATE = `/* 🪐 */ csv_template!("planets.csv", {
    #each {
        mod #ident({kind}) {
            #find(moons == 2) { 1 } #else { 0 }
        }
    }
});
`;

function names(symbols: DocumentSymbol[]): string {
  return symbols.map(({ name, children = [] }) => `${name}[${names(children)}]`).join();
}

checkBoth("calls and blocks are outlined and fold", TABLES, async (client, file) => {
  client.edit(file, TEMPLATE);
  const folds = await client.request<FoldingRange[]>("textDocument/foldingRange", client.document(file));
  assert.deepEqual(
    folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`),
    ["0-5", "1-4", "2-3"],
  );
  for (const text of [TEMPLATE, TEMPLATE.slice(0, TEMPLATE.indexOf("1 }")), TEMPLATE.replace("{ 1 }", '{ #("1) }')]) {
    client.edit(file, text);
    const symbols = await client.request<DocumentSymbol[]>("textDocument/documentSymbol", client.document(file));
    assert.equal(names(symbols), 'csv_template!("planets.csv")[#each[#ident({kind})[#find(moons == 2)[]]]]');
    assert.equal(client.text(file, symbols[0]!.selectionRange), "csv_template!");
  }
});

check(
  "a client without nested symbols gets a flat list",
  { ...TABLES, "a.csvt": TEMPLATE },
  async (client) => {
    const symbols = await client.request<SymbolInformation[]>("textDocument/documentSymbol", client.document("a.csvt"));
    assert.deepEqual(
      symbols.map(({ containerName, location }) => [containerName, location.range.start.line]),
      [
        [undefined, 0],
        ['csv_template!("planets.csv")', 1],
        ["#each", 2],
        ["#ident({kind})", 3],
      ],
    );
  },
  { capabilities: {} },
);
