// Runs cargo, and takes what it says of generated files to their templates. The CLI and the server both come here.
import path from "node:path";
import type { AnalyzedTemplate, Diagnostic, PlacedEdit, Problem } from "../../../../shared/src/engine";
import { at, type Span } from "../../../../shared/src/toolkit";
import { compilerDiagnostics, type CompilerMessage } from "../../service/compiler";
import { pace } from "../files/pace";
import { canonical, isInside, outputPathOf, realPath } from "../files/paths";
import { isRegularFile } from "../files/read";
import { templateNamedIn } from "../generate/output";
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
  /** Mends `output-unused`. */
  declaration?: PlacedEdit & { name: string };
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
  const running = runCargo(root, options);
  const outputs = templates.map(outputPathOf);
  const reaches = reachesOf(outputs);
  const run = await running;
  options.signal?.throwIfAborted();

  const reader = new MessageReader(root, spellerFor(root, outputs));
  const messages = run.diagnostics.flatMap((diagnostic) => reader.read(diagnostic) ?? []);
  const { findings, unmapped } = await mapMessages(messages, options);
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
  return { template, diagnostics: template.diagnose([problem]), declaration };
}

/** Where a template shows what concerns its output as a whole. */
export function spanForOutput({ calls }: AnalyzedTemplate): Span {
  return calls[0]?.name ?? at(0);
}

async function mapMessages(
  messages: readonly CompilerMessage[],
  { freshTemplate, signal }: CheckOptions,
): Promise<{ findings: Map<string, Findings>; unmapped: CompilerMessage[] }> {
  const findings = new Map<string, Findings>();
  let unmapped = [...messages];
  const primaries = messages.flatMap(({ marks }) => marks.filter(({ role }) => role === "primary"));
  for (const [file, { text }] of new Map(primaries.map((mark) => [mark.file, mark.lines]))) {
    const isHere = ({ marks }: CompilerMessage): boolean =>
      marks.some((mark) => mark.role === "primary" && mark.file === file);
    const own = unmapped.filter(isHere);
    const source = own.length > 0 ? templateNamedIn(file, text) : undefined;
    const template = source && outputPathOf(source) === file && isRegularFile(source) && (await freshTemplate(source));
    if (!template) continue;
    const map = await pace(template.mapOutput(text), signal);
    findings.set(source, { template, diagnostics: compilerDiagnostics({ file, template, map }, own) });
    unmapped = unmapped.filter((message) => !isHere(message));
  }
  return { findings, unmapped };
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
