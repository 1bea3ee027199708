import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";
import { commitAll, git } from "../support/git";

const root = path.join(__dirname, "../..");

export const PROJECT = {
  "parts.csv": Buffer.from("name;count\nCrème;3\n", "latin1"),
  "parts.csvt": 'csv_template!("parts.csv", #each { pub const #CONST({name}): u8 = #({count}_u8); });\n',
};
export const EXPECTED = /pub const CRÈME: u8 = 3_u8;/;

/** A folder outside the checkout, removed after the tests. */
export function scratch(files = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), "csv-template-package-"));
  after(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
  return folder;
}

export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    shell: process.platform === "win32",
  });
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** As typed into a terminal, which has none of the variables that `npm test` sets. */
export function runLine(cwd: string, line: string, variables: Record<string, string>): void {
  const isOurs = (name: string): boolean => /^npm_(?!config_)|^npm_config_(?:local_|global_)?prefix$/i.test(name);
  const folders = process.env.PATH.split(path.delimiter).filter((folder) => !folder.includes("node_modules"));
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs(name)));
  const env = { ...inherited, ...variables, PATH: [variables.PATH ?? [], folders].flat().join(path.delimiter) };
  const { status, stdout, stderr } = spawnSync(line, { cwd, env, encoding: "utf8", shell: true });
  assert.equal(status, 0, `${line}\n${stdout}${stderr}`);
}

/** What a clone would hold, with the changes that are not committed yet. Packing it leaves the checkout's bundles alone. */
function copyOfSources(): string {
  const copy = scratch();
  for (const file of run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file === "" || !existsSync(path.join(root, file))) continue;
    mkdirSync(path.dirname(path.join(copy, file)), { recursive: true });
    cpSync(path.join(root, file), path.join(copy, file), { preserveTimestamps: true });
  }
  return copy;
}

export function sourcesWithDependencies(): string {
  const copy = copyOfSources();
  symlinkSync(path.join(root, "node_modules"), path.join(copy, "node_modules"), "junction");
  return copy;
}

/** A repository in which nothing is installed or built. */
export function freshClone(): string {
  const copy = copyOfSources();
  git(copy, "init");
  commitAll(copy);
  return copy;
}
