import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { holds } from "../protocol/outputs";
import { withClient } from "../support/lsp-client";
import { copyOfSources, EXPECTED, PROJECT, run, scratch } from "./scratch";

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

async function installsAndWorks(specifier) {
  const project = scratch({ ...PROJECT, "package.json": "{}", "use.mjs": PROGRAM, "typed.mts": TYPED });
  run(project, "npm", "install", specifier);
  const installed = path.join(project, "node_modules/csv-template-tools");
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

  run(project, path.join(project, "node_modules/.bin/csv-template"), "generate");
  assert.match(readFileSync(path.join(project, "parts.rs"), "utf8"), EXPECTED);
  // The server generates in a worker, which it must find in the package.
  await withClient(PROJECT, (client) => holds(client, "parts.rs", EXPECTED), {
    cli: path.join(installed, "dist/cli.js"),
  });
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

test("the packed tarball gives the command and the typed library", async () => {
  const sources = copyOfSources({ withDependencies: true });
  run(sources, "npm", "pack");
  await installsAndWorks(
    path.join(
      sources,
      readdirSync(sources).find((name) => name.endsWith(".tgz")),
    ),
  );
});

test("so does a git URL", async () => {
  const sources = copyOfSources({ withDependencies: false });
  run(sources, "git", "init");
  run(sources, "git", "add", ".");
  run(
    sources,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-m",
    "test",
  );
  await installsAndWorks(`git+${pathToFileURL(sources)}`);
});
