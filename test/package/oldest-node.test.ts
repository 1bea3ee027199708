import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { installNode } from "../../scripts/lib/downloads.mjs";
import { EXPECTED, PROJECT, run, scratch, sourcesWithDependencies } from "./scratch";

const LINUX = { skip: process.platform !== "linux" && "needs Linux" };

test("the oldest Node that the README allows builds the project and runs it", LINUX, () => {
  const node = installNode(`linux-${process.arch}`, "20.0.0");
  const sources = sourcesWithDependencies();
  assert.equal(run(sources, node, "--version").trim(), "v20.0.0");
  run(sources, node, "scripts/build.mjs");

  const project = scratch(PROJECT);
  for (const command of [["generate"], ["generate", "--check"], ["check"]])
    run(project, node, path.join(sources, "dist/cli.js"), ...command);
  assert.match(readFileSync(path.join(project, "parts.rs"), "utf8"), EXPECTED);
});
