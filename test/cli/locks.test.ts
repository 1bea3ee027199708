// Another program holds a file, as happens on Windows. Most failures are played by a hook, so that they run anywhere.
import assert from "node:assert/strict";
import { closeSync, existsSync, openSync } from "node:fs";
import { describe, test } from "node:test";
import { BASIC, sandbox, TABLE } from "../support/cli";

/** libuv's UV_FS_O_EXLOCK: on Windows, the file is shared with nobody. */
const EXCLUSIVE = 0x10000000;

/** `name` cannot be opened for writing or replaced, nor read if it is a table, while `isHeld` is true. */
const holding = (name: string, isHeld: string) => ({
  preload: `const fs = require("fs"), { openSync } = fs, { rename } = fs.promises;
    let attempts = 0;
    const refuse = (file) => {
      if (String(file).endsWith("${name}") && (++attempts, ${isHeld})) throw Object.assign(new Error("held"), { code: "EBUSY" });
    };
    fs.openSync = (file, flags, ...rest) => {
      if (flags === "r+" || ${name.endsWith(".csv")}) refuse(file);
      return openSync(file, flags, ...rest);
    };
    fs.promises.rename = async (from, to) => (refuse(to), rename(from, to));`,
});

describe("a locked file", { concurrency: 2 }, () => {
  for (const name of ["t.csv", "a.rs"]) {
    test(`${name} is tried again`, async (t) => {
      const box = sandbox(t);
      await box.expect("generate", 0, /Generated a\.rs/, holding(name, "attempts <= 3"));
      assert.match(box.read("a.rs"), /EARTH/);
    });

    test(`${name} is named if it stays locked, and nothing is left behind`, async (t) => {
      const box = sandbox(t);
      await box.expect("generate", 1, /another program has locked it/, holding(name, "true"));
      assert.deepEqual(box.list(), [".preload", "a.csvt", "t.csv"]);
    });

    test(`--watch goes on when ${name} is free, though nothing has changed`, async (t) => {
      const box = sandbox(t, { ...BASIC, held: "" });
      const run = box.start("generate --watch", holding(name, 'fs.existsSync("held")'));
      await run.says(/another program has locked it[^]*Watching/);
      assert.ok(!existsSync(box.path("a.rs")));
      box.remove("held");
      await run.until(() => existsSync(box.path("a.rs")));
    });
  }

  for (const name of ["t.csv", "a.rs"]) {
    const skip = process.platform !== "win32" && "needs Windows";
    test(`--watch outlasts a real lock on ${name}`, { skip }, async (t) => {
      const box = sandbox(t);
      await box.expect("generate", 0);
      box.write({ "t.csv": `${TABLE}Venus,0\n` });
      const lock = openSync(box.path(name), EXCLUSIVE);
      const run = box.start("generate --watch");
      await run.says(/another program has locked it[^]*Watching/).finally(() => closeSync(lock));
      await run.says(/Generated a\.rs|a\.rs is up to date/);
      assert.match(box.read("a.rs"), /VENUS/);
    });
  }

  test("an edit that is made while the output is locked is not overwritten", async (t) => {
    const box = sandbox(t);
    await box.expect("generate", 0);
    box.write({ "t.csv": `${TABLE}Venus,0\n` });
    const editsAtFirst = 'attempts === 1 && (fs.appendFileSync("a.rs", "struct Mine;"), true)';
    await box.expect("generate", 1, /was edited/, holding("a.rs", editsAtFirst));
    assert.match(box.read("a.rs"), /struct Mine/);
  });
});
