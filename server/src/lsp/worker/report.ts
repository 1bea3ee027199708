// What the worker sends back of a generation. It is plain data, so it keeps no table in the server's memory.
import path from "node:path";
import type { Diagnostic } from "../../../../shared/src/engine";
import { at, Lines } from "../../../../shared/src/toolkit";
import { hasSucceeded, type Outcome } from "../../host/generate/generate";

/** Diagnostics, with the saved text of the template in which they were found. */
export interface Findings {
  lines: Lines;
  diagnostics: readonly Diagnostic[];
  /** An error in a hand-written file that came with this output. */
  broken?: string;
}

export interface Report extends Findings, Pick<Outcome, "state" | "unformatted" | "note"> {
  /** A whole sentence. */
  message: string;
  /** The stamp of the output to which this report applies. */
  stamp: string;
  /** Why the output is not fresh. The other `diagnostics` are what rustfmt found in the expansion. */
  fault?: Diagnostic;
  /** The fault is an error of the template, which an open template shows by itself. */
  isTemplateError: boolean;
}

export function reportOf(outcome: Outcome, isCheck: boolean, stamp: string): Report {
  const { state, unformatted, note, diagnostics = [] } = outcome;
  const template = outcome.checked?.template;
  const message = describe(outcome);
  const isStale = isCheck && (state === "stale" || state === "protected");
  const problem = {
    code: isStale ? ("output-stale" as const) : ("generation-failed" as const),
    span: template?.error?.span ?? template?.calls[0]?.name ?? at(0),
    message,
  };
  const [fault] = template?.diagnose([problem]) ?? [{ ...problem, severity: "error" }];
  return {
    state,
    message,
    stamp,
    unformatted,
    note,
    lines: template?.lines ?? new Lines(""),
    diagnostics,
    fault: hasSucceeded(outcome) ? undefined : fault,
    isTemplateError: template?.error !== undefined,
  };
}

function describe({ output, message, state, unformatted, checked, diagnostics }: Outcome): string {
  const effect = state === "written" ? " without formatting" : ", and is not reformatted";
  const sentence = `${path.basename(output)} ${message}${unformatted ? `${effect}: ${unformatted.fault}` : ""}.`;
  const error = state === "errors" ? (checked?.template.error ?? diagnostics?.[0]) : undefined;
  if (!error) return sentence;
  const { line } = checked!.template.lines.positionAt(error.span.start);
  return `${sentence} Line ${line + 1}: ${error.message}`;
}
