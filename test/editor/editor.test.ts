// Runs the suite in code-server, and reports each of its tests as one of ours.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { needs } from "../support/prerequisites";
import { buildSuite } from "./build-suite";
import { type EditorOptions, runExtensionTests } from "./driver";
import { besideRustAnalyzer } from "./neighbour/prepare";
import type { Outcome } from "./suite";

const timeout = 15 * 60_000;

test("the extension in code-server", { ...needs("browser"), timeout }, (t) =>
  runSuite(t, async (scratch) => {
    const workspace = path.join(scratch, "workspace");
    mkdirSync(workspace);
    return { workspace };
  }),
);

test("the extension beside rust-analyzer's", { ...needs("browser", "cargo", "rust-analyzer"), timeout }, (t) =>
  runSuite(t, async (scratch) => {
    const options = await besideRustAnalyzer(scratch);
    return { ...options, env: { ...options.env, EDITOR_SUITE_GREP: "^beside rust-analyzer:" } };
  }),
);

async function runSuite(t: TestContext, prepare: (scratch: string) => Promise<EditorOptions>): Promise<void> {
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), "csv-template-")));
  t.after(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  const report = path.join(scratch, "report.json");
  const options = await prepare(scratch);
  const env = { ...options.env, EDITOR_SUITE_REPORT: report };
  const { code, log } = await runExtensionTests({ ...options, env }, await buildSuite(), t.signal);

  const outcomes: Outcome[] = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : [];
  assert.ok(outcomes.length > 0, `The suite reported no tests.\n${log}`);
  for (const { title, failure } of outcomes) {
    await t.test(title, () => assert.ok(failure === undefined, failure));
  }
  if (outcomes.every(({ failure }) => failure === undefined)) assert.equal(code, 0, log);
}
