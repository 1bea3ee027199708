// Holds today's build to what each release wrote and accepted, as record.ts has recorded it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { sandbox } from "../support/cli";
import { PROJECT } from "./cases";
import { SHAPING } from "./later-cases";
import { OBSERVATIONS, outputsOf } from "./observe";

/** `now` without the members that `then` lacks: an object may gain some, and nothing else may change. */
function asKnown(now: unknown, then: unknown): unknown {
  if (typeof now !== "object" || typeof then !== "object" || now === null || then === null) return now;
  if (Array.isArray(now)) return now.map((item, index) => asKnown(item, then[index]));
  return Object.fromEntries(Object.keys(then).map((key) => [key, asKnown(now[key], then[key])]));
}

test("only a new member goes unnoticed", () => {
  const then = { a: [{ b: 1 }] };
  assert.deepEqual(asKnown({ a: [{ b: 1, c: 2 }], d: 3 }, then), then);
  for (const now of [{}, { a: [] }, { a: [{ b: 2 }] }, { a: [{ c: 1 }] }, { a: [{ b: 1 }, { b: 1 }] }])
    assert.notDeepEqual(asKnown(now, then), then);
});

for (const file of readdirSync(path.join(__dirname, "releases"))) {
  const { observed, formatted, formattedShaping, codes } = JSON.parse(
    readFileSync(path.join(__dirname, "releases", file), "utf8"),
  );

  describe(`as in ${path.basename(file, ".json")}`, () => {
    for (const [subject, then] of Object.entries(observed))
      test(subject, async () => assert.deepEqual(asKnown(await OBSERVATIONS[subject]!(), then), then));

    for (const [kind, stored] of Object.entries({ formatted, unformatted: observed["generated files"] })) {
      test(`its ${kind} files are fresh, are ours to replace, and are protected once edited`, async (t) => {
        const box = sandbox(t, { ...PROJECT, ...stored });
        await box.expect("generate --check", 0, new RegExp(`${outputsOf(PROJECT).length} files up to date`));
        box.edit("birds.csv", (text) => `${text}raven,Corvidae,1.2,4,false\n`);
        box.edit("places.rs", (text) => `${text}struct Mine;\n`);
        await box.expect("generate", 1, /places\.rs was edited/);
        assert.match(box.read("groups.rs"), /const RAVEN_/);
        assert.match(box.read("lookups.rs"), /Bird::Raven/);
        assert.match(box.read("places.rs"), /struct Mine/);
      });
    }

    if (formattedShaping) {
      test("its formatted files of shaped tables are fresh", async (t) => {
        const box = sandbox(t, { ...SHAPING, ...formattedShaping });
        await box.expect("generate --check", 0, new RegExp(`${outputsOf(SHAPING).length} files up to date`));
      });
    }

    test("settings can name each of its diagnostic codes", async (t) => {
      const severity = Object.fromEntries([...codes, "no-such-code"].map((code) => [code, "error"]));
      const box = sandbox(t);
      box.write({ "csv-template.json": JSON.stringify({ severity }) });
      const reports: { message: string }[] = JSON.parse((await box.run("check --format json")).stdout);
      assert.equal(reports.length, 1, JSON.stringify(reports));
      assert.match(reports[0]!.message, /no-such-code/);
    });
  });
}
