import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";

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

/** What a clone would hold, with the changes that are not committed yet. Packing it leaves the checkout's bundles alone. */
export function copyOfSources({ withDependencies }) {
  const copy = scratch();
  for (const file of run(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file === "" || !existsSync(path.join(root, file))) continue;
    mkdirSync(path.dirname(path.join(copy, file)), { recursive: true });
    cpSync(path.join(root, file), path.join(copy, file), { preserveTimestamps: true });
  }
  if (withDependencies) symlinkSync(path.join(root, "node_modules"), path.join(copy, "node_modules"), "junction");
  return copy;
}
