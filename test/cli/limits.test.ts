// Every run has its heap capped at 1.5 GB, and fails if it prints a stack trace.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { BASIC, POSIX, type Sandbox, sandbox } from "../support/cli";

const call = (body: string) => `csv_template!("t.csv", { ${body} });`;
const rows = (count: number) => `n\n${Array.from({ length: count }, (_, index) => index).join("\n")}\n`;

async function refuses(box: Sandbox, message: RegExp): Promise<void> {
  const { stdout, stderr } = await box.expect("expand a.csvt", 1, message);
  assert.equal(stdout, "");
  assert.ok(stderr.length < 2000, "one mistake gives one short message");
  await box.expect("generate a.csvt", 1, message);
}

const nestings = {
  "200,000 brackets": call("(".repeat(200_000) + ")".repeat(200_000)),
  "20,000 blocks": call("#each { ".repeat(20_000) + "}".repeat(20_000)),
  "200,000 brackets in a condition": call(`#each(${"(".repeat(200_000)}moons == 1${")".repeat(200_000)}) {}`),
};
for (const [name, template] of Object.entries(nestings)) {
  test(name, (t) => refuses(sandbox(t, { ...BASIC, "a.csvt": template }), /error\[limit\].*256/));
}

test("an 80 MB table", async (t) => {
  const box = sandbox(t);
  truncateSync(box.path("t.csv"), 80 * 2 ** 20);
  await refuses(box, /error\[limit\].*64 MB.*tableMegabytes/);
});

test("an 80 MB template", async (t) => {
  const box = sandbox(t);
  truncateSync(box.path("a.csvt"), 80 * 2 ** 20);
  await refuses(box, /limit of 16 MB/);
});

test("2 GB of output", async (t) => {
  const box = sandbox(t, { "t.csv": rows(20_000), "a.csvt": call(`#each { #({n}) "${"x".repeat(110_000)}" }`) });
  await refuses(box, /error\[limit\].*256 MB.*outputMegabytes/);
});

const irregulars: Record<string, (file: string) => void> = {
  folder: (file) => mkdirSync(file),
  "named pipe": (file) => execFileSync("mkfifo", [file]),
  device: (file) => symlinkSync("/dev/zero", file),
};
for (const [kind, make] of Object.entries(irregulars)) {
  test(`a ${kind} in place of a file`, POSIX, async (t) => {
    for (const name of ["t.csv", "csv-template.json", "a.rs", ...(kind === "folder" ? [] : ["a.csvt"])]) {
      const box = sandbox(t, Object.fromEntries(Object.entries(BASIC).filter(([other]) => other !== name)));
      make(box.path(name));
      await box.expect("generate", 1, new RegExp(`it is a ${kind}, and only regular files are read`));
    }
  });
}

test("a closed pipe ends quietly", POSIX, async (t) => {
  const box = sandbox(t, { "t.csv": rows(20_000), "a.csvt": call(`#each {\n#({n}) "${"x".repeat(100)}"\n}`) });
  const shell = '{ "$@"; echo "status $?" >&2; } | head -c 1';
  assert.equal((await box.expect("expand a.csvt", 0, /^status 0\n$/, { shell })).stdout.length, 1);
});
