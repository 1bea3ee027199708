// Runs the suite in code-server, and reports each of its tests as one of ours.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { needs } from "../support/prerequisites";
import { buildSuite } from "./build-suite";
import { runExtensionTests } from "./driver";
import type { Outcome } from "./suite";

test("the extension in code-server", { ...needs("browser"), timeout: 15 * 60_000 }, async (t) => {
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), "csv-template-")));
  t.after(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  const workspace = path.join(scratch, "workspace");
  const report = path.join(scratch, "report.json");
  mkdirSync(workspace);

  const options = { workspace, env: { EDITOR_SUITE_REPORT: report } };
  const { code, log } = await runExtensionTests(options, await buildSuite(), t.signal);

  const outcomes: Outcome[] = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : [];
  assert.ok(outcomes.length > 0, `The suite reported no tests.\n${log}`);
  for (const { title, failure } of outcomes) {
    await t.test(title, () => assert.ok(failure === undefined, failure));
  }
  if (outcomes.every(({ failure }) => failure === undefined)) assert.equal(code, 0, log);
});
