// `npm test [-- [--wine] FOLDER…]`: builds, then runs the suites, each a folder of test/.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import path from "node:path";
import { installAndBuild } from "./lib/prepare.mjs";
import { root } from "./lib/run.mjs";
import { testUnderWine } from "./lib/wine.mjs";

/** The suites that need no program but Node. */
const WINE_SUITES = ["engine", "generate", "host", "cli", "protocol", "compat"];
/** These start a browser or a compiler, which fill the cores by themselves. */
const HEAVY_SUITES = ["crate", "docs", "editor", "examples", "package", "real", "rust"];

const suites = findSuites();
const isWine = process.argv.includes("--wine");
const named = process.argv.slice(2).filter((word) => word !== "--wine");
const chosen = named.length > 0 ? named : isWine ? WINE_SUITES : [...suites.keys()];
const unknown = chosen.filter((name) => !suites.has(name));
if (unknown.length > 0) {
  console.error(`No suite named ${unknown.join(", ")}. The suites are: ${[...suites.keys()].join(", ")}.`);
  process.exit(2);
}

installAndBuild();
// One suite at a time, so that a browser and a compiler never compete for the cores.
const results = [];
for (const name of chosen) results.push(await runSuite(name, suites.get(name)));

console.log("\n── Summary ──");
for (const { name, passed, seconds, skips } of results) {
  const verdict = !passed ? "FAILED" : skips.length > 0 ? "SKIPS" : "ok";
  console.log(`${verdict.padEnd(7)} ${name} (${seconds} s)`);
  for (const skip of skips) console.log(`        ${skip}`);
}
process.exit(results.every(({ passed }) => passed) ? 0 : 1);

/** The test files of each folder. Node 20 has no globs to find them. */
function findSuites() {
  const found = new Map();
  for (const file of readdirSync(path.join(root, "test"), { recursive: true }).sort()) {
    if (!file.endsWith(".test.ts")) continue;
    const [name] = file.split(path.sep);
    found.set(name, [...(found.get(name) ?? []), path.join("test", file)]);
  }
  return found;
}

async function runSuite(suite, files) {
  const name = isWine ? `${suite}, under Wine` : suite;
  const concurrency = HEAVY_SUITES.includes(suite) ? 1 : availableParallelism();
  const flags = ["--test", "--test-reporter=spec", `--test-concurrency=${concurrency}`];
  console.log(`\n── ${name} ──`);
  const scratch = mkdtempSync(path.join(tmpdir(), "csv-template-suite-"));
  // test/support/prerequisites.ts appends to this file.
  const skipLog = path.join(scratch, "skips");
  writeFileSync(skipLog, "");
  const started = Date.now();
  const variables = { TEST_SKIP_LOG: skipLog, XDG_CACHE_HOME: path.join(scratch, "cache") };
  const status = isWine ? await testUnderWine(flags, files, scratch, variables) : testHere(flags, files, variables);
  const skips = [...new Set(readFileSync(skipLog, "utf8").split("\n").filter(Boolean))];
  rmSync(scratch, { recursive: true });
  return { name, passed: status === 0, seconds: Math.round((Date.now() - started) / 1000), skips };
}

function testHere(flags, files, variables) {
  const args = ["--import", "tsx", ...flags, ...files];
  return spawnSync(process.execPath, args, { cwd: root, stdio: "inherit", env: { ...process.env, ...variables } })
    .status;
}
