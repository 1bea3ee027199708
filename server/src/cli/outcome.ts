import type { Outcome } from "../host/generate/generate";
import { printDiagnostics, printDifferences } from "./excerpt";
import { clearStatus, displayPath, say, showStatus } from "./terminal";

const PROGRESS_MILLISECONDS = 250;
const ADVICE: Partial<Record<Outcome["state"], string>> = {
  stale: " Run `csv-template generate`.",
  protected: " Move what you need into the template or its table, then run `csv-template generate --force`.",
};

/** Tells the user how generations end. */
export class OutcomePrinter {
  private hasSaidMissing = false;

  print({
    template,
    output,
    state,
    message,
    note,
    mismatch,
    unformatted,
    checked,
    diagnostics: found = [],
  }: Outcome): void {
    const diagnostics = [...(checked?.template.diagnostics ?? []), ...found];
    if (checked && diagnostics.length > 0) {
      clearStatus();
      const { file, lines } = checked.template;
      printDiagnostics(process.stderr, { file, lines, diagnostics }, false);
    }
    const name = displayPath(output);
    const failure = `${name} ${message}.${ADVICE[state] ?? ""}`;
    if (state === "written") say(`Generated ${name}`);
    else if (mismatch?.differences.length) {
      clearStatus();
      printDifferences(failure, checked!.template, output, mismatch.differences);
    } else if (state !== "unchanged") say(failure, "error", template);
    if (note) say(`${name} ${note}.`, state === "written" ? "note" : "warning", template);

    if (unformatted?.isMissing && !this.hasSaidMissing)
      say(`${unformatted.fault}, so generated files keep their template's layout.`, "note");
    else if (unformatted && !unformatted.isMissing) {
      const effect = state === "written" ? "is written without formatting" : "keeps its layout";
      say(`${name} ${effect}: ${unformatted.fault}.`, "warning");
    }
    this.hasSaidMissing ||= unformatted?.isMissing === true;
  }
}

/** On a terminal, shows what is being worked on once that takes over a second. */
export async function withProgress<Result>(subject: string | (() => string), work: Promise<Result>): Promise<Result> {
  const start = performance.now();
  const timer = setInterval(() => {
    const seconds = Math.floor((performance.now() - start) / 1000);
    if (seconds > 0) showStatus(`Working on ${typeof subject === "string" ? subject : subject()}… ${seconds} s`);
  }, PROGRESS_MILLISECONDS);
  return work.finally(() => {
    clearInterval(timer);
    clearStatus();
  });
}
