// Takes what the editor's rust-analyzer knows of an output to its template, as check.ts does for a run of our own.
import { Lines } from "../../../../shared/src/toolkit";
import { compilerDiagnostics } from "../../service/compiler";
import { type Relayed, relayedMessages } from "../../service/relayed";
import { outputPathOf } from "../files/paths";
import { readTextIfPossible } from "../files/read";
import { type CheckOptions, type Findings, mappedOutput, spanForOutput, unusedFindings } from "./check";
import { reachOf } from "./modules";

/** Of an output that has diagnostics, or that no module is known to declare. */
export interface Hearsay {
  template: string;
  diagnostics: readonly Relayed[];
  /** rust-analyzer is sure that no crate holds it. */
  isLeftOut?: boolean;
}

export async function findingsOf(
  { template: source, diagnostics, isLeftOut }: Hearsay,
  options: Pick<CheckOptions, "freshTemplate" | "signal">,
): Promise<Findings | undefined> {
  const file = outputPathOf(source);
  if (diagnostics.length > 0) {
    const messages = relayedMessages(file, diagnostics, savedLines());
    const output = messages[0] && (await mappedOutput(messages[0].marks[0]!, options));
    return output && { template: output.template, diagnostics: compilerDiagnostics(output, messages) };
  }
  const reach = reachOf(file);
  const template = reach.kind !== "reached" || isLeftOut ? await options.freshTemplate(source) : undefined;
  if (!template) return undefined;
  if (reach.kind !== "reached") return unusedFindings(template, reach);
  const message =
    "A `cfg` leaves the output out, so rust-analyzer does not check it. " +
    "To turn on a feature, add it to rust-analyzer.cargo.features.";
  const span = spanForOutput(template);
  return { template, diagnostics: template.diagnose([{ code: "output-unchecked", span, message }]) };
}

/** Reads each file once. */
function savedLines(): (file: string) => Lines | undefined {
  const read = new Map<string, Lines | undefined>();
  return (file) => {
    const text = read.has(file) ? undefined : readTextIfPossible(file);
    if (!read.has(file)) read.set(file, text === undefined ? undefined : new Lines(text));
    return read.get(file);
  };
}
