import assert from "node:assert/strict";
import type { Range } from "vscode-languageserver";
import { type ExpandResult, Method, type Origin } from "../../server/src/protocol/protocol";
import { call, check, checkBoth, CONSTANTS, expansion, PLANETS, TABLES } from "./fixtures";

const EXTENSION = { initializationOptions: { clientCommands: true } };

checkBoth(
  "the preview follows edits, goes stale on errors, and points both ways",
  TABLES,
  async (client, file) => {
    const expand = (): Promise<ExpandResult> => client.request(Method.expand, client.document(file));
    client.edit(file, call(CONSTANTS));
    const good = await expand();
    assert.deepEqual([good.stale, good.truncated], [false, false]);
    client.write("preview.txt", good.text);

    const produced = await client.request<Range[]>(Method.producedRanges, client.at(file, "CONST"));
    assert.deepEqual(
      produced.map((range) => client.text("preview.txt", range)),
      ["MARS", "SATURN", "VENUS"],
    );
    const originOf = async (snippet: string): Promise<Origin> =>
      client.request(Method.origin, { ...client.at("preview.txt", snippet), ...client.document(file) });
    const { template, cell } = await originOf("274");
    assert.equal(client.describe(template), `${file}:1 #({moons}_u16)`);
    assert.equal(client.describe(cell!), "planets.csv:3 274");
    assert.equal(client.describe((await originOf("MARS")).cell!), "planets.csv:4 Mars");

    client.events = [];
    client.edit("planets.csv", PLANETS.replace("274", "275"));
    await client.event(Method.expansionChanged);
    const { text } = await expand();
    assert.match(text, /275_u16/);
    client.close("planets.csv");

    client.edit(file, call('#each { #("{na$0me} '));
    const stale = await expand();
    assert.deepEqual([stale.stale, stale.text], [true, text]);
    assert.match(stale.error!, /not closed/);
    assert.deepEqual(await client.request(Method.producedRanges, client.cursor), []);
    assert.equal(await client.request(Method.origin, client.cursor), null);
  },
  EXTENSION,
);

check(
  "a huge preview is cut, and that of a closed template stays current",
  { "t.csv": `n\n${Array.from({ length: 5000 }, (_, index) => index).join("\n")}\n` },
  async (client) => {
    client.write("a.csvt", call(`#each { f(#({n}), "${"x".repeat(500)}"); }`, "t.csv"));
    client.touch("a.csvt");
    const { text, truncated } = await client.request<ExpandResult>(Method.expand, client.document("a.csvt"));
    assert.equal(truncated, true);
    assert.ok(text.length < 1.1 * 2 ** 20);
    assert.match(text.slice(-200), /\/\/ The preview is cut/);

    client.events = [];
    client.write("t.csv", "n\n7\n");
    client.touch("t.csv");
    await client.event(Method.expansionChanged);
    assert.match(await expansion(client, "a.csvt"), /f\(7,/);
    await assert.rejects(expansion(client, "t.csv"), /no csv_template! call/);
  },
  EXTENSION,
);

check(
  "the start of a preview can be asked for alone, and points both ways",
  { "t.csv": `n\n${Array.from({ length: 5000 }, (_, index) => index).join("\n")}\n` },
  async (client) => {
    const params = { ...client.edit("a.csvt", call("#rows { f(#($0{n})); }", "t.csv")), maxLength: 1000 };
    const { text, truncated } = await client.request<ExpandResult>(Method.expand, params);
    assert.ok(truncated && text.length < 1200);
    const [start] = text.split("\n\n// More follows");
    assert.ok((await expansion(client, "a.csvt")).startsWith(start!));
    const produced = await client.request<Range[]>(Method.producedRanges, params);
    assert.equal(produced.length, start!.match(/\(\d+/g)!.length);
    const origin = await client.request<Origin>(Method.origin, { ...params, position: produced[7]!.start });
    assert.equal(client.describe(origin.cell!), "t.csv:9 7");
  },
);
