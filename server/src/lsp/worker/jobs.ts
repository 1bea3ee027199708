// The work that needs only what is saved. It runs in the worker, on the same code as the CLI.
import path from "node:path";
import type { AnalyzedTemplate, Diagnostic } from "../../../../shared/src/engine";
import { outputPathOf } from "../../host/files/paths";
import type { Project } from "../../host/files/project";
import { stampOf } from "../../host/files/read";
import { type Conversion, planConversion } from "../../host/generate/convert";
import { generate, proposedOutput } from "../../host/generate/generate";
import { type MovePlan, type MoveRequest, planMove } from "../../host/generate/move-edit";
import { GenerationQueue } from "../../host/generate/queue";
import type { CargoOptions } from "../../host/rust/cargo";
import {
  checkWorkspace,
  type Findings as TemplateFindings,
  spanForOutput,
  type WorkspaceCheck,
} from "../../host/rust/check";
import { findingsOf, type Hearsay } from "../../host/rust/hearsay";
import type { PlacedDiagnostic } from "../../service/cell-diagnostics";
import { placedAsItIs } from "../../service/compiler";
import { NO_RUSTC_CODE } from "../../service/echoes";
import { type Findings, type Report, reportOf } from "./report";

export interface CargoReport {
  findings: [template: string, findings: Findings][];
  /** Why there is no cargo to run. */
  missing?: string;
  /** The errors in hand-written files, each with rustc's first line. */
  elsewhere: (PlacedDiagnostic & { text: string })[];
}

export class Jobs {
  /** Checks have a queue of their own, so that a save never waits for those of a whole workspace. */
  private readonly checks: GenerationQueue;
  private readonly writes: GenerationQueue;

  constructor(
    private readonly project: Project,
    private readonly hasUnsavedEdits: (file: string) => Promise<boolean>,
  ) {
    this.checks = new GenerationQueue(project);
    this.writes = new GenerationQueue(project);
  }

  async generate(job: { template: string; check: boolean; force: boolean }, signal: AbortSignal): Promise<Report> {
    const { template, check, force } = job;
    const output = outputPathOf(template);
    const before = stampOf(output);
    const queue = check ? this.checks : this.writes;
    const outcome = await queue.request(template, { check, force, signal, hasUnsavedEdits: this.hasUnsavedEdits });
    return reportOf(outcome, check, outcome.state === "written" ? stampOf(output) : before);
  }

  proposeOutput(template: string): Promise<string | undefined> {
    return proposedOutput(this.project, template);
  }

  planMove(request: MoveRequest, signal: AbortSignal): Promise<MovePlan> {
    return planMove(this.project, request, signal);
  }

  planConversion(file: string): Promise<Conversion> {
    return planConversion(this.project, file);
  }

  async runCargo(
    job: { root: string; templates: string[]; searched: string[] } & CargoOptions,
    signal: AbortSignal,
  ): Promise<CargoReport> {
    const freshTemplate = (template: string): Promise<AnalyzedTemplate | undefined> => this.fresh(template, signal);
    const result = await checkWorkspace(job.root, job.templates, { ...job, signal, freshTemplate });
    const found = [...result.findings.values()];
    const isHindered = result.elsewhere.length > 0 || (result.fault && !result.fault.isMissing);
    for (const file of isHindered ? result.unchecked : []) {
      const template = await freshTemplate(file);
      if (template) found.push({ template, diagnostics: [hindranceOf(template, result)] });
    }
    return {
      findings: found.map(plainOf),
      missing: result.fault?.isMissing ? result.fault.summary : undefined,
      elsewhere: result.elsewhere.flatMap((message) => {
        const placed = placedAsItIs(message);
        return placed ? [{ ...placed, text: message.text }] : [];
      }),
    };
  }

  async readHearsay(outputs: Hearsay[], signal: AbortSignal): Promise<CargoReport["findings"]> {
    const freshTemplate = (template: string): Promise<AnalyzedTemplate | undefined> => this.fresh(template, signal);
    const found: TemplateFindings[] = [];
    for (const output of outputs) {
      const findings = await findingsOf(output, { freshTemplate, signal });
      if (findings) found.push(findings);
    }
    return found.map(plainOf);
  }

  /** The analysis of what is saved, if the output is what that gives. */
  private async fresh(template: string, signal: AbortSignal): Promise<AnalyzedTemplate | undefined> {
    const { state, checked } = await generate(this.project, template, { check: true, signal });
    return state === "unchanged" ? checked?.template : undefined;
  }
}

function plainOf({ template, diagnostics }: TemplateFindings): [string, Findings] {
  return [template.file, { lines: template.lines, diagnostics }];
}

/** Silence on the template would look like a pass. */
function hindranceOf(template: AnalyzedTemplate, { elsewhere: [error], fault }: WorkspaceCheck): Diagnostic {
  const mark = error?.marks[0];
  const cause = error
    ? `cargo stops at an error${mark ? ` in ${path.basename(mark.file)}` : ""}: ${error.text}`
    : fault!.summary;
  return {
    source: "rustc",
    code: error?.code ?? NO_RUSTC_CODE,
    severity: "info",
    span: spanForOutput(template),
    message: `${path.basename(outputPathOf(template.file))} may have errors that are not shown, since ${cause}.`,
    related: mark && [{ ...mark, message: error.text, isContext: true }],
  };
}
