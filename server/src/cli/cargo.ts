// `check --cargo`
import path from "node:path";
import type { AnalyzedTemplate, Diagnostic, Report } from "../../../shared/src/engine";
import { capitalized, counted } from "../../../shared/src/toolkit";
import { canonical, templatePathsOf } from "../host/files/paths";
import type { Project } from "../host/files/project";
import { generate, type Outcome } from "../host/generate/generate";
import type { CargoFault } from "../host/rust/cargo";
import { checkTemplates, type Findings, spanForOutput } from "../host/rust/check";
import type { CompileOptions } from "../host/rust/compile-outputs";
import type { CargoDiagnostic } from "../host/rust/coverage";
import { isDependency } from "../host/rust/packages";
import { MANIFEST } from "../host/tools/manifest";
import type { CompilerMessage } from "../service/compiler";
import { NO_RUSTC_CODE, withoutEchoes } from "../service/echoes";
import { adviceOn, withProgress } from "./outcome";
import { displayPath, say } from "./terminal";

/** A message that is in no template, with the words in which cargo gave it. */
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
  options: Omit<CompileOptions, "folder">,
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

  const fresh: string[] = [];
  /** Their errors would be those of a template that is no more. */
  const outdated = new Set<string>();
  for (const template of templates.filter(({ dialect }) => dialect === "standalone")) {
    if (isDependency(template.file))
      say(`${displayPath(template.file)} belongs to a dependency, so cargo is not run for it.`, "note");
    else if (!template.error && (await freshTemplate(template.file))) fresh.push(template.file);
    else {
      if (!template.error) add({ template, diagnostics: staleness(template, outcomes.get(template.file)!) });
      outdated.add(template.file);
    }
  }

  const folder = canonical(".");
  const checking = checkTemplates(fresh, { ...options, folder, freshTemplate });
  const { findings, elsewhere, warnings, faults } = await withProgress(`cargo ${options.tool}`, checking);
  findings.forEach(add);
  const isOutdated = ({ marks: [mark] }: CompilerMessage): boolean =>
    mark !== undefined && templatePathsOf(mark.file).some((file) => outdated.has(file));
  // With its severity lowered, `output-stale` alone would not fail the check.
  const errors = elsewhere.filter((message) => !isOutdated(message) || !hasErrors(results.values()));
  const lost = warnings.filter(({ isLost }) => isLost);
  const others = warnings.length - lost.length;
  if (others > 0)
    say(`cargo also gave ${counted(others, "warning")} on other code. \`cargo ${options.tool}\` shows them.`, "note");
  const passedOn = [...[...errors, ...lost].map(ofMessage), ...faults.map(ofFault)];
  return { templates: [...results.values()], passedOn };
}

function hasErrors(findings: Iterable<Findings>): boolean {
  return [...findings].some(({ diagnostics }) => diagnostics.some(({ severity }) => severity === "error"));
}

function merged({ lines }: AnalyzedTemplate, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return withoutEchoes(diagnostics.map((diagnostic) => ({ ...diagnostic, range: lines.rangeOf(diagnostic.span) })));
}

function staleness(template: AnalyzedTemplate, outcome: Outcome): Diagnostic[] {
  const { output, message } = outcome;
  const sentence = `${path.basename(output)} ${message}, so cargo cannot check this template.${adviceOn(outcome)}`;
  return template.diagnose([{ code: "output-stale", span: spanForOutput(template), message: sentence }]);
}

function ofMessage({ code, severity, text, manifest, marks: [mark], rendered }: CargoDiagnostic): PassedOn {
  const report = { ...atStartOf(manifest), severity, code, message: text };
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

function ofFault({ summary, details, isMissing, folder }: CargoFault): PassedOn {
  const manifest = path.join(folder, MANIFEST);
  const message = `${capitalized(summary)}.${isMissing ? " Install Rust, or leave out --cargo." : ""}`;
  return { report: { ...atStartOf(manifest), message: details || message }, text: details || `error: ${message}\n` };
}

function atStartOf(manifest: string): Report {
  const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  const kind = { severity: "error", code: NO_RUSTC_CODE, source: "rustc" } as const;
  return { file: displayPath(manifest), ...start, ...kind, message: "", related: [] };
}
