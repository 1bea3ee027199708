import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import { Glob } from "../../server/src/host/files/glob";
import { Watcher } from "../../server/src/host/files/watcher";
import { sandbox } from "../support/cli";
import { fileIn } from "./folder";

/** Only ends a test that has already failed. */
const PATIENCE = { timeout: 120_000 };

function watcherOf(t: TestContext) {
  let report: (files: string[]) => void;
  const watcher = new Watcher({ changed: (files) => report(files), failed: assert.ifError });
  t.after(() => watcher.close());
  return { watcher, next: () => new Promise<string[]>((resolve) => (report = resolve)) };
}

test("a match of a glob is reported when it appears, changes and vanishes", PATIENCE, async (t) => {
  const box = sandbox(t, {});
  const { watcher, next } = watcherOf(t);
  await watcher.setFiles([], [new Glob(fileIn(box, "."), "later/*.csv", () => true)]);
  const changes = [
    () => box.write({ "later/de.csv": "1", "later/other.txt": "" }),
    () => box.write({ "later/de.csv": "22" }),
    () => box.remove("later"),
  ];
  for (const change of changes) {
    change();
    assert.deepEqual(await next(), [fileIn(box, "later/de.csv")]);
  }
});

test("setting the files again and again does not put polling off", PATIENCE, async (t) => {
  const box = sandbox(t);
  const { watcher, next } = watcherOf(t);
  const files = [fileIn(box, "t.csv")];
  await watcher.setFiles(files);
  const burst = setInterval(() => void watcher.setFiles(files), 5);
  box.write({ "t.csv": "changed" });
  assert.deepEqual(await next().finally(() => clearInterval(burst)), files);
});
