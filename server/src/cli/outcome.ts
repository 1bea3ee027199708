import type { Outcome } from "../host/generate/generate";
import { printDiagnostics, printDifferences } from "./excerpt";
import { asArgument, clearStatus, displayPath, say, showStatus } from "./terminal";

const PROGRESS_MILLISECONDS = 250;

/** Tells the user how generations end. */
export class OutcomePrinter {
  private hasSaidMissing = false;

  print(outcome: Outcome): void {
    const { template, output, state, message, note, mismatch, unformatted, checked, diagnostics: found = [] } = outcome;
    const diagnostics = [...(checked?.template.diagnostics ?? []), ...found];
    if (checked && diagnostics.length > 0) {
      clearStatus();
      const { file, lines } = checked.template;
      printDiagnostics(process.stderr, { file, lines, diagnostics }, false);
    }
    const name = displayPath(output);
    const failure = `${name} ${message}.${adviceOn(outcome)}`;
    if (state === "written") say(`Generated ${name}`);
    else if (mismatch?.differences.length) {
      clearStatus();
      printDifferences(failure, checked!.template, output, mismatch.differences);
    } else if (state !== "unchanged") say(failure, "error", template);
    if (note) say(`${name} ${note}.`, state === "written" ? "note" : "warning", template);

    if (unformatted?.isMissing && !this.hasSaidMissing)
      say(`${unformatted.fault}, so generated files are not formatted.`, "note");
    else if (unformatted && !unformatted.isMissing) {
      const effect = state === "written" ? "is written without formatting" : "is not reformatted";
      say(`${name} ${effect}: ${unformatted.fault}.`, "warning");
    }
    this.hasSaidMissing ||= unformatted?.isMissing === true;
  }
}

/** The way out of a failure, as sentences that follow its message. */
export function adviceOn({ template, state, obstacle }: Outcome): string {
  if (state === "stale") return " Run `csv-template generate`.";
  if (state !== "protected") return "";
  // Without the template's name, the command would overwrite every other protected file too.
  const force = `run \`csv-template generate --force ${asArgument(template)}\``;
  if (obstacle === "foreign") return ` Rename the file or the template. To overwrite the file, ${force}.`;
  if (obstacle === "newer") return ` Upgrade csv-template. To overwrite the file, ${force}.`;
  return ` Move any edit into the template or its table, then ${force}.`;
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
