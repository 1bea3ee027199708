// Generates one template, or checks its output. The CLI and the server's worker both come here.
import { existsSync } from "node:fs";
import path from "node:path";
import type { AnalyzedTemplate, Diagnostic } from "../../../../shared/src/engine";
import { lineEndOf, once } from "../../../../shared/src/toolkit";
import { pace } from "../files/pace";
import { outputPathOf, templatePathsOf } from "../files/paths";
import { type Checked, isCurrent, type Project } from "../files/project";
import { reasonOf } from "../files/read";
import { vendoringOf } from "../files/tool-folders";
import { writeAtomically } from "../files/write";
import { rustfmtSetup, type RustfmtSetup } from "../tools/rustfmt-setup";
import { PendingOutput } from "./draft";
import { Format } from "./header";
import type { Mismatch } from "./mismatch";
import { classify, type Existing, isHeaderOf, protectionOf, readOutput } from "./output";
import { hasReceipt, keepReceipt } from "./receipt";
import { isSameText } from "./same-code";
import { syntaxDiagnostics } from "./syntax";

export interface GenerateOptions {
  /** Only say whether the output is fresh. */
  check?: boolean;
  /** With `check`: give a `mismatch` for an output that is not. That takes rustfmt. */
  explains?: boolean;
  force?: boolean;
  hasUnsavedEdits?(file: string): boolean | Promise<boolean>;
  signal?: AbortSignal;
  batch?: Batch;
}

/** Generations that share the cost of rustfmt. */
export interface Batch {
  setupOf(this: void, folder: string): RustfmtSetup;
  /** Resolves for all of them at once. */
  ready(): Promise<void>;
}

export interface Outcome {
  template: string;
  output: string;
  /** `protected`: only consent or `force` lets it be written. `errors`: the diagnostics say why nothing was. */
  state: "written" | "unchanged" | "stale" | "protected" | "errors" | "failed";
  /** Continues a sentence that begins with the output's name. */
  message: string;
  /** What stands in the place of a protected output. */
  obstacle?: Existing["kind"];
  /** What else the user should know, though all went well. It continues such a sentence too. */
  note?: string;
  /** Why rustfmt could not lay the output out, unless the fault is the template's. */
  unformatted?: { fault: string; isMissing?: boolean };
  /** What rustfmt found in the expansion, placed in the template of `checked`. Each run that may write finds it again. */
  diagnostics?: Diagnostic[];
  mismatch?: Mismatch;
  checked?: Checked;
}

type Result = Omit<Outcome, "template" | "output" | "checked">;

const UNCHANGED: Result = { state: "unchanged", message: "is up to date" };
/** How often to start again when a file changes under a run. */
const ATTEMPTS = 5;

export function hasSucceeded({ state }: Pick<Outcome, "state">): boolean {
  return state === "written" || state === "unchanged";
}

/** Writes the Rust file of a template from what is saved. Throws only when `signal` is aborted. */
export async function generate(project: Project, template: string, options: GenerateOptions = {}): Promise<Outcome> {
  const output = outputPathOf(template);
  let checked: Checked | undefined;
  const outcome = (result: Result): Outcome => ({ template, output, checked, ...result });
  const claimants = templatePathsOf(output).filter((file) => existsSync(file));
  if (claimants.length > 1) {
    const names = claimants.map((file) => path.basename(file)).join(" and ");
    return outcome({ state: "failed", message: `is the output of both ${names}. Rename or remove one of them` });
  }

  let activity = `cannot be generated, since ${path.basename(template)} cannot be read`;
  try {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const text = project.readTemplate(template);
      activity = options.check ? "cannot be checked" : "cannot be written";
      const run = (checked = await pace(project.check(template, text, { willExpand: true }), options.signal));
      const isStillCurrent = (): boolean => isCurrent(run) && project.readTemplate(template) === text;
      if (run.template.error) {
        // A file that is saved in place is empty for a moment, and the errors of that moment are not the user's.
        if (!isStillCurrent()) continue;
        return outcome(hasErrors(template));
      }
      const pending = pendingOutput(project, run.template, options);
      const result = options.check
        ? await verify(run.template, pending, project.isTrusted(), options)
        : await write(run.template, pending, options, isStillCurrent);
      if (result) return outcome(result);
    }
    return outcome({
      state: "failed",
      message: "cannot be written, since another program keeps changing it, its template or a table",
    });
  } catch (error) {
    options.signal?.throwIfAborted();
    return outcome({
      state: "failed",
      message: `${activity}: ${reasonOf(error)}`,
    });
  }
}

/** What a forced generation would write. Nothing if the template has errors; throws if it cannot be read. */
export async function proposedOutput(project: Project, template: string): Promise<string | undefined> {
  const { template: analyzed } = await pace(
    project.check(template, project.readTemplate(template), { willExpand: true }),
  );
  if (analyzed.error) return undefined;
  const pending = pendingOutput(project, analyzed, {});
  const found = readOutput(outputPathOf(template));
  return pending.text((await classify(found, pending)).preamble, found);
}

export function pendingOutput(
  project: Project,
  analyzed: AnalyzedTemplate,
  { batch, signal }: GenerateOptions,
): PendingOutput {
  const { file } = analyzed;
  const format = Format[project.settingsOf(file).header ?? "digests"];
  const setup = once(() => (batch?.setupOf ?? rustfmtSetup)(path.dirname(file)));
  return new PendingOutput(file, analyzed.expand().text, format, setup, signal);
}

