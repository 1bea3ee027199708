// `check --cargo`
import path from "node:path";
import type { AnalyzedTemplate, Diagnostic, Report } from "../../../shared/src/engine";
import { capitalized } from "../../../shared/src/toolkit";
import { outputPathOf, templatePathsOf } from "../host/files/paths";
import type { Project } from "../host/files/project";
import { generate, type Outcome } from "../host/generate/generate";
import type { CargoFault, CargoOptions } from "../host/rust/cargo";
import { checkWorkspace, type Findings, spanForOutput, unusedFindings } from "../host/rust/check";
import { workspaceRootOf } from "../host/rust/packages";
import { MANIFEST } from "../host/tools/manifest";
import type { CompilerMessage } from "../service/compiler";
import { NO_RUSTC_CODE, withoutEchoes } from "../service/echoes";
import { withProgress } from "./outcome";
import { displayPath, say } from "./terminal";

/** An error that is in no template, with the words in which cargo gave it. */
export interface PassedOn {
  report: Report;
  text: string;
}

export interface CargoResult {
  /** In the order given, then the others whose outputs have diagnostics. Each with its own diagnostics too. */
  templates: Findings[];
  passedOn: PassedOn[];
}

export async function checkWithCargo(
  project: Project,
  templates: readonly AnalyzedTemplate[],
  options: CargoOptions,
): Promise<CargoResult> {
  const outcomes = new Map<string, Outcome>();
  const freshTemplate = async (file: string): Promise<AnalyzedTemplate | undefined> => {
    if (!outcomes.has(file)) outcomes.set(file, await generate(project, file, { check: true }));
    const { state, checked } = outcomes.get(file)!;
    return state === "unchanged" ? checked?.template : undefined;
  };
  const results = new Map(
    templates.map((template) => [template.file, { template, diagnostics: [...template.diagnostics] }]),
  );
  const add = ({ template, diagnostics }: Findings): void => {
    const known = results.get(template.file) ?? { template, diagnostics: [] };
    results.set(template.file, { ...known, diagnostics: merged(template, [...known.diagnostics, ...diagnostics]) });
  };

  const passedOn: PassedOn[] = [];
  const byRoot = new Map<string, string[]>();
  /** Their errors would be those of a template that is no more. */
  const outdated = new Set<string>();
  for (const template of templates.filter(({ dialect }) => dialect === "standalone")) {
    const root = workspaceRootOf(template.file);
    if (template.error || !(await freshTemplate(template.file))) {
      if (!template.error) add({ template, diagnostics: staleness(template, outcomes.get(template.file)!) });
      outdated.add(template.file);
    } else if (!root) add(unusedFindings(template, { kind: "no-package" }));
    else byRoot.set(root, [...(byRoot.get(root) ?? []), template.file]);
  }

  for (const [root, files] of byRoot) {
    const checking = checkWorkspace(root, files, { ...options, freshTemplate });
    const { findings, elsewhere, unchecked, fault } = await withProgress(`cargo ${options.tool}`, checking);
    findings.forEach(add);
    const manifest = path.join(root, MANIFEST);
    for (const message of elsewhere) {
      const isOutdated = message.marks[0] && templatePathsOf(message.marks[0].file).some((file) => outdated.has(file));
      // With its severity lowered, `output-stale` alone would not fail the check.
      if (!isOutdated || !hasErrors(results.values())) passedOn.push(ofMessage(manifest, message));
    }
    if (fault) passedOn.push(ofFault(manifest, fault));
    else if (elsewhere.length === 0 && !hasErrors(findings.values())) {
      for (const file of unchecked)
        say(`${displayPath(outputPathOf(file))} is not compiled with these features, packages and targets.`, "note");
    }
  }
  return { templates: [...results.values()], passedOn };
}

function hasErrors(findings: Iterable<Findings>): boolean {
  return [...findings].some(({ diagnostics }) => diagnostics.some(({ severity }) => severity === "error"));
}

function merged({ lines }: AnalyzedTemplate, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return withoutEchoes(diagnostics.map((diagnostic) => ({ ...diagnostic, range: lines.rangeOf(diagnostic.span) })));
}

function staleness(template: AnalyzedTemplate, { output, state, message }: Outcome): Diagnostic[] {
  const advice = state === "stale" ? " Run `csv-template generate`." : "";
  const sentence = `${path.basename(output)} ${message}, so cargo cannot check this template.${advice}`;
  return template.diagnose([{ code: "output-stale", span: spanForOutput(template), message: sentence }]);
}

function ofMessage(manifest: string, { code, text, marks: [mark], rendered }: CompilerMessage): PassedOn {
  const report = { ...atStartOf(manifest), code, message: text };
  if (!mark) return { report, text: rendered };
  const { start, end } = mark.lines.rangeOf(mark.span);
  const place = {
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
  return { report: { ...report, file: displayPath(mark.file), ...place }, text: rendered };
}

function ofFault(manifest: string, { summary, details, isMissing }: CargoFault): PassedOn {
  const message = `${capitalized(summary)}.${isMissing ? " Install Rust, or leave out --cargo." : ""}`;
  return { report: { ...atStartOf(manifest), message: details || message }, text: details || `error: ${message}\n` };
}

function atStartOf(manifest: string): Report {
  const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  const kind = { severity: "error", code: NO_RUSTC_CODE, source: "rustc" } as const;
  return { file: displayPath(manifest), ...start, ...kind, message: "", related: [] };
}
