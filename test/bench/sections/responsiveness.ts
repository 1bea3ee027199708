// Whether large work elsewhere holds up small work: a generation beside the editor, and a large package around templates.
import assert from "node:assert/strict";
import { CLI } from "../../support/lsp-client";
import { measureHovers, measureKeys } from "../generating";
import { writeLargePackage } from "../large-package";
import { generate, node } from "../processes";
import { goalRow, inTurns, median, roundsOr } from "../report";
import type { Workload } from "../workload";

export async function measure(workload: Workload) {
  await keysWhileGenerating(workload);
  await hoversWhileGenerating(workload);
  searchInLargePackage(workload);
}

async function keysWhileGenerating(workload: Workload) {
  const during: number[] = [];
  const after: number[] = [];
  for (let round = 0; round < roundsOr(7); round++) {
    const times = await measureKeys(workload);
    during.push(median(times.during));
    after.push(median(times.after));
  }
  goalRow("key → diagnostics while the output is generated, against afterwards", median(during), median(after), 1.5);
}

async function hoversWhileGenerating(workload: Workload) {
  const longestWaits: number[] = [];
  const checks: number[] = [];
  for (let round = 0; round < roundsOr(3); round++) {
    longestWaits.push(Math.max(...(await measureHovers(workload))));
    checks.push(node(workload.folder, CLI, "check", "tenfold.csvt").milliseconds);
  }
  const what = "longest hover elsewhere while ten times the rows are generated, against their `check`";
  goalRow(what, median(longestWaits), median(checks), 0.05);
}

function searchInLargePackage(workload: Workload) {
  const { root, templates } = writeLargePackage(workload);
  const run = (...paths: string[]) => {
    const { milliseconds, stderr } = generate(root, ...paths);
    assert.match(stderr, /3 files up to date/);
    return milliseconds;
  };
  const time = inTurns(11, { searched: () => run(), named: () => run(...templates) });
  goalRow("nothing changed, 3 templates among 5,000 Rust files, against the 3 named", time.searched, time.named, 2.5);
}
