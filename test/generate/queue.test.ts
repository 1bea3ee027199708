import assert from "node:assert/strict";
import { test } from "node:test";
import { Project } from "../../server/src/host/files/project";
import { GenerationQueue } from "../../server/src/host/generate/queue";
import { sandbox, TABLE } from "../support/cli";

test("the newest request for a template answers them all", async (t) => {
  const box = sandbox(t);
  const reported: string[] = [];
  const queue = new GenerationQueue(new Project(), ({ state }) => reported.push(state));
  const first = queue.request(box.path("a.csvt"));
  box.write({ "t.csv": `${TABLE}Venus,0\n` });
  const second = queue.request(box.path("a.csvt"));
  assert.equal(await first, await second);
  assert.deepEqual(reported, ["written"]);
  assert.match(box.read("a.rs"), /VENUS/);
});

test("an output with unsaved edits is not written, even with force", async (t) => {
  const box = sandbox(t);
  box.write({ "a.rs": "// mine" });
  const queue = new GenerationQueue(new Project(), () => {});
  const { message } = await queue.request(box.path("a.csvt"), { force: true, hasUnsavedEdits: () => true });
  assert.match(message, /unsaved edits/);
  assert.equal(box.read("a.rs"), "// mine");
});

test("a run that is replaced as it writes is still told as written", async (t) => {
  const box = sandbox(t);
  const reported: string[] = [];
  const queue = new GenerationQueue(new Project(), ({ state }) => reported.push(state));
  let asked = 0;
  // The second question is the last thing before the file is replaced.
  const hasUnsavedEdits = () => (++asked === 2 && void queue.request(box.path("a.csvt"))) ?? false;
  await queue.request(box.path("a.csvt"), { hasUnsavedEdits });
  assert.deepEqual([asked, reported], [2, ["written"]]);
});
