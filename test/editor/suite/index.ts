// The entry point that VS Code calls in its extension host. Each `*.suite.ts` beside it is a topic.
// EDITOR_SUITE_GREP=preview runs only the tests whose title matches.
import { readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import Mocha from "mocha";
import { closeEditors } from "./helpers";

export interface Outcome {
  title: string;
  failure?: string;
}

/** This topic needs an editor in which no template has been opened yet. */
const first = "activation.suite.js";

export async function run(): Promise<void> {
  const mocha = new Mocha({
    ui: "tdd",
    timeout: 180_000,
    grep: process.env.EDITOR_SUITE_GREP,
    rootHooks: { afterEach: closeEditors },
  });
  const topics = readdirSync(__dirname).filter((file) => file.endsWith(".suite.js"));
  for (const topic of new Set([first, ...topics.sort()])) mocha.addFile(path.join(__dirname, topic));

  const outcomes: Outcome[] = [];
  const failures = await new Promise<number>((resolve) => {
    mocha
      .run(resolve)
      .on("pass", (test) => outcomes.push({ title: test.fullTitle() }))
      .on("fail", (test, error: Error) => outcomes.push({ title: test.fullTitle(), failure: error.stack ?? "failed" }));
  });
  if (process.env.EDITOR_SUITE_REPORT) writeFileSync(process.env.EDITOR_SUITE_REPORT, JSON.stringify(outcomes));
  if (outcomes.length === 0) throw new Error("No test ran.");
  if (failures > 0) throw new Error(`${failures} of ${outcomes.length} tests failed.`);
}
