// How the state of an output looks in the status bar and in Problems.
import path from "node:path";
import { at, type Lines } from "../../../../shared/src/toolkit";
import { outputPathOf } from "../../host/files/paths";
import { hasSucceeded } from "../../host/generate/generate";
import type { GenerationStatus } from "../../protocol/protocol";
import { diagnosticsOnCells, type PlacedDiagnostic } from "../../service/cell-diagnostics";
import { movedDiagnostics, moverTo } from "../../service/changes";
import type { Findings } from "../worker/report";
import { isAtLeast, type OutputState } from "./state";

export function isWriting({ running, queued }: OutputState): boolean {
  return isAtLeast(queued, "write") || (!running?.isCancelled && isAtLeast(running?.job, "write"));
}

/** Nothing before the first job has ended. */
export function statusOf(template: string, state: OutputState): Omit<GenerationStatus, "uri"> | undefined {
  const { report, gone, compiled, unsavedError } = state;
  if (isWriting(state)) return { state: "generating", message: `Generating from ${path.basename(template)}` };
  if (!report) {
    const deleted = path.basename(gone === "outputDeleted" ? outputPathOf(template) : template);
    return gone && { state: "unknown", message: gone === "unwatched" ? "" : `${deleted} was deleted.` };
  }
  const { message } = report;
  if (!hasSucceeded(report)) {
    const isStale = report.isCheck && (report.state === "stale" || report.state === "protected");
    return { state: isStale ? "stale" : "failed", message };
  }
  if (unsavedError !== undefined) return { state: "unknown", message, unsavedError };
  const ofRustc = compiled?.diagnostics.find(({ severity, source }) => severity === "error" && source === "rustc");
  return { state: "generated", message, compileError: (ofRustc ?? report.diagnostics[0])?.message ?? compiled?.broken };
}

/** They were found in what is saved. `editorText` gives a file's text where the editor may have another. */
export function problemsOf(
  template: string,
  { report, compiled }: OutputState,
  editorText: (file: string) => Lines | undefined,
): PlacedDiagnostic[] {
  const move = moverTo(editorText);
  const placed = ({ lines, diagnostics }: Findings): PlacedDiagnostic[] =>
    movedDiagnostics(
      diagnostics.map((diagnostic) => ({ file: template, lines, diagnostic })),
      move,
    );

  const problems: PlacedDiagnostic[] = [];
  if (report?.fault && !(report.isTemplateError && editorText(template))) {
    // An edit of its place may mend a finding, but leaves the output as stale as it was.
    const atStart = { file: template, lines: report.lines, diagnostic: { ...report.fault, span: at(0) } };
    problems.push(placed({ lines: report.lines, diagnostics: [report.fault] })[0] ?? atStart);
  }
  if (report) problems.push(...placed(report));
  for (const problem of compiled ? placed(compiled) : [])
    problems.push(problem, ...diagnosticsOnCells({ ...problem, diagnostics: [problem.diagnostic] }));
  return problems;
}
