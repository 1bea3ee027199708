// Whole processes: ours, and rustc with the crate.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { type Build, crateLibrary } from "../crate/build";
import { tokensOf } from "../crate/tokens";
import { CLI } from "../support/lsp-client";

export const MEMORY_PROBE = path.join(__dirname, "memory-probe.cjs");

/** Starting a process takes the longer the larger its parent is, so a small one in between keeps the time. */
const LAUNCHER = `
  const start = performance.now();
  const { status } = require("node:child_process").spawnSync(process.argv[1], process.argv.slice(2), { stdio: "inherit" });
  process.stderr.write("\\ntook " + (performance.now() - start));
  process.exitCode = status;`;

export function timed(folder, command, args, env = {}) {
  // Loading extra certificates can triple the time that Node takes to start, which would flatter our ratio to it.
  const own = { NODE_EXTRA_CA_CERTS: undefined, XDG_CACHE_HOME: path.join(folder, ".cache") };
  const options = { cwd: folder, env: { ...process.env, ...own, ...env }, maxBuffer: Infinity };
  const result = spawnSync(process.execPath, ["-e", LAUNCHER, "--", command, ...args], options);
  const stderr = String(result.stderr);
  assert.equal(result.status, 0, stderr);
  return { milliseconds: Number(/took (.*)$/.exec(stderr)[1]), stdout: String(result.stdout), stderr };
}

export function node(folder, ...args) {
  return timed(folder, process.execPath, args);
}

export function expand(folder, file) {
  return node(folder, CLI, "expand", file);
}

export function generate(folder, ...args) {
  return node(folder, CLI, "generate", ...args);
}

/** Of our own process. */
export function peakMegabytes(folder, ...args) {
  const { stderr } = timed(folder, process.execPath, ["--require", MEMORY_PROBE, CLI, ...args], {
    BENCH_PEAK: "1",
  });
  return Number(/^peak (.*)/m.exec(stderr)[1]);
}

function rustc(folder, file, build: Build, ...flags) {
  const common = ["--edition=2021", "--crate-type=lib", "-Awarnings", "--extern", `csv_codegen=${crateLibrary(build)}`];
  return timed(folder, "rustc", [...common, ...flags, file], { RUSTC_BOOTSTRAP: "1" });
}

/** Only the `expand_crate` pass. Its memory is what rustc holds at the end of it, so its peak is no lower. */
export function crateExpansion(folder, build: Build) {
  const { stderr } = rustc(folder, "full.rs", build, "-Ztime-passes", "-Zno-analysis");
  const [, seconds, megabytes] = /time: +([\d.]+);.*-> +(\d+)MB.*\sexpand_crate$/m.exec(stderr);
  return { milliseconds: 1000 * Number(seconds), megabytes: Number(megabytes) / 1.048576 };
}

/** Both sides go through rustc's printer, so that they spell the same code alike. */
export function assertEqualTokens(folder) {
  const printed = (file) =>
    tokensOf(rustc(folder, file, "optimised", "-Zunpretty=expanded").stdout).replace(
      /use csv_codegen :: csv_template ; /,
      "",
    );
  const theirs = printed("full.rs");
  for (const file of ["full.csvt", "full.rs"]) {
    writeFileSync(path.join(folder, "ours.rs"), expand(folder, file).stdout);
    assert.ok(printed("ours.rs") === theirs, `the expansion of ${file} differs from the crate's`);
  }
}
