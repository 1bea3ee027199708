import assert from "node:assert/strict";
import fc from "fast-check";
import { expand } from "../../shared/src/library";
import { lex } from "../../shared/src/rust/lexer";
import { unquote } from "../../shared/src/rust/strings";
import { run } from "../engine/fixture";
import { type LspClient, withClient } from "../support/lsp-client";
import { cell, table, tableBytes, template } from "./inputs";

const dialect = fc.constantFrom("crate", "standalone");

/** Returns how many cases expanded. */
export function fuzzEngine(seed, numRuns) {
  let expanded = 0;
  const isInside = ({ start, end }, text) =>
    assert.ok(0 <= start && start <= end && end <= text.length, `${start}..${end}`);
  const property = fc.property(template, tableBytes, dialect, (source, bytes, name) => {
    const { diagnostics, text } = run(source, bytes, name);
    for (const { span, related = [], fixes = [], message } of diagnostics) {
      assert.doesNotMatch(message, /undefined|NaN|\[object/);
      for (const inTemplate of [span, ...fixes.flatMap(({ edits }) => edits.map((edit) => edit.span))])
        isInside(inTemplate, source);
      for (const place of related) isInside(place.span, place.lines.text);
    }
    if (text === undefined) return;
    expanded++;
    for (const mapping of expand(source, { readTable: () => bytes, listTables: () => ["t.csv"], dialect: name })
      .sourceMap) {
      isInside(mapping.output, text);
      isInside(mapping.template, source);
    }
  });
  fc.assert(property, { seed, numRuns });
  return expanded;
}

export function fuzzStrings(seed, numRuns) {
  const property = fc.property(cell, dialect, (text, name) => {
    const csv = Buffer.from(`id,c\n1,"${text.replaceAll('"', '""')}"\n`);
    const tokens = lex(run('csv_template! { "t.csv", { #("{c}") } }', csv, name).text);
    assert.deepEqual(
      tokens.map((token) => [token.kind, token.error, unquote(token.text).value]),
      [["string", undefined, text]],
    );
  });
  fc.assert(property, { seed, numRuns });
}

const AT_POSITION = ["hover", "completion", "definition", "references", "documentHighlight", "prepareRename", "rename"];
const OF_DOCUMENT = ["documentSymbol", "foldingRange", "codeLens", "inlayHint", "codeAction"];
const REQUEST_FAILED = -32803;

/** Every feature at random positions, on the real server. Returns how many ranges it checked. */
export async function fuzzServer(seed, numRuns) {
  let checked = 0;
  await withClient({ "t.csv": "", "a.csvt": "", "b.rs": "" }, async (client) => {
    const offsets = fc.array(fc.noBias(fc.nat(100_000)), { minLength: 3, maxLength: 3 });
    const property = fc.asyncProperty(
      template,
      table,
      fc.constantFrom("a.csvt", "b.rs"),
      offsets,
      async (source, csv, name, places) => {
        assert.deepEqual(client.received("window/logMessage"), []);
        client.events = [];
        // An editor shows no byte-order mark.
        client.edit("t.csv", csv.replace(/^\ufeff+/, "").replaceAll("$0", "$"));
        client.edit(name, source.replaceAll("$0", "$"));
        const texts = (uri) => client.text(client.name(uri));
        const ask = async (method, file, position) => {
          const params = {
            ...client.document(file),
            position,
            range: { start: { line: 0, character: 0 }, end: position },
            newName: "n",
            context: { diagnostics: [] },
          };
          return client
            .request(method, params)
            .catch((error) => assert.equal(error.code, REQUEST_FAILED, `${method}: ${error.message}`));
        };
        const { text } = await client.request<{ text: string }>("csvTemplate/expand", client.document(name));
        for (const [index, place] of places.entries()) {
          const file = index === 0 ? "t.csv" : name;
          for (const method of [...AT_POSITION, ...(index === 1 ? OF_DOCUMENT : [])]) {
            checked += checkRanges(
              await ask(`textDocument/${method}`, file, positionIn(client.text(file), place)),
              client.text(file),
              texts,
            );
          }
          checked += checkRanges(await ask("csvTemplate/producedRanges", name, positionIn(source, place)), text, texts);
          checked += checkRanges(await ask("csvTemplate/origin", name, positionIn(text, place)), text, texts);
        }
        if (source.includes("csv_template"))
          checked += checkRanges(await client.diagnostics(name), client.text(name), texts);
        checked += checkRanges(lastDiagnostics(client, "t.csv"), client.text("t.csv"), texts);
        client.close(name);
      },
    );
    await fc.assert(property, { seed, numRuns, endOnFailure: true });
  });
  return checked;
}

function lastDiagnostics(client: LspClient, name) {
  return client
    .received<{ uri: string }>("textDocument/publishDiagnostics")
    .findLast(({ uri }) => client.name(uri) === name);
}

function positionIn(text, place) {
  const lines = text.slice(0, place % (text.length + 1)).split(/\r\n?|\n/);
  return { line: lines.length - 1, character: lines.at(-1).length };
}

/** Finds every position in an answer, and holds it to the document that the nearest `uri` names. */
function checkRanges(value, text, textOf) {
  if (typeof value !== "object" || value === null) return 0;
  if ("character" in value) {
    const line = text.split(/\r\n?|\n/)[value.line];
    assert.ok(line !== undefined && value.character >= 0 && value.character <= line.length, JSON.stringify(value));
    return 1;
  }
  if (value.start && value.end)
    assert.ok((value.start.line - value.end.line || value.start.character - value.end.character) <= 0);
  const uri = value.uri ?? value.textDocument?.uri;
  return Object.values(value).reduce(
    (sum: number, child) => sum + checkRanges(child, uri ? textOf(uri) : text, textOf),
    0,
  );
}
