import assert from "node:assert/strict";
import { describe, test } from "node:test";
import fc from "fast-check";
import { AWKWARD_CELLS } from "./awkward-cells";
import type { Case } from "./case";
import { compareDialects } from "./compare";
import { FIXTURES } from "./fixtures";
import { cases } from "./generate-call";
import { casesForCell } from "./sweep";

function holdsFor(all: readonly Case[]): void {
  const tally = compareDialects(all);
  assert.deepEqual(tally.failures, []);
  // The property can fail only where there is no warning, and only if the cases can tell the dialects apart.
  assert.ok(tally.share("equal tokens") > 0.25, JSON.stringify(tally.counts));
  assert.ok(tally.share("warning, different") > 0.005, JSON.stringify(tally.counts));
}

describe("without an error or a warning in the crate dialect, both dialects give the same tokens", () => {
  test("random calls and tables", () => holdsFor(fc.sample(cases, { numRuns: 1500, seed: 8, unbiased: true })));
  test("awkward cells", () => holdsFor(AWKWARD_CELLS.flatMap(casesForCell)));
  test("fixtures", () => holdsFor(Object.values(FIXTURES).flat()));
});
