import type { Outcome } from "../host/generate/generate";
import { printDiagnostics } from "./excerpt";
import { displayPath, say } from "./terminal";

const SLOW_MILLISECONDS = 2000;

/** Tells the user how generations end. */
export class OutcomePrinter {
  private hasSaidMissing = false;

  print({ output, state, message, unformatted, checked }: Outcome): void {
    if (checked) printDiagnostics(process.stderr, checked.template, false);
    const name = displayPath(output);
    if (state === "written") say(`Generated ${name}`);
    else if (state === "stale") say(`${name} ${message}. Run \`csv-template generate\`.`, "error");
    else if (state === "protected")
      say(`${name} ${message}. Move what you need into the template, then generate with --force.`, "error");
    else if (state !== "unchanged") say(`${name} ${message}.`, "error");

    if (unformatted?.isMissing && !this.hasSaidMissing)
      say(`${unformatted.fault}, so generated files keep their template's layout.`, "note");
    else if (unformatted && !unformatted.isMissing)
      say(`${name} is written without formatting: ${unformatted.fault}.`, "warning");
    this.hasSaidMissing ||= unformatted?.isMissing === true;
  }
}

export async function withProgress<Result>(subject: string, work: Promise<Result>): Promise<Result> {
  const timer = setTimeout(() => say(`Still working on ${subject}…`), SLOW_MILLISECONDS);
  return work.finally(() => clearTimeout(timer));
}
