// Formatting keeps every expansion and every diagnostic, and a second run changes nothing.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { lex } from "../../shared/src/toolkit";
import { sourceOf } from "../crate/case";
import { cases } from "../crate/generate-call";
import { PLANETS, run } from "../engine/fixture";
import { template } from "../fuzz/inputs";
import { needs } from "../support/prerequisites";
import { formatted, indented } from "./fixture";
import { SAMPLES } from "./samples";

const SEED = Number(process.env.FORMAT_SEED ?? 1);
const RUNS = Number(process.env.FORMAT_RUNS ?? 100);
/** So many share each start of rustfmt. */
const AT_ONCE = 50;

const change = fc.record({
  at: fc.noBias(fc.nat(100_000)),
  text: fc.noBias(
    fc.constantFrom("", " ", "\n", "\n\n\n", "\t\t", " // c\n", "\n// c\n", " /* c */ ", "\n/* c\n c */"),
  ),
});

/** A sample, with other white space and comments between some of its tokens. */
const disturbed = fc
  .tuple(fc.constantFrom(...Object.values(SAMPLES)), fc.array(change, { minLength: 1, maxLength: 8 }))
  .map(([sample, changes]) => {
    const tokens = lex(sample);
    const gaps = tokens.map(({ start }, index) => sample.slice(tokens[index - 1]?.end ?? 0, start));
    for (const { at, text } of changes) gaps[at % gaps.length] = text;
    return { text: tokens.map(({ text }, index) => gaps[index] + text).join(""), table: PLANETS };
  });

const INPUTS = {
  "random calls": cases.map((one) => ({ text: sourceOf(one), table: one.table })),
  "random calls outside a macro": cases.map((one) => ({
    text: sourceOf(one).replaceAll("out! {", "fn f() {"),
    table: one.table,
  })),
  "broken templates": template.map((text) => ({ text, table: PLANETS })),
  "disturbed samples": disturbed,
};

function meaningOf(text: string, table: string | Uint8Array) {
  const { text: expansion, diagnostics } = run(text, table);
  const tokens = expansion === undefined ? undefined : lex(expansion).map((token) => token.text);
  return { tokens, codes: diagnostics.map(({ code }) => code) };
}

for (const [title, arbitrary] of Object.entries(INPUTS)) {
  for (const [how, format, options] of [
    ["with rustfmt", formatted, needs("rustfmt")],
    ["without rustfmt", indented, {}],
  ] as const) {
    test(`${title}, ${how}`, options, async () => {
      const inputs = fc.sample(arbitrary, { seed: SEED, numRuns: RUNS });
      let changedExpansions = 0;
      const check = async ({ text, table }): Promise<void> => {
        const once = await format(text);
        const meaning = meaningOf(text, table);
        assert.deepEqual(meaningOf(once, table), meaning, `${text}\nbecame\n${once}`);
        assert.equal(await format(once), once, text);
        if (once !== text && meaning.tokens) changedExpansions++;
      };
      for (let first = 0; first < RUNS; first += AT_ONCE)
        await Promise.all(inputs.slice(first, first + AT_ONCE).map(check));
      assert.ok(changedExpansions >= RUNS / 20, `only ${changedExpansions} templates both changed and expanded`);
    });
  }
}
