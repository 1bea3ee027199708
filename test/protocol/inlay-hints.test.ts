import assert from "node:assert/strict";
import type { InlayHint } from "vscode-languageserver";
import { call, checkBoth, PLANETS, TABLES } from "./fixtures";

const NESTED = `/* 🪐 */ csv_template!("planets.csv", #each {
    mod #ident({kind}) {
        #each(moons != 0) { #CONST({name}) }
        #find(rings != "") { 1 } #else { 0 }
    }
});
`;

checkBoth("each block says how it groups", TABLES, async (client, file) => {
  const hints = async (from = 0, to = 99): Promise<string[]> => {
    const range = { start: { line: from, character: 0 }, end: { line: to, character: 99 } };
    const found = await client.request<InlayHint[]>("textDocument/inlayHint", { ...client.document(file), range });
    return found.map(({ position, label, tooltip }) => {
      const before = client.text(file, { start: { ...position, character: position.character - 3 }, end: position });
      return `${before} ${label as string} ${tooltip as string}`;
    });
  };
  client.edit(file, NESTED);
  assert.deepEqual(await hints(), [
    "h { ×2 2 groups by kind, from 3 rows",
    " 0) ×2 2 groups by name, from 2 rows, across 2 outer groups",
    '"") ×1 found in 1 of 2 outer groups',
  ]);
  assert.equal((await hints(2, 2)).length, 1);

  client.events = [];
  client.edit("planets.csv", `${PLANETS}Uranus,ice giant,28,13\n`);
  await client.event("workspace/inlayHint/refresh");
  assert.match((await hints())[0]!, /3 groups by kind, from 4 rows/);
  client.close("planets.csv");

  client.edit(file, `${call("#each { #ident({kind}) }")}csv_template!("planets.csv", #each { #("{`);
  assert.deepEqual(await hints(), ["ach ×2 2 groups by kind, from 3 rows"], "a half-typed call gets no guess");
});
