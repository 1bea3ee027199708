import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { run } from "../engine/fixture";
import { needs } from "../support/prerequisites";
import { out, show, sourceOf } from "./case";
import { askEngine } from "./engine";
import { FIXTURES } from "./fixtures";
import { askCrate } from "./oracle";
import { questionOf, readAnswers } from "./recording";
import { tokensOf } from "./tokens";

const recorded = readAnswers();
const all = Object.values(FIXTURES).flat();

test("every fixture has a recorded answer, and no answer is left over", () => {
  const advice = "Run `node --import tsx test/crate/record.ts`";
  assert.deepEqual(Object.keys(recorded), [...new Set(all.map(questionOf))], advice);
});

describe("we give the recorded answers", () => {
  for (const [topic, fixtures] of Object.entries(FIXTURES)) {
    test(topic, () => {
      for (const fixture of fixtures) {
        const { tokens, errors, warnings } = askEngine(fixture);
        const crate = recorded[questionOf(fixture)].tokens ?? null;
        const question = show(questionOf(fixture));
        assert.equal(tokens ?? null, fixture.instead === undefined ? crate : fixture.instead, question);
        assert.notEqual(fixture.instead, crate, `No difference after all: ${question}`);
        assert.deepEqual([...errors, ...warnings].sort(), fixture.draws.toSorted(), question);
      }
    });
  }
});

test("the fix for a block in the outermost #else gives it its rows", () => {
  const rest = `#each(a == 1 && a == 2) ${out("none")} #else ${out("#each { #({a}) }")}`;
  const table = "a\n1\n2\n";
  const [{ marked, fixed }] = run(sourceOf({ rest, table }), table, "crate").findings;
  assert.equal(marked, "#each");
  const { text, findings } = run(fixed[0], table, "crate");
  assert.deepEqual(findings, []);
  assert.equal(tokensOf(text), "out ! { 1 2 }");
});

test("the live crate gives the recorded answers, in batches as it did one by one", needs("cargo"), () => {
  askCrate(all).forEach(({ tokens }, index) => {
    const question = questionOf(all[index]);
    assert.equal(tokens, recorded[question].tokens, show(question));
  });
});
