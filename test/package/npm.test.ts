import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { CLONE, installLines } from "../docs/pages";
import { holds } from "../protocol/outputs";
import { withClient } from "../support/lsp-client";
import { EXPECTED, freshClone, PROJECT, run, runLine, scratch } from "./scratch";

const PROGRAM = `
import { readFileSync } from "node:fs";
import { expand } from "csv-template-tools";
console.log(expand(readFileSync("parts.csvt", "utf8"), { readTable: (path) => readFileSync(path) }).text);
`;
const TYPED = `
import { expand, type Diagnostic } from "csv-template-tools";
export const found: Diagnostic[] = expand("", { readTable: () => "" }).diagnostics;
// @ts-expect-error: there is no such dialect
expand("", { readTable: () => "", dialect: "other" });
`;

async function commandWorks(home: string, bin: string, project: string): Promise<void> {
  const installed = path.join(home, "node_modules/csv-template-tools");
  assert.deepEqual(readdirSync(installed).sort(), [
    "LICENSE",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "README.md",
    "dist",
    "package.json",
  ]);
  assert.match(
    readFileSync(path.join(installed, "dist/THIRD-PARTY-NOTICES.txt"), "utf8"),
    /^csv-parse [\d.]+ \(MIT\)/m,
  );

  run(project, path.join(bin, "csv-template"), "generate");
  assert.match(readFileSync(path.join(project, "parts.rs"), "utf8"), EXPECTED);
  // The server generates in a worker, which it must find in the package.
  await withClient(PROJECT, (client) => holds(client, "parts.rs", EXPECTED), {
    cli: path.join(installed, "dist/cli.js"),
  });
}

function libraryWorks(project: string): void {
  assert.match(run(project, process.execPath, "use.mjs"), EXPECTED);
  assert.equal(
    run(project, process.execPath, "-p", "Object.keys(require('csv-template-tools')).join()").trim(),
    "expand",
  );
  run(
    project,
    process.execPath,
    require.resolve("typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "typed.mts",
  );
}

const lines = installLines.filter((line) => !line.includes("--install-extension"));

test("the manual installs the command and the library", () => {
  assert.ok(lines.some((line) => line.includes("--global")) && lines.some((line) => !line.includes("--global")));
});

for (const line of lines) {
  test(`in a fresh clone: ${line}`, async () => {
    const clone = freshClone();
    const prefix = scratch();
    const project = scratch({ ...PROJECT, "package.json": "{}", "use.mjs": PROGRAM, "typed.mts": TYPED });
    const typed = line.replace(`file://${CLONE}`, pathToFileURL(clone).href);
    runLine(typed === line ? clone : project, typed, { npm_config_prefix: prefix });
    if (line.includes("--global")) {
      const [modules, bin] = process.platform === "win32" ? [".", "."] : ["lib", "bin"];
      await commandWorks(path.join(prefix, modules), path.join(prefix, bin), project);
    } else {
      await commandWorks(project, path.join(project, "node_modules/.bin"), project);
      libraryWorks(project);
    }
  });
}
