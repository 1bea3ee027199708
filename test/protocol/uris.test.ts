import assert from "node:assert/strict";
import type { Location, PublishDiagnosticsParams } from "vscode-languageserver";
import { call, check, checkBoth, CONSTANTS, expansion, has, PLANETS, TABLES } from "./fixtures";

const TABLE = "é (1) [x]+y.csv";

checkBoth("differently encoded URIs are one file", { [TABLE]: PLANETS }, async (client, file) => {
  const usual = client.uri(TABLE);
  const spelled = decodeURIComponent(usual).replace("é", "%c3%a9").replaceAll(" ", "%20");
  const shownAt = (uri: string): number | undefined =>
    client.received<PublishDiagnosticsParams>("textDocument/publishDiagnostics").findLast((sent) => sent.uri === uri)
      ?.diagnostics.length;

  client.open(file, call("#each { #({moons}_u8) }", TABLE), client.uri(file).replace(/a(?=[^/]*$)/, "%61"));
  await client.diagnostics(TABLE, has("number-range"));
  client.open(TABLE, PLANETS.replace("274", "999"), spelled);
  await client.diagnostics(TABLE, has("number-range"));
  assert.deepEqual([shownAt(usual), shownAt(spelled)], [0, 1]);

  const at = { ...client.at(file, "moons"), textDocument: { uri: client.uri(file).replace("%61", "a") } };
  assert.equal((await client.request<Location[]>("textDocument/definition", at))[0]!.uri, spelled);
  assert.match(await expansion(client, file), /999_u8/);

  client.close(TABLE);
  client.edit(file, call(CONSTANTS, TABLE));
  await client.diagnostics(TABLE, (list) => list.length === 0);
  assert.deepEqual([shownAt(usual), shownAt(spelled)], [0, 0]);
});

check("a document that is on no disk uses the workspace's tables", TABLES, async (client) => {
  client.open("new.csvt", call(CONSTANTS), "untitled:Untitled-1");
  assert.match(await expansion(client, "new.csvt"), /SATURN/);
  await assert.rejects(client.command("generateFile", "new.csvt"), /saved file/);
});
