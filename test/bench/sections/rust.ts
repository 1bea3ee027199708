// What we add to rust-analyzer's and cargo's own time.
import "../../rust/patience";
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { CancellationToken, type CompletionList } from "vscode-languageserver";
import { Project } from "../../../server/src/host/files/project";
import { generate } from "../../../server/src/host/generate/generate";
import { findAnalyzer } from "../../../server/src/host/rust/analyzer";
import { checkWorkspace } from "../../../server/src/host/rust/check";
import { runTool } from "../../../server/src/host/tools/run";
import { AnalyzerSession, uriOf } from "../../../server/src/lsp/analyzer-session";
import { expand } from "../../../shared/src/library";
import { Lines } from "../../../shared/src/toolkit";
import { analyzerOf, call, packageOf, sourcesEnvironment } from "../../rust/project";
import { CLI, FULL_CAPABILITIES, LspClient } from "../../support/lsp-client";
import { node, timed } from "../processes";
import { figure, goalRow, inTurns, median, row } from "../report";
import type { Workload } from "../workload";

const ROUNDS = 31;
const WARM_UP = 5;
const FLAGS = ["--message-format=json", "--keep-going"];
const LIBRARY =
  "pub mod faults;\npub mod large;\npub struct Meters(pub u32);\nimpl Meters { pub fn in_feet(&self) {} }\n";

const tableOf = (rows: number, cell = (index: number) => `${index}`) =>
  `name,code\n${Array.from({ length: rows }, (_, index) => `fault ${index}x,${cell(index)}\n`).join("")}`;

/** Each round types something new, as a person does before each completion. */
const typed = (round: number) =>
  call(`pub enum Fault { #rows { #Type({name}), } }
pub fn f(fault: Fault) { match fault { #rows { Fault::#Type({name}) => { crate::Meters(#({code}) + ${round}).in$0 } } } }`);

export async function measure({ folder }: Workload) {
  await measureMapping(path.join(folder, "errors"));
  await measureCompletion();
}

async function measureMapping(folder: string) {
  const template = call("#rows { pub const #CONST({name}): u32 = #({code}); }");
  mkdirSync(path.join(folder, "src"), { recursive: true });
  for (const [name, text] of Object.entries(
    packageOf(
      template,
      tableOf(1000, (index) => `${index}.5`),
    ),
  ))
    writeFileSync(path.join(folder, name), text);
  node(folder, CLI, "generate");
  const failing = (...line: string[]) => timed(folder, "sh", ["-c", '! "$@"', "sh", ...line]);
  assert.match(failing(process.execPath, CLI, "check", "--cargo").stdout, /1,?000 repetitions/);
  const [project, file] = [new Project(), path.join(folder, "src/faults.csvt")];
  const freshTemplate = async () => (await generate(project, file, { check: true })).checked?.template;
  const warm = await timedInTurns(2, 21, {
    cargo: () => runTool("cargo", ["check", ...FLAGS], { folder }),
    mapped: async () =>
      assert.ok((await checkWorkspace(folder, [file], { tool: "check", freshTemplate })).findings.has(file)),
  });
  goalRow("cargo with 1,000 errors and their mapping, as in the server, against cargo", warm.mapped, warm.cargo, 1.2);
  const times = inTurns(21, {
    cargo: () => failing("cargo", "check", ...FLAGS).milliseconds,
    plain: () => node(folder, CLI, "check").milliseconds,
    mapped: () => failing(process.execPath, CLI, "check", "--cargo").milliseconds,
  });
  goalRow("the same cold: `check --cargo` less `check`, against cargo", times.mapped - times.plain, times.cargo, 1.2);
}

/** Medians, with the measures taking turns. */
async function timedInTurns<Name extends string>(
  warmUp: number,
  rounds: number,
  measures: Record<Name, (round: number) => Promise<unknown>>,
) {
  const samples = Object.keys(measures).map((): number[] => []);
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const [index, act] of Object.values<(round: number) => Promise<unknown>>(measures).entries()) {
      const start = performance.now();
      await act(round);
      if (round >= warmUp) samples[index].push(performance.now() - start);
    }
  }
  return Object.fromEntries(Object.keys(measures).map((name, index) => [name, median(samples[index])])) as Record<
    Name,
    number
  >;
}

async function measureCompletion() {
  Object.assign(process.env, sourcesEnvironment());
  const small = tableOf(20);
  const files = { ...packageOf("", small, LIBRARY), "src/large.csv": tableOf(48_000), "src/large.csvt": "" };
  const [client, largeClient, alone] = [
    await LspClient.start(files),
    await LspClient.start(files),
    await LspClient.start(files),
  ];
  for (const each of [client, largeClient, alone])
    each.settings = () => ({ generateOnSave: false, rust: { check: "off", analyzer: each === alone ? "off" : "" } });
  const program = await findAnalyzer({ chosen: "", base: client.folder }, client.folder);
  assert.ok(program, "the benchmark needs rust-analyzer");
  const session = new AnalyzerSession(program, client.folder, FULL_CAPABILITIES);
  const offersMethod = (list: CompletionList | null) =>
    assert.ok(list?.items.some(({ label }) => label.startsWith("in_feet")));
  const forwarded = async (from: LspClient, file: string, text: string) =>
    offersMethod(await from.request("textDocument/completion", from.edit(file, text)));
  const expansions = Array.from(
    { length: WARM_UP + ROUNDS },
    (_, round) => expand(typed(round).replace("$0", ""), { readTable: () => small }).text!,
  );
  try {
    await session.ready;
    const times = await timedInTurns(WARM_UP, ROUNDS, {
      async direct(round) {
        const [text, file] = [expansions[round], client.path("src/faults.rs")];
        const position = new Lines(text).positionAt(text.indexOf(".in") + 3);
        const params = { textDocument: { uri: uriOf(file) }, position };
        offersMethod(
          await session.ask("textDocument/completion", params, new Map([[file, text]]), CancellationToken.None),
        );
      },
      small: (round) => forwarded(client, "src/faults.csvt", typed(round)),
      large: (round) => forwarded(largeClient, "src/large.csvt", typed(round).replace("faults.csv", "large.csv")),
      // The analysis that follows must not fall into the next measure.
      settle: () => largeClient.diagnostics("src/large.csvt"),
    });
    goalRow(
      "forwarded completion less 20 ms, against rust-analyzer's own",
      Math.max(0, times.small - 20),
      times.direct,
      1.5,
    );
    goalRow("forwarded completion on 48,000 rows, against 20", times.large, times.small, 2);

    process.kill(analyzerOf(client.process.pid!)!, "SIGSTOP");
    forwarded(client, "src/faults.csvt", typed(0)).catch(() => {});
    const own = (from: LspClient) => async (round: number) => {
      const cursor = from.edit("src/faults.csvt", typed(round).replace("$0", "").replace("{code}", "{$0code}"));
      assert.ok(await from.request("textDocument/completion", cursor));
    };
    const { hung, off } = await timedInTurns(WARM_UP, ROUNDS, { hung: own(client), off: own(alone) });
    row(
      "our own completion while rust-analyzer hangs",
      `${figure(hung)} ms`,
      `${figure(hung / off)} × ${figure(off)} ms without it`,
    );
  } finally {
    session.stop();
    await Promise.all([client.stop(), largeClient.stop(), alone.stop()]);
  }
}
