import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { expand } from "../../shared/src/library";
import { digestOf, oldCases, tokensOf } from "./old-grammar";

test("random templates of the old grammar keep the tokens that release 4ac2fa0 gave them", () => {
  const digests = readFileSync(path.join(__dirname, "old-grammar.txt"), "utf8").trimEnd().split(",");
  assert.ok(digests.filter(Boolean).length > 500);
  oldCases(1, digests.length).forEach((one, index) => {
    // What was an error may work by now, except in the crate.
    if (digests[index] !== "" || one.dialect === "crate")
      assert.equal(digestOf(tokensOf(expand, one)), digests[index], one.source);
  });
});
