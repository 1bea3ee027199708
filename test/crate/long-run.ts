// Compares many more cases than the suite has time for. Prints each disagreement, and then the counts.
import fc from "fast-check";
import { AWKWARD_CELLS, awkwardCell } from "./awkward-cells";
import type { Case } from "./case";
import { compareDialects, compareWithCrate, Tally } from "./compare";
import { cases } from "./generate-call";
import { casesForCell, casesForCharacters } from "./sweep";

const CHUNK = 1000;

const [mode, count = "20000", seed = "1"] = process.argv.slice(2);
const sampling = { numRuns: Number(count), seed: Number(seed), unbiased: true };
const calls = (): Case[] => fc.sample(cases, sampling);
const cells = (): Case[] => [...new Set([...AWKWARD_CELLS, ...fc.sample(awkwardCell, sampling)])].flatMap(casesForCell);
const runs = {
  calls: { make: calls, compare: compareWithCrate },
  cells: { make: cells, compare: compareWithCrate },
  characters: { make: casesForCharacters, compare: compareWithCrate },
  "invariant-calls": { make: calls, compare: compareDialects },
  "invariant-cells": { make: cells, compare: compareDialects },
};
if (!Object.hasOwn(runs, mode) || !/^\d+$/.test(count) || !/^\d+$/.test(seed)) {
  console.error(`Usage: node --import tsx test/crate/long-run.ts (${Object.keys(runs).join(" | ")}) [COUNT] [SEED]`);
  process.exit(2);
}

const { make, compare } = runs[mode as keyof typeof runs];
const all = make();
const tally = new Tally();
for (let from = 0; from < all.length; from += CHUNK) {
  compare(all.slice(from, from + CHUNK), tally);
  for (const failure of tally.failures.splice(0)) console.log(failure);
  console.error(`${Math.min(from + CHUNK, all.length)} of ${all.length}`);
}
console.log(`${all.length} cases:`, tally.counts);
process.exitCode = tally.counts.disagree ? 1 : 0;
