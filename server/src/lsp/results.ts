import path from "node:path";
import type { Diagnostic } from "../../../shared/src/engine";
import { at, Lines } from "../../../shared/src/toolkit";
import { hasSucceeded, type Outcome } from "../host/generate/generate";
import { type GenerationStatus, Method } from "../protocol/protocol";
import { moverTo } from "../service/changes";
import type { Publisher } from "./publisher";
import type { Workspace } from "./workspace";

/** All that is kept of an outcome. Its analysis would keep the tables in memory. */
interface Result extends Pick<GenerationStatus, "state" | "message"> {
  /** The saved text, to which the spans belong. */
  lines: Lines;
  /** Why the output is not fresh. */
  fault?: Diagnostic;
  /** The fault is an error of the template, which an open template shows by itself. */
  isShownWhenOpen: boolean;
  /** What was found in the expansion. */
  findings: readonly Diagnostic[];
}

/** What is known of each template's output, shown in the status and among the problems. */
export class Results {
  private readonly byTemplate = new Map<string, Result>();
  /** By template: why cargo rejects its output. */
  private readonly compileErrors = new Map<string, string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
  ) {
    publisher.onPublishing((template) => this.showProblems(template));
  }

  /** Those whose output is known not to be fresh. */
  troubled(): string[] {
    return this.templates().filter((template) => this.byTemplate.get(template)!.state !== "generated");
  }

  templates(): string[] {
    return [...this.byTemplate.keys()];
  }

  /** `isCheck`: nothing was to be written. */
  record(outcome: Outcome, isCheck: boolean): void {
    const { template, checked } = outcome;
    const isStale = isCheck && (outcome.state === "stale" || outcome.state === "protected");
    const state = hasSucceeded(outcome) ? "generated" : isStale ? "stale" : "failed";
    const lines = checked?.template.lines ?? new Lines("");
    const before = this.byTemplate.get(template);
    // A check runs no rustfmt, so it cannot clear what that found.
    const isFindingKept = isCheck && state === "generated" && before?.lines.text === lines.text;
    this.byTemplate.set(template, {
      state,
      message: describe(outcome),
      lines,
      fault: state === "generated" ? undefined : faultOf(outcome, isStale),
      isShownWhenOpen: checked?.template.error !== undefined,
      findings: outcome.diagnostics ?? (isFindingKept ? before.findings : []),
    });
    this.showStatus(template);
    this.showProblems(template);
  }

  forget(template: string, reason: string): void {
    this.compileErrors.delete(template);
    if (!this.byTemplate.delete(template)) return;
    this.notify(template, { state: "unknown", message: reason });
    this.showProblems(template);
  }

  setCompileError(template: string, message: string | undefined): void {
    if (this.compileErrors.get(template) === message) return;
    if (message === undefined) this.compileErrors.delete(template);
    else this.compileErrors.set(template, message);
    this.showStatus(template);
  }

  notify(template: string, status: Omit<GenerationStatus, "uri">): void {
    const { client, documents } = this.workspace;
    client.notify(Method.generationStatus, { uri: documents.uriOf(template), ...status });
  }

  private showStatus(template: string): void {
    const { state = "generated", message = "", findings = [] } = this.byTemplate.get(template) ?? {};
    const compileError = this.compileErrors.get(template) ?? findings[0]?.message;
    this.notify(template, { state, message, compileError: state === "generated" ? compileError : undefined });
  }

  private showProblems(template: string): void {
    const owner = `generation of ${template}`;
    const result = this.byTemplate.get(template);
    if (!result || (!result.fault && result.findings.length === 0)) return this.publisher.show(owner, []);
    const open = this.workspace.documents.get(template)?.content.getText();
    const lines = open === undefined ? result.lines : new Lines(open);
    const faults = result.fault && !(open !== undefined && result.isShownWhenOpen) ? [result.fault] : [];
    const moved = moverTo(() => lines);
    const shown = [...faults, ...result.findings].flatMap((diagnostic) => {
      // An edit may have mended a finding, but leaves the output as stale as it was.
      const span =
        moved({ file: template, lines: result.lines, span: diagnostic.span })?.span ??
        (diagnostic === result.fault && at(0));
      return span ? [{ file: template, lines, diagnostic: { ...diagnostic, span } }] : [];
    });
    this.publisher.show(owner, shown);
  }
}

export function describe({ output, message, state, unformatted, checked, diagnostics }: Outcome): string {
  const effect = state === "written" ? " without formatting" : ", and keeps its layout";
  const sentence = `${path.basename(output)} ${message}${unformatted ? `${effect}: ${unformatted.fault}` : ""}.`;
  const error = state === "errors" ? (checked?.template.error ?? diagnostics?.[0]) : undefined;
  if (!error) return sentence;
  const { line } = checked!.template.lines.positionAt(error.span.start);
  return `${sentence} Line ${line + 1}: ${error.message}`;
}

function faultOf(outcome: Outcome, isStale: boolean): Diagnostic | undefined {
  const template = outcome.checked?.template;
  const problem = {
    code: isStale ? ("output-stale" as const) : ("generation-failed" as const),
    span: template?.error?.span ?? template?.calls[0]?.name ?? at(0),
    message: describe(outcome),
  };
  return template ? template.diagnose([problem])[0] : { ...problem, severity: "error" };
}
