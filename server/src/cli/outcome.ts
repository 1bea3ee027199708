import type { Outcome } from "../host/generate/generate";
import { printDiagnostics } from "./excerpt";
import { clearStatus, displayPath, say, showStatus } from "./terminal";

const PROGRESS_MILLISECONDS = 250;

/** Tells the user how generations end. */
export class OutcomePrinter {
  private hasSaidMissing = false;

  print({ output, state, message, note, unformatted, checked, diagnostics: found = [] }: Outcome): void {
    const diagnostics = [...(checked?.template.diagnostics ?? []), ...found];
    if (checked && diagnostics.length > 0) {
      clearStatus();
      const { file, lines } = checked.template;
      printDiagnostics(process.stderr, { file, lines, diagnostics }, false);
    }
    const name = displayPath(output);
    if (state === "written") say(`Generated ${name}`);
    else if (state === "stale") say(`${name} ${message}. Run \`csv-template generate\`.`, "error");
    else if (state === "protected")
      say(`${name} ${message}. Move what you need into the template, then generate with --force.`, "error");
    else if (state !== "unchanged") say(`${name} ${message}.`, "error");
    if (note) say(`${name} ${note}.`, state === "written" ? "note" : "warning");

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
