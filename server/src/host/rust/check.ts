// Runs cargo, and takes what it says of generated files to their templates. The CLI and the server both come here.
import path from "node:path";
import {
  type AnalyzedTemplate,
  CONFIG_NAME,
  type Diagnostic,
  type Place,
  type Problem,
} from "../../../../shared/src/engine";
import { at, listed, type Span } from "../../../../shared/src/toolkit";
import { compilerDiagnostics, type CompilerMessage, type MappedOutput } from "../../service/compiler";
import { pace } from "../files/pace";
import { isInside, isRustPath, outputPathOf, templatePathsOf } from "../files/paths";
import { isRegularFile } from "../files/read";
import type { CargoFault, CargoOptions } from "./cargo";
import { type CompileOptions, compileOutputs } from "./compile-outputs";
import type { CargoDiagnostic, Coverage, Obstacle } from "./coverage";
import { identityOf } from "./metadata";
import { type Reach, reachesOf } from "./modules";
import { isDependency, manifestOf, workspaceRootOf } from "./packages";

export interface CheckOptions extends CargoOptions, Pick<CompileOptions, "searched"> {
  /** The analysis of what is saved, if the output is what that gives. */
  freshTemplate(file: string): Promise<AnalyzedTemplate | undefined>;
}

export interface Findings {
  template: AnalyzedTemplate;
  diagnostics: Diagnostic[];
}

export interface TemplatesCheck {
  /** For the templates that have any, asked about or not. */
  findings: Map<string, Findings>;
  /** The errors that are in no fresh output. */
  elsewhere: CargoDiagnostic[];
  /** The warnings that are in no fresh output. */
  warnings: CargoDiagnostic[];
  /** The templates asked about from whose outputs an error or a fault has kept cargo. */
  unchecked: string[];
  faults: CargoFault[];
}

export interface WorkspaceCheck extends Omit<TemplatesCheck, "faults"> {
  fault?: CargoFault;
}

/** As if the user stood at `root`, the Cargo workspace of `templates`. Throws only when `signal` is aborted. */
export async function checkWorkspace(
  root: string,
  templates: readonly string[],
  options: CheckOptions,
): Promise<WorkspaceCheck> {
  const { faults, ...check } = await checkTemplates(templates, { ...options, folder: root });
  return { ...check, fault: faults[0] };
}

/** `templates` may lie in any number of workspaces, or in none. Throws only when `signal` is aborted. */
export async function checkTemplates(
  asked: readonly string[],
  options: CheckOptions & CompileOptions,
): Promise<TemplatesCheck> {
  const templates = asked.filter((file) => !isDependency(file));
  const outputs = templates.map(outputPathOf);
  /** A library is compiled for its tests too, and says everything twice. */
  const messages = new Map<string, CargoDiagnostic>();
  const faults = new Map<string, CargoFault>();
  /** By file. Each is made while cargo is still at work. */
  const maps = new Map<string, Promise<MappedOutput | undefined>>();
  const coverage = await compileOutputs(outputs, options, {
    spell: spellerFor(outputs),
    onFault: (fault) => faults.set(fault.details ?? fault.summary, fault),
    onMessage: (message) => {
      // Two workspaces may give one name to different files.
      messages.set(`${message.marks[0]?.file} ${message.rendered}`, message);
      for (const mark of message.marks) {
        if (mark.role !== "primary" || maps.has(mark.file)) continue;
        maps.set(mark.file, mappedOutput(mark, options));
        // It is awaited below, unless the run is aborted.
        maps.get(mark.file)!.catch(() => {});
      }
    },
  });

  const findings = new Map<string, Findings>();
  let unmapped = [...messages.values()];
  for (const output of await Promise.all(maps.values())) {
    if (!output) continue;
    const { file, template } = output;
    const isHere = ({ marks }: CompilerMessage): boolean =>
      marks.some((mark) => mark.role === "primary" && mark.file === file);
    findings.set(template.file, { template, diagnostics: compilerDiagnostics(output, unmapped.filter(isHere)) });
    unmapped = unmapped.filter((message) => !isHere(message));
  }
  const coverageOf = (file: string): Coverage => coverage.get(outputPathOf(file)) ?? { kind: "unreached" };
  const unused = templates.filter((file) => coverageOf(file).kind === "unreached" && !findings.has(file));
  for (const [index, reach] of reachesOf(unused.map(outputPathOf)).entries()) {
    const template = await options.freshTemplate(unused[index]!);
    if (template) findings.set(template.file, unusedFindings(template, reach));
  }
  for (const file of templates) {
    const gap = coverageOf(file);
    if (gap.kind !== "left-out" && gap.kind !== "untested") continue;
    const template = findings.get(file)?.template ?? (await options.freshTemplate(file));
    const known = findings.get(file)?.diagnostics ?? [];
    if (template) findings.set(file, { template, diagnostics: [...known, ...uncheckedDiagnostics(template, gap)] });
  }
  return {
    findings,
    elsewhere: unmapped.filter(({ severity }) => severity === "error"),
    warnings: unmapped.filter(({ severity }) => severity !== "error"),
    unchecked: templates.filter((file) => coverageOf(file).kind === "hindered" && !findings.has(file)),
    faults: [...faults.values()],
  };
}

