// The language server, from the notification or request to its answer.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { parseTemplate } from "../../shared/src/syntax/parse-template";
import { blocksOf, comparisonsOf, substitutionsOf } from "../../shared/src/syntax/walk";
import { Lines } from "../../shared/src/text/lines";
import { applyEdits, sliceOf } from "../../shared/src/text/span";
import { LspClient } from "../support/lsp-client";
import { MEMORY_PROBE } from "./processes";
import type { Workload } from "./workload";

const ROUNDS = 31;

async function repeated(count, act) {
  const times = [];
  for (let round = 0; round < count; round++) {
    const start = performance.now();
    await act(round);
    times.push(performance.now() - start);
  }
  return times;
}

async function heldMegabytes(client: LspClient) {
  client.events = [];
  client.process.kill("SIGUSR2");
  return (await client.event<{ megabytes: number }>("bench/memory")).megabytes;
}

/** The parts of the first call that are edited and asked about. */
function partsOf(template: string) {
  const [call] = parseTemplate(template, "crate").calls;
  const [comparison] = blocksOf(call).flatMap(({ condition }) => comparisonsOf(condition));
  const [substitution] = substitutionsOf(call);
  assert.ok(comparison && substitution, "the first call needs a condition and a substitution");
  return { call, comparison, substitution };
}

/** Each round's edit brings a comparison that no cache has seen, and that keeps every row. */
export function conditionEdits(template: string) {
  const { comparison } = partsOf(template);
  const column = sliceOf(template, comparison.value.span);
  return (round: number) => applyEdits(template, [{ span: comparison.span, text: `${column} != "no ${round}"` }]);
}

/** `name` ends in `.csvt` or `.rs`. */
export async function measureEditing({ template, table }: Workload, name: string) {
  const { call, comparison, substitution } = partsOf(template);
  const edited = conditionEdits(template);
  const nodeArguments = ["--expose-gc", "--require", MEMORY_PROBE];
  const client = await LspClient.start({ "table.csv": table, [name]: template }, { nodeArguments });
  client.settings = () => ({ generateOnSave: false });
  const diagnosed = async (act) => {
    client.events = [];
    act();
    assert.deepEqual(
      (await client.diagnostics(name)).filter(({ severity, code }) => severity === 1 && code !== "output-stale"),
      [],
    );
  };
  try {
    const empty = await heldMegabytes(client);
    await diagnosed(() => client.open(name));
    const condition = await repeated(ROUNDS, (round) => diagnosed(() => client.edit(name, edited(round))));
    const early = await heldMegabytes(client);
    await repeated(1000, (round) => diagnosed(() => client.edit(name, edited(ROUNDS + round))));
    const late = await heldMegabytes(client);

    await diagnosed(() => client.edit(name, template));
    const lines = new Lines(template);
    const asking = (method, offset) =>
      repeated(ROUNDS, async () =>
        assert.ok(await client.request(method, { ...client.document(name), position: lines.positionAt(offset) })),
      );
    const hovers = [];
    for (const { start } of [
      call.name,
      ...blocksOf(call)
        .slice(1)
        .map(({ keyword }) => keyword),
      substitution.span,
      substitution.values[0].span,
    ]) {
      hovers.push(await asking("textDocument/hover", start));
    }
    const completions = [];
    for (const { start } of [comparison.value.span, comparison.literal.span])
      completions.push(await asking("textDocument/completion", start));

    const [header] = await client.request<{ range }[]>("textDocument/definition", {
      ...client.document(name),
      position: lines.positionAt(substitution.values[0].span.start),
    });
    await diagnosed(() => client.open("table.csv"));
    const cellEnd = endOfMiddleCell(table, header.range.start.character);
    const cell = await repeated(15, (round) =>
      diagnosed(() => client.edit("table.csv", String(round % 10), { start: cellEnd, end: cellEnd })),
    );

    client.close("table.csv");
    client.close(name);
    // Nothing tells a client when the server has let go.
    await sleep(2000);
    return {
      condition,
      hovers,
      completions,
      cell,
      memory: { empty, early, late, closed: await heldMegabytes(client) },
    };
  } finally {
    await client.stop();
  }
}

/** Inside the cell of the middle row that stands under the header at `character`. */
function endOfMiddleCell(table, character) {
  const lines = table.split("\n");
  const line = lines.length >> 1;
  const column = lines[0].slice(0, character).split(",").length;
  return {
    line,
    character: lines[line]
      .split(",")
      .slice(0, column)
      .join()
      .replace(/["\r]+$/, "").length,
  };
}
