import assert from "node:assert/strict";
import type { Hover, MarkupContent, TextDocumentPositionParams } from "vscode-languageserver";
import type { LspClient } from "../support/lsp-client";
import { call, check, checkBoth, CONSTANTS, TABLES } from "./fixtures";

async function hover(client: LspClient, at: TextDocumentPositionParams): Promise<string> {
  const found = await client.request<Hover | null>("textDocument/hover", at);
  return (found?.contents as MarkupContent | undefined)?.value ?? "";
}

const NUMBERS = `n\n${Array.from({ length: 30 }, (_, index) => index + 10).join("\n")}\n`;

checkBoth("hover shows code, results and values", { ...TABLES, "n.csv": NUMBERS }, async (client, file) => {
  const on = (snippet: string): Promise<string> => hover(client, client.at(file, snippet));
  client.edit(file, `fn outside() {}\n${call(`{ ${CONSTANTS} }`)}`);
  assert.match(await on("csv_template"), /```rust\npub const MARS: u16 = 2_u16;/);
  assert.match(await on("planets.csv"), /3 rows, 4 columns/);
  assert.match(await on("#each"), /^3 groups by name and moons, from 3 rows[^]*SATURN/);
  assert.match(await on("#CONST"), /"Saturn" +→ SATURN/);
  assert.match(await on("moons"), /Column "moons": 3 distinct values in 3 rows[^]*"274" → 274_u16/);
  assert.equal(await on("outside"), "");
  const { range } = await client.request<Hover>("textDocument/hover", client.at(file, "moons"));
  assert.equal(client.text(file, range), "moons");

  assert.match(await hover(client, client.edit(file, call("#ea$0ch { #({n}), }", "n.csv"))), /14,[^]*25 more groups/);
  client.edit(file, call("pivot(1.., month, total), #each { #({shop}) #({total}) }", "months.csv"));
  assert.match(await on("{$0shop"), /2 distinct values in 2 rows/);
  assert.match(await on("{$0total"), /Pivoted cell "total": 4 distinct values/);

  for (const half of ["#each { #ident({ki$0nd} ", '#each { #("{ki$0nd} ', "#each(ki$0nd == "])
    assert.match(
      await hover(client, client.edit(file, `csv_template!("planets.csv", ${half}`)),
      /"rocky" +\/\/ 2 rows/,
    );
  assert.match(await hover(client, client.edit(file, call("#ea$0ch { #({nam}) }"))), /while this call has errors/);
});

checkBoth("hover on a row shows the code that it gives", TABLES, async (client, file) => {
  const on = (snippet: string): Promise<string> => hover(client, client.at("planets.csv", snippet));
  client.edit(file, call(CONSTANTS.replace("#each", "#each(moons != 0)")));
  assert.equal(await on("Mars"), `In ${file}, this row gives:\n\n\`\`\`rust\npub const MARS: u16 = 2_u16;\n\`\`\``);
  assert.equal(await on("Venus"), "This row gives no code.");
  assert.match(await on("rings"), /2 blank cells/);
  client.edit(file, call("#each { #({nam}) }"));
  assert.match(await on("Mars"), /has errors/);
});

const MARKDOWN = { "t.csv": 'a,![x](y) <b>\n"```\n[run](command:x)",1\n' };

check("cells and headers stay text in Markdown", MARKDOWN, async (client) => {
  client.edit("a.csvt", call('#each { #("{a}") #({1}) }', "t.csv"));
  for (const snippet of ["t.csv", "#each", '#("', "{$0a}", "{$01}"]) {
    const value = await hover(client, client.at("a.csvt", snippet));
    assert.match(value, /command:x|x\\?\]/);
    const prose = value.replace(/^(`{3,})rust\n[^]*?\n\1$/gm, "");
    assert.doesNotMatch(prose, /(?<!\\)[[<`]/, value);
  }
});

check(
  "a plain-text client gets no Markdown",
  MARKDOWN,
  async (client) => {
    client.edit("a.csvt", call("#each { #({$01}) }", "t.csv"));
    const contents = (await client.request<Hover>("textDocument/hover", client.cursor)).contents as MarkupContent;
    assert.equal(contents.kind, "plaintext");
    assert.match(contents.value, /^Column "[^`\\]*→ 1$/);
  },
  { capabilities: { textDocument: { hover: { contentFormat: ["plaintext", "markdown"] } } } },
);