function uncheckedDiagnostics(
  template: AnalyzedTemplate,
  gap: Extract<Coverage, { kind: "left-out" | "untested" }>,
): Diagnostic[] {
  const name = path.basename(outputPathOf(template.file));
  const { obstacle } = gap;
  const features = gap.kind === "left-out" ? gap.features.map((feature) => `\`${feature}\``) : [];
  const sentences = [
    gap.kind === "untested"
      ? `The tests in ${name} are not compiled.`
      : `${name} is not compiled with these features, packages and targets.`,
    features.length > 0 && `Its target requires ${listed(features, features.length)}.`,
    obstacle && `With tests, examples or benches, ${wordingOf(obstacle)}.`,
    gap.kind === "left-out" && `Choose others with \`cargo.args\` in ${CONFIG_NAME}.`,
  ];
  const related =
    obstacle && "marks" in obstacle
      ? obstacle.marks.slice(0, 1).map((mark) => ({ ...mark, message: obstacle.text, isContext: true }))
      : [];
  const message = sentences.filter(Boolean).join(" ");
  return template.diagnose([{ code: "output-unchecked", span: spanForOutput(template), message, related }]);
}

function wordingOf(obstacle: Obstacle): string {
  if ("summary" in obstacle) return obstacle.summary;
  const [mark] = obstacle.marks;
  return `cargo stops at an error${mark ? ` in ${path.basename(mark.file)}` : ""}: ${obstacle.text}`;
}

export function unusedFindings(template: AnalyzedTemplate, reach: Reach): Findings {
  const name = path.basename(outputPathOf(template.file));
  const declaration = reach.kind === "unreached" ? reach.declaration : undefined;
  const cause =
    reach.kind === "no-package" ? `${name} is in no Cargo package` : `No \`mod\` or \`include!\` reaches ${name}`;
  const advice = declaration
    ? ` Add \`${declaration.text.trim().replace(/\s+/g, " ")}\` to ${path.basename(declaration.file)}.`
    : "";
  const message = `${cause}, so cargo does not check it.${advice}`;
  const problem: Problem = { code: "output-unused", span: spanForOutput(template), message };
  return { template, diagnostics: template.diagnose([problem]) };
}

/** Where a template shows what concerns its output as a whole. */
export function spanForOutput({ calls }: AnalyzedTemplate): Span {
  return calls[0]?.name ?? at(0);
}

/** Nothing unless the file is a fresh output. */
export async function mappedOutput(
  { file, lines: { text } }: Place,
  { freshTemplate, signal }: Pick<CheckOptions, "freshTemplate" | "signal">,
): Promise<MappedOutput | undefined> {
  const source = isRustPath(file) ? templatePathsOf(file).find(isRegularFile) : undefined;
  const template = source && (await freshTemplate(source));
  return template ? { file, template, map: await pace(template.mapOutput(text), signal) } : undefined;
}

/** A project that is opened through a link keeps the names that it was opened by. */
function spellerFor(outputs: readonly string[]): (real: string) => string {
  const packages = outputs.map((output) => path.dirname(manifestOf(output) ?? output));
  const folders = new Set([
    ...packages,
    ...[...new Set(packages)].flatMap((folder) => workspaceRootOf(path.join(folder, "src")) ?? []),
  ]);
  const links = [...folders].map((folder) => ({ folder, target: identityOf(folder) }));
  const known = new Map(outputs.map((output) => [identityOf(output), output]));
  return (real) => {
    const link = links.find(({ target }) => isInside(target, real));
    return known.get(real) ?? (link ? path.join(link.folder, path.relative(link.target, real)) : real);
  };
}
