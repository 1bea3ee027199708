// Users have committed files like those in format-2/. If this fails, mend the code: never regenerate the fixtures.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { Project } from "../../server/src/host/files/project";
import { generate } from "../../server/src/host/generate/generate";

for (const name of ["frozen", "licensed"]) {
  test(`format-2/${name}.rs is fresh`, async () => {
    const template = path.join(__dirname, "format-2", `${name}.csvt`);
    const { state, message, note } = await generate(new Project(), template, { check: true });
    assert.deepEqual([state, note], ["unchanged", undefined], message);
  });
}
