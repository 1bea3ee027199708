// Runs cargo, and takes what it says of generated files to their templates. The CLI and the server both come here.
import path from "node:path";
import type { AnalyzedTemplate, Diagnostic, Place, Problem } from "../../../../shared/src/engine";
import { at, type Span } from "../../../../shared/src/toolkit";
import { compilerDiagnostics, type CompilerMessage, type MappedOutput } from "../../service/compiler";
import { pace } from "../files/pace";
import { canonical, isInside, isRustPath, outputPathOf, realPath, templatePathsOf } from "../files/paths";
import { isRegularFile } from "../files/read";
import { type CargoFault, type CargoOptions, runCargo } from "./cargo";
import { MessageReader } from "./messages";
import { type Reach, reachesOf } from "./modules";
import { manifestOf } from "./packages";

export interface CheckOptions extends CargoOptions {
  /** The analysis of what is saved, if the output is what that gives. */
  freshTemplate(file: string): Promise<AnalyzedTemplate | undefined>;
}

export interface Findings {
  template: AnalyzedTemplate;
  diagnostics: Diagnostic[];
}

export interface WorkspaceCheck {
  /** For the templates that have any, asked about or not. */
  findings: Map<string, Findings>;
  /** The errors that are in no fresh output. */
  elsewhere: CompilerMessage[];
  /** The templates asked about whose outputs are reached, but of which this run has shown nothing. */
  unchecked: string[];
  fault?: CargoFault;
}

/** `templates` have their outputs in the Cargo workspace at `root`. Throws only when `signal` is aborted. */
export async function checkWorkspace(
  root: string,
  templates: readonly string[],
  options: CheckOptions,
): Promise<WorkspaceCheck> {
  const outputs = templates.map(outputPathOf);
  const reader = new MessageReader(root, spellerFor(root, outputs));
  const messages = new Map<string, CompilerMessage>();
  /** By file. Each is made while cargo is still at work. */
  const maps = new Map<string, Promise<MappedOutput | undefined>>();
  const running = runCargo(root, options, (diagnostic) => {
    const message = reader.read(diagnostic);
    if (!message) return;
    messages.set(message.rendered, message);
    for (const mark of message.marks) {
      if (mark.role !== "primary" || maps.has(mark.file)) continue;
      maps.set(mark.file, mappedOutput(mark, options));
      // It is awaited below, unless the run is aborted.
      maps.get(mark.file)!.catch(() => {});
    }
  });
  const reaches = reachesOf(outputs);
  const run = await running;
  options.signal?.throwIfAborted();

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
  const unchecked: string[] = [];
  for (const [index, file] of templates.entries()) {
    const reach = reaches[index]!;
    // A macro can declare a module, and only the compiler sees that.
    if (findings.has(file) || run.compiled().has(canonical(realPath(outputs[index]!)))) continue;
    if (reach.kind === "reached") unchecked.push(file);
    const template = reach.kind === "reached" ? undefined : await options.freshTemplate(file);
    if (template) findings.set(file, unusedFindings(template, reach));
  }
  return { findings, elsewhere: unmapped.filter(({ severity }) => severity === "error"), unchecked, fault: run.fault };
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
async function mappedOutput(
  { file, lines: { text } }: Place,
  { freshTemplate, signal }: CheckOptions,
): Promise<MappedOutput | undefined> {
  const source = isRustPath(file) ? templatePathsOf(file).find(isRegularFile) : undefined;
  const template = source && (await freshTemplate(source));
  return template ? { file, template, map: await pace(template.mapOutput(text), signal) } : undefined;
}

/** A project that is opened through a link keeps the names that it was opened by. */
function spellerFor(root: string, outputs: readonly string[]): (real: string) => string {
  const folders = [...new Set([...outputs.map((output) => path.dirname(manifestOf(output) ?? output)), root])];
  const links = folders.map((folder) => ({ folder, target: canonical(realPath(folder)) }));
  const known = new Map(outputs.map((output) => [canonical(realPath(output)), output]));
  return (real) => {
    const link = links.find(({ target }) => isInside(target, real));
    return known.get(real) ?? (link ? path.join(link.folder, path.relative(link.target, real)) : real);
  };
}
