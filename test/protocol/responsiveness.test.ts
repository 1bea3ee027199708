import assert from "node:assert/strict";
import { CancellationTokenSource, type Hover, LSPErrorCodes } from "vscode-languageserver";
import { call, check, CONSTANTS, faults, TABLES } from "./fixtures";

const LARGE = `id,name,size\n${Array.from({ length: 400_000 }, (_, row) => `${row},"name ${row}",${row % 977}\n`).join("")}`;

check(
  "while a large table loads, other requests are answered or cancelled",
  { ...TABLES, "large.csv": LARGE },
  async (client) => {
    const hover = (at: object, source?: CancellationTokenSource): Promise<Hover> =>
      client.request("textDocument/hover", at, source?.token);
    const small = client.edit("small.csvt", call(CONSTANTS.replace("name", "na$0me")));
    await client.diagnostics("small.csvt");

    const order: string[] = [];
    const large = client.edit("large.csvt", call("#each { #({si$0ze}_u16), }", "large.csv"));
    const loading = hover(large).then(() => order.push("large"));
    const source = new CancellationTokenSource();
    const unwanted = assert.rejects(hover(large, source), { code: LSPErrorCodes.RequestCancelled });
    // One answer could slip in before the loading begins; three in turn cannot.
    for (let round = 0; round < 3; round++) order.push((await hover(small)) && "small");
    source.cancel();
    await unwanted;
    order.push("cancelled");

    client.edit("large.csvt", call("#each { #({size}_u16), #({nope}) }", "large.csv"));
    await loading;
    assert.deepEqual(order, ["small", "small", "small", "cancelled", "large"]);
    assert.deepEqual(faults(await client.diagnostics("large.csvt")), ["unknown-column"]);
    const published = client.received<{ uri: string }>("textDocument/publishDiagnostics");
    assert.equal(
      published.filter(({ uri }) => uri === large.textDocument.uri).length,
      1,
      "the older version is dropped",
    );
  },
);
