import assert from "node:assert/strict";
import { chmodSync } from "node:fs";
import { test, type TestContext } from "node:test";
import { POSIX, sandbox, TABLE } from "../support/cli";

const LONG_TABLE = TABLE + Array.from({ length: 500 }, (_, index) => `Moon ${index},0\n`).join("");

/** A good output, and a table that has changed since. */
async function stale(t: TestContext) {
  const box = sandbox(t);
  await box.expect("generate", 0);
  box.write({ "t.csv": LONG_TABLE });
  return { box, good: box.read("a.rs") };
}

/** Runs `action` once, when half of the new output is written. */
const inMidWrite = (action: string) => ({
  preload: `const fs = require("fs"), { open } = fs.promises;
    fs.promises.open = async (...given) => {
      fs.promises.open = open;
      const handle = await open(...given), writeFile = handle.writeFile.bind(handle);
      handle.writeFile = async (text) => {
        await writeFile(text.slice(0, 1000));
        ${action};
        await writeFile(text.slice(1000));
      };
      return handle;
    };`,
});

test("a read-only folder", POSIX, async (t) => {
  const { box, good } = await stale(t);
  // Modes do not bind root, so the process gives up its rights once it is loaded.
  const preload = "if (process.getuid() === 0) process.nextTick(() => process.setuid(65534));";
  box.write({ ".preload/index.cjs": "" });
  chmodSync(box.root, 0o555);
  try {
    await box.expect("generate", 1, /a\.rs cannot be written: permission is denied/, { preload });
  } finally {
    chmodSync(box.root, 0o700);
  }
  assert.equal(box.read("a.rs"), good);
});

test("a disk that fills in mid-write", POSIX, async (t) => {
  const { box, good } = await stale(t);
  await box.expect("generate", 1, /a\.rs cannot be written: .*larger than/, {
    shell: `trap '' XFSZ; ulimit -f 2; "$@"`,
  });
  assert.equal(box.read("a.rs"), good);
  assert.deepEqual(box.list(), ["a.csvt", "a.rs", "t.csv"]);
});

test("a process killed in mid-write leaves the old file, and the next run tidies up", POSIX, async (t) => {
  const { box, good } = await stale(t);
  const temporaries = () => box.list().filter((name) => name.endsWith("-tmp")).length;
  assert.equal((await box.run("generate", inMidWrite('process.kill(process.pid, "SIGKILL")'))).status, null);
  assert.equal(box.read("a.rs"), good);
  assert.equal(temporaries(), 1);
  await box.expect("generate", 0);
  assert.equal(temporaries(), 0);
});

test("an edit made in mid-write is kept", async (t) => {
  const { box, good } = await stale(t);
  await box.expect("generate", 1, /was edited/, inMidWrite('fs.appendFileSync("a.rs", "// mine")'));
  assert.equal(box.read("a.rs"), `${good}// mine`);
});

test("a table saved in mid-write wins", async (t) => {
  const { box } = await stale(t);
  await box.expect("generate", 0, undefined, inMidWrite('fs.appendFileSync("t.csv", "Late,1")'));
  assert.match(box.read("a.rs"), /LATE/);
});

test("several processes at once leave one whole file", async (t) => {
  const { box } = await stale(t);
  await Promise.all([1, 2, 3].map(() => box.expect("generate", 0)));
  await box.expect("generate --check", 0);
  assert.deepEqual(box.list(), ["a.csvt", "a.rs", "t.csv"]);
});

test("a folder in the output's place is left, even with --force", async (t) => {
  const box = sandbox(t);
  box.write({ "a.rs/mine": "" });
  await box.expect("generate --force", 1, /a\.rs cannot be written: it is a folder/);
});
