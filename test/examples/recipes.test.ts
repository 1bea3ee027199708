import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { needs } from "../support/prerequisites";

const root = path.join(__dirname, "../..");
const cli = path.join(root, "dist/cli.js");
const examples = path.join(root, "examples");

function succeeds(command, args, cwd = examples) {
  const env = { ...process.env, CARGO_TARGET_DIR: path.join(root, ".cache/examples-target") };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  assert.equal(status, 0, stdout + stderr);
  return stdout + stderr;
}

test("the generated files are fresh, and the templates draw no diagnostic", () => {
  assert.match(succeeds(process.execPath, [cli, "generate", "--check"]), /11 files up to date/);
  assert.equal(succeeds(process.execPath, [cli, "check", "--format", "json"]).trim(), "[]");
});

test("the recipes are formatted, pass clippy and return the right values", needs("cargo", "rustfmt", "clippy"), () => {
  succeeds("cargo", ["fmt", "--check"]);
  succeeds(process.execPath, [cli, "fmt", "--check"]);
  succeeds("cargo", ["clippy", "--all-targets", "--", "--deny", "warnings"]);
  assert.match(succeeds("cargo", ["test"]), /11 passed/);
});

test("the pre-commit hook judges what is staged", { skip: process.platform === "win32" }, (context) => {
  const project = mkdtempSync(path.join(tmpdir(), "hook-"));
  context.after(() => rmSync(project, { recursive: true }));
  succeeds("git", ["init"], project);
  for (const name of ["roles.csv", "roles.csvt", "roles.rs"])
    cpSync(path.join(examples, "src", name), path.join(project, name));
  writeFileSync(path.join(project, "csv-template.json"), '{ "header": "plain" }');
  succeeds(process.execPath, [cli, "generate"], project);
  const hooks = path.join(project, ".git/hooks");
  mkdirSync(hooks, { recursive: true });
  cpSync(path.join(examples, "pre-commit"), path.join(hooks, "pre-commit"));
  symlinkSync(cli, path.join(hooks, "csv-template"));
  const env = { ...process.env, PATH: hooks + path.delimiter + process.env.PATH };
  const commit = (...files) => {
    succeeds("git", ["add", ...files], project);
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
    return spawnSync("git", [...identity, "commit", "-m", "test"], { cwd: project, env, encoding: "utf8" });
  };

  assert.equal(commit(".").status, 0);
  appendFileSync(path.join(project, "roles.csv"), "editor,publish,yes\n");
  succeeds(process.execPath, [cli, "generate"], project);
  assert.match(commit("roles.csv").stderr, /roles\.rs is stale[^]*`git add` the generated files/);
  assert.equal(commit("roles.rs").status, 0);
});
