// `npm run bench [-- TEMPLATE]`: measures us and the crate in one run, and prints medians and ratios.
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { measureEditing, measureWhileLoading } from "./editing";
import { assertEqualTokens, crateExpansion, expand, node, peakMegabytes } from "./processes";
import { prepare } from "./workload";

const ROUNDS = 11;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const figure = (value) => (value >= 100 ? String(Math.round(value)) : value.toPrecision(value >= 10 ? 3 : 2));
const row = (what, value, ratio = "") => console.log(`| ${what} | ${value} | ${ratio} |`);

/** Takes turns, so that a busy spell of the machine falls on all sides alike. */
function inTurns(rounds, measures) {
  const samples = Array.from({ length: rounds }, () =>
    Object.values(measures).map((measure: () => number) => measure()),
  );
  return Object.fromEntries(
    Object.keys(measures).map((name, index) => [name, median(samples.map((sample) => sample[index]))]),
  );
}

async function main() {
  const workload = prepare(process.argv[2]);
  const { folder, rowCount, table } = workload;
  process.on("exit", () => rmSync(folder, { recursive: true }));
  console.log(
    `${rowCount} rows, ${figure(table.length / 1e6)} MB; ${cpus().length} × ${cpus()[0].model}; Node ${process.version}`,
  );
  assertEqualTokens(folder);
  console.log("Both dialects give the crate's tokens.\n\n| Measure | Median | Ratio |\n| --- | --- | --- |");

  const cold = inTurns(ROUNDS, {
    dev: () => crateExpansion(folder, "dev").milliseconds,
    optimised: () => crateExpansion(folder, "optimised").milliseconds,
    csvt: () => expand(folder, "full.csvt").milliseconds,
    rs: () => expand(folder, "full.rs").milliseconds,
  });
  const faster = (time, peer = cold.dev) => `${figure(peer / time)}×`;
  row("the crate, as cargo builds it", `${figure(cold.dev)} ms`);
  row("the crate, optimised", `${figure(cold.optimised)} ms`);
  for (const kind of ["csvt", "rs"]) {
    row(
      `cold \`expand\`, .${kind}`,
      `${figure(cold[kind])} ms`,
      `${faster(cold[kind])} faster, ${faster(cold[kind], cold.optimised)} than optimised`,
    );
  }

  const scale = inTurns(3, {
    rustc: () => crateExpansion(folder, "optimised").megabytes,
    peak: () => peakMegabytes(folder, "full.csvt"),
    tenfoldPeak: () => peakMegabytes(folder, "tenfold.csvt"),
    once: () => expand(folder, "full.csvt").milliseconds,
    tenfold: () => expand(folder, "tenfold.csvt").milliseconds,
  });
  row(
    "peak memory, cold",
    `${figure(scale.peak)} MB`,
    `${figure(scale.peak / scale.rustc)} of rustc's ${figure(scale.rustc)} MB`,
  );
  row(
    "ten times the rows",
    `${figure(scale.tenfold)} ms, ${figure(scale.tenfoldPeak)} MB`,
    `${figure(scale.tenfold / scale.once)}× the time, ${figure(scale.tenfoldPeak / scale.peak)}× the memory`,
  );

  const start = inTurns(31, {
    bare: () => node(folder, "-e", "0").milliseconds,
    small: () => expand(folder, "small.csvt").milliseconds,
  });
  row("cold `expand`, 20 rows", `${figure(start.small)} ms`, `${figure(start.small / start.bare)}× \`node -e 0\``);

  for (const kind of ["csvt", "rs"]) {
    const { condition, hovers, completions, cell, memory } = await measureEditing(workload, `edited.${kind}`);
    const slowest = (series) => Math.max(...series.map(median));
    for (const [what, time] of [
      ["edit of a condition → diagnostics", median(condition)],
      ["slowest kind of hover", slowest(hovers)],
      ["slowest kind of completion", slowest(completions)],
      ["edit of a cell → diagnostics", median(cell)],
    ]) {
      row(`${what}, .${kind}`, `${figure(time)} ms`, `${faster(time)} faster`);
    }
    row(`heap: empty, open, after 1,000 edits, closed; .${kind}`, `${Object.values(memory).map(figure).join(", ")} MB`);
  }
  const waits = await measureWhileLoading(workload);
  row(
    "hover elsewhere while ten times the rows load",
    `${figure(median(waits))} ms`,
    `longest of ${waits.length}: ${figure(Math.max(...waits))} ms`,
  );
}

void main();
