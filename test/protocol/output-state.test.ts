// The function that changes an output's state, without a server or a clock.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { isAtLeast, MISSING_STAMP, update } from "../../server/src/lsp/outputs/state";
import { problemsOf, statusOf } from "../../server/src/lsp/outputs/views";
import { reportOf } from "../../server/src/lsp/worker/report";

const TEMPLATE = "/a.csvt";
const SAVED = { kind: "sourcesSaved", mayWrite: true };

const report = (state, stamp = "1", isCheck = false) =>
  reportOf({ template: TEMPLATE, output: "/a.rs", state, message: state }, isCheck, stamp);
const finished = (state, stamp?, isCheck?) => ({ kind: "finished", report: report(state, stamp, isCheck) });

/** The status after all `events`, and the effects of the last. */
function after(...events) {
  const { state, effects } = events.reduce((last, event) => update(last.state, event), { state: {} });
  return { status: statusOf(TEMPLATE, state), effects: effects.map(({ kind, job }) => job ?? kind) };
}

test("a save starts a write, and its end starts cargo", () => {
  assert.deepEqual(after(SAVED).effects, ["writeAfterSave"]);
  assert.equal(after(SAVED).status.state, "generating");
  assert.deepEqual(after(SAVED, finished("written")).effects, ["compile", "tell"]);
  assert.equal(after(SAVED, finished("written")).status.state, "generated");
});

test("saves during a job cancel it once, and become one more job", () => {
  assert.deepEqual(after(SAVED, SAVED).effects, ["cancel"]);
  assert.deepEqual(after(SAVED, SAVED, SAVED).effects, []);
  assert.deepEqual(after(SAVED, SAVED, SAVED, finished("failed")).effects, ["writeAfterSave"]);
});

test("our own write is no news, but another program's is", () => {
  const changed = (stamp) => ({ kind: "outputChanged", stamp, mayWrite: true });
  assert.deepEqual(after(SAVED, changed("1"), finished("written", "1")).effects, ["compile", "tell"]);
  assert.equal(after(SAVED, changed("2"), finished("written", "1")).effects.at(-1), "checkAndUpdate");
});

test("the question about a conflict ends with the conflict, and a late consent overwrites nothing", () => {
  const conflict = [SAVED, finished("protected")];
  assert.deepEqual(after(...conflict, { kind: "consented" }).effects, ["overwrite"]);
  for (const ending of [
    [SAVED, finished("unchanged")],
    [{ kind: "outputChanged", stamp: MISSING_STAMP, mayWrite: false }],
    [{ kind: "removed", loss: "templateDeleted" }],
  ]) {
    assert.equal(after(...conflict, ...ending).effects[0], "withdrawQuestion");
    assert.deepEqual(after(...conflict, ...ending, { kind: "consented" }).effects, []);
  }
});

test("an unsaved error takes the place of `generated`", () => {
  const broken = [SAVED, finished("written"), { kind: "analyzed", unsavedError: "No column" }];
  assert.deepEqual(after(...broken).status, { state: "unknown", message: "a.rs written.", unsavedError: "No column" });
  assert.equal(after(...broken, { kind: "analyzed" }).status.state, "generated");
});

/** A disk and a worker in miniature. Notices arrive late, and a job reads, writes and reports in separate steps. */
class World {
  state = {};
  clock = 0;
  source? = 0;
  output?: { of: number; isEdited?: boolean; stamp: string };
  notices: (() => object)[] = [() => ({ kind: "suspected", mayWrite: this.mayWrite })];
  job?: { name; isCancelled?: boolean; read?: { source; stamp }; report? };
  hasLostEdit = false;

  constructor(readonly mayWrite: boolean) {}

  readonly steps = {
    save: () => this.setSource(++this.clock),
    moveTemplateAway: () => this.setSource(undefined),
    editOutput: () => this.setOutput({ of: -1, isEdited: true }),
    checkOutOldOutput: () => this.setOutput({ of: -1 }),
    deleteOutput: () => this.setOutput(undefined),
    notice: () => this.notices.length > 0 && this.dispatch(this.notices.shift()!()),
    work: () => this.job && this.advance(this.job),
    fail: () => this.job && this.finish(report("failed", "")),
  };

  get stamp() {
    return this.output?.stamp ?? MISSING_STAMP;
  }

  private setSource(source) {
    this.source = source;
    const { mayWrite } = this;
    this.notices.push(() =>
      this.source === undefined ? { kind: "removed", loss: "templateDeleted" } : { kind: "sourcesSaved", mayWrite },
    );
  }

  private setOutput(output) {
    this.output = output && { ...output, stamp: String(++this.clock) };
    this.notices.push(() => ({ kind: "outputChanged", stamp: this.stamp, mayWrite: this.mayWrite }));
  }

  private advance(job) {
    if (job.report) return this.finish(job.report);
    if (!job.read) return (job.read = { source: this.source, stamp: this.stamp });
    const isCheck = !isAtLeast(job.name, "write");
    let state = isCheck ? "stale" : "written";
    if (job.isCancelled || job.read.source === undefined) state = "failed";
    else if (this.output?.isEdited && job.name !== "overwrite") state = "protected";
    else if (this.output?.of === job.read.source) state = "unchanged";
    if (state === "written") {
      this.hasLostEdit ||= this.output?.isEdited === true;
      this.setOutput({ of: job.read.source });
    }
    job.report = report(state, state === "written" ? this.stamp : job.read.stamp, isCheck);
  }

  private finish(report) {
    this.job = undefined;
    this.dispatch({ kind: "finished", report });
  }

  private dispatch(event) {
    const { state, effects } = update(this.state, event);
    this.state = state;
    for (const effect of effects) {
      if (effect.kind === "cancel") this.job.isCancelled = true;
      if (effect.kind !== "start") continue;
      assert.equal(this.job, undefined, "one job at a time");
      assert.ok(this.mayWrite || !isAtLeast(effect.job, "write"), "nothing is written without leave");
      this.job = { name: effect.job };
    }
  }
}

test("after any order of events, the output is fresh or shown not to be", () => {
  const steps = fc.array(fc.constantFrom(...Object.keys(new World(true).steps), "work", "work", "notice"), {
    maxLength: 40,
    size: "max",
  });
  const property = fc.property(fc.boolean(), steps, (mayWrite, names) => {
    const world = new World(mayWrite);
    for (const name of names) world.steps[name]();
    for (let turn = 0; world.job || world.notices.length > 0; turn++) {
      assert.ok(turn < 200, "all becomes quiet");
      world.steps.notice();
      world.steps.work();
    }
    assert.ok(!world.hasLostEdit);
    if (world.source === undefined) return;
    const isFresh = world.output?.of === world.source;
    const status = statusOf(TEMPLATE, world.state).state;
    const problems = problemsOf(TEMPLATE, world.state, () => undefined);
    if (!isFresh) assert.ok(["stale", "failed"].includes(status) && problems.length > 0, status);
    if (!names.includes("fail")) assert.equal(status === "generated", isFresh);
  });
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});
