import assert from "node:assert/strict";
import { test } from "node:test";
import { fuzzEngine, fuzzServer, fuzzStrings } from "./properties";

test("the engine survives broken templates and tables, and keeps its spans inside them", () => {
  assert.ok(fuzzEngine(1, 4000) > 200, "enough cases must expand to try the printer");
});

test("a string substitution lexes back to its cell", () => fuzzStrings(1, 2000));

test("every feature survives them too, and keeps its ranges inside its documents", async () => {
  assert.ok((await fuzzServer(1, 200)) > 1000);
});