async function verify(
  analyzed: AnalyzedTemplate,
  pending: PendingOutput,
  isTrusted: boolean,
  options: GenerateOptions,
): Promise<Result> {
  await options.batch?.ready();
  const found = readOutput(outputPathOf(analyzed.file));
  const existing = await classify(found, pending, isTrusted);
  const comparison =
    "body" in existing && (await isHeaderOf(pending, existing.header)) && (await existing.body.compare());
  options.signal?.throwIfAborted();
  if (comparison === "same") return UNCHANGED;
  if (typeof comparison === "object") {
    if (existing.kind === "ours" && pending.format === Format.digests)
      return { ...UNCHANGED, note: `passes, but only its header was checked, since ${comparison.undecided}` };
    if (isTrusted) return { state: "failed", message: `cannot be checked, since ${comparison.undecided}` };
  }
  const isExplained = options.explains && existing.kind !== "foreign" && existing.kind !== "newer";
  const mismatch = isExplained
    ? await (await import("./mismatch")).mismatchOf(analyzed, pending, found, existing)
    : undefined;
  const protection = protectionOf(existing);
  return protection
    ? { state: "protected", obstacle: existing.kind, message: protection, mismatch }
    : { state: "stale", message: stalenessOf(existing, pending), mismatch };
}

function stalenessOf(existing: Existing, { format }: PendingOutput): string {
  if (!("header" in existing)) return existing.kind === "missing" ? "is missing" : "has merge conflicts";
  if (existing.header.format === format) return "is stale";
  return format === Format.plain
    ? 'is stale: its header has digests, but csv-template.json says "header": "plain"'
    : 'is stale: its header has no digests, but no csv-template.json says "header": "plain"';
}

/** Nothing if a file changed meanwhile, so that a slow run can neither lose an edit nor undo a newer run. */
async function write(
  analyzed: AnalyzedTemplate,
  pending: PendingOutput,
  options: GenerateOptions,
  isStillCurrent: () => boolean,
): Promise<Result | undefined> {
  const { force, signal, batch } = options;
  const output = outputPathOf(analyzed.file);
  const found = readOutput(output);
  if (!force && found !== undefined && hasReceipt(pending, found)) return UNCHANGED;

  await batch?.ready();
  const [{ failure }, existing] = await Promise.all([pending.layout(), classify(found, pending)]);
  signal?.throwIfAborted();
  const diagnostics = failure?.syntax && syntaxDiagnostics(analyzed, pending.expansion, failure.syntax);
  if (diagnostics?.some(({ severity }) => severity === "error")) return { ...hasErrors(analyzed.file), diagnostics };
  const unformatted = diagnostics ? undefined : failure;

  if (existing.kind === "ours" && (await isAsGood(found!, existing, pending, force))) {
    if (!failure || pending.format === Format.plain) await keepReceipt(pending, found!, await existing.body.digest());
    return { ...UNCHANGED, unformatted: unformatted?.isMissing ? undefined : unformatted, diagnostics };
  }
  const vendoring = vendoringOf(output);
  if (vendoring) return { state: "failed", message: vendoring, diagnostics };
  const protection = force ? undefined : protectionOf(existing);
  if (protection)
    return {
      state: "protected",
      obstacle: existing.kind,
      message: `${protection}, so it is not overwritten`,
      diagnostics,
    };

  const text = await pending.text(existing.preamble, found);
  const content = await pending.contentDigest();
  if (await options.hasUnsavedEdits?.(output)) {
    return {
      state: "failed",
      message: "has unsaved edits in the editor, so it is not overwritten. Revert or close it, and generate again",
      diagnostics,
    };
  }
  signal?.throwIfAborted();
  const isUndisturbed = async (): Promise<boolean> =>
    !(await options.hasUnsavedEdits?.(output)) && readOutput(output) === found && isStillCurrent();
  if (!(await writeAtomically(output, text, isUndisturbed))) return undefined;
  await keepReceipt(pending, text, content);
  return { state: "written", message: "is generated", note: noteOnMerge(existing, pending), unformatted, diagnostics };
}

/** Whether writing would gain nothing over `text`, which is what the file holds. */
async function isAsGood(
  text: string,
  { header, body }: Extract<Existing, { header: unknown }>,
  pending: PendingOutput,
  force?: boolean,
): Promise<boolean> {
  if (!(await isHeaderOf(pending, header))) return false;
  const { body: formatted, failure } = await pending.layout();
  const isPlain = header.format === Format.plain;
  // Without rustfmt we cannot do better than a file that was formatted elsewhere.
  if (failure && !force) return isPlain ? (await body.compare()) === "same" : (await body.compare()) !== "different";
  const otherLineEnd = lineEndOf(formatted) === "\n" ? /\r\n/ : /(?<!\r)\n/;
  return (
    isSameText(body.text, formatted) &&
    // A header that no longer describes its body would make the next change look like an edit.
    (isPlain || (await body.digest()) === header.content) &&
    (failure !== undefined || !pending.setsLineEnds || !otherLineEnd.test(text)) &&
    (header.isWrapped === true || !(await pending.header(body.digest)).includes("\n"))
  );
}

function noteOnMerge(existing: Existing, { format }: PendingOutput): string | undefined {
  if (existing.kind !== "conflicted") return undefined;
  const note = "had merge conflicts. Both sides are replaced by what the template gives now";
  return existing.isInDigests && format === Format.digests
    ? `${note}. The digests in its header conflict whenever two branches change the file. Run \`csv-template init\` to switch to a header without digests`
    : note;
}

function hasErrors(template: string): Result {
  return { state: "errors", message: `is left as it was, since ${path.basename(template)} has errors` };
}
