import assert from "node:assert/strict";
import { describe, test } from "node:test";
import fc from "fast-check";
import { needs } from "../support/prerequisites";
import { AWKWARD_CELLS } from "./awkward-cells";
import { out } from "./case";
import { compareWithCrate } from "./compare";
import { cases, ODD_SYNTAX } from "./generate-call";
import { casesForCell } from "./sweep";

describe("we agree with the live crate", needs("cargo"), () => {
  test("on random calls and tables, most of which expand to something", () => {
    const tally = compareWithCrate(fc.sample(cases, { numRuns: 600, seed: 7, unbiased: true }));
    assert.deepEqual(tally.failures, []);
    assert.ok(tally.share("equal tokens") > 0.5, JSON.stringify(tally.counts));
    assert.ok(tally.share("both fail") > 0.1, JSON.stringify(tally.counts));
  });

  test("on each piece of odd syntax", () => {
    const table = "name,kind,n,flag\nVenus,icy,9,true\n";
    const calls = ODD_SYNTAX.flatMap((odd) => [odd, `${odd} ;`]).map((body) => ({ rest: out(body), table }));
    assert.deepEqual(compareWithCrate(calls).failures, []);
  });

  test("on awkward cells, compared and substituted", () => {
    const tally = compareWithCrate(AWKWARD_CELLS.flatMap(casesForCell));
    assert.deepEqual(tally.failures, []);
    assert.ok(tally.share("equal tokens") > 0.5, JSON.stringify(tally.counts));
  });
});
