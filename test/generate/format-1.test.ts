// Users have committed files like format-1/frozen.rs. If this fails, mend the code: never regenerate the fixture.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Project } from "../../server/src/host/files/project";
import { contentDigest } from "../../server/src/host/generate/digest";
import { generate } from "../../server/src/host/generate/generate";
import { splitHeader } from "../../server/src/host/generate/header";
import { finish } from "../../shared/src/text/steps";

const fixture = (name: string) => path.join(__dirname, "format-1", name);

test("a format 1 file is fresh", async () => {
  const { state, message } = await generate(new Project(), fixture("frozen.csvt"), { check: true });
  assert.equal(state, "unchanged", message);
});

test("a format 1 file is unedited by its header alone, as it must be once its table has changed", () => {
  const { header, body } = splitHeader(readFileSync(fixture("frozen.rs"), "utf8"));
  assert.equal(header?.format, 1);
  assert.equal(finish(contentDigest(body)), header.content);
});
