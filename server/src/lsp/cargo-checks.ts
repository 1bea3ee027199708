// Runs cargo after each generation and when a template is first opened, and shows what it says on templates and cells.
import { createHash } from "node:crypto";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { type CodeAction, type CodeActionContext, CodeActionKind, MessageType } from "vscode-languageserver";
import type { AnalyzedTemplate, Diagnostic } from "../../../shared/src/engine";
import { capitalized, Lines } from "../../../shared/src/toolkit";
import { isInside, isRustPath, isTemplatePath, outputPathOf } from "../host/files/paths";
import { isRegularFile, readTextIfPossible } from "../host/files/read";
import { generate, hasSucceeded, type Outcome } from "../host/generate/generate";
import type { CargoFault } from "../host/rust/cargo";
import { checkWorkspace, type Findings, spanForOutput, type WorkspaceCheck } from "../host/rust/check";
import { reachOf } from "../host/rust/modules";
import { workspaceRootOf } from "../host/rust/packages";
import { MANIFEST } from "../host/tools/manifest";
import { diagnosticsOnCells } from "../service/cell-diagnostics";
import { moverTo } from "../service/changes";
import { NO_RUSTC_CODE } from "../service/echoes";
import { placeIn } from "../service/snapshot";
import type { Generation } from "./generation";
import type { Publisher } from "./publisher";
import { workspaceEdit } from "./translate";
import type { Workspace } from "./workspace";

/** One saved table may generate many files, one after the other. */
const GATHER_MILLISECONDS = 100;

interface Shown extends Findings {
  root: string;
  /** The files with a diagnostic or link that have changed since, as they are now. */
  changed?: ReadonlyMap<string, Lines>;
}

export class CargoChecks {
  /** By template whose output was generated: the folder of its Cargo workspace. */
  private readonly roots = new Map<string, string>();
  /** By that folder: the newest run, until it has ended. */
  private readonly runs = new Map<string, AbortController>();
  /** By template. */
  private readonly shown = new Map<string, Shown>();
  /** The templates that were generated or open at some time. */
  private readonly seen = new Set<string>();
  /** Of the sources that started a run. A build script that writes one anew each time must not start the next. */
  private readonly digests = new Map<string, string>();
  private hasSaidMissing = false;
  private isStopped = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly generation: Generation,
    private readonly publisher: Publisher,
  ) {
    if (!workspace.client.isTrusted) return;
    generation.onFinished((outcome) => this.generated(outcome));
    workspace.onChanged((file, isOnDisk) => this.changed(file, isOnDisk));
    workspace.client.configuration.onChanged(() => this.checkAgain([...this.roots.keys(), ...this.shown.keys()]));
  }

  stop(): void {
    this.isStopped = true;
    for (const run of this.runs.values()) run.abort();
  }

  /** The fix for `output-unused`, if the editor asks about that. */
  fixes({ file }: AnalyzedTemplate, { diagnostics, only }: CodeActionContext): CodeAction[] {
    const mended = diagnostics.filter(({ code }) => code === "output-unused");
    if (mended.length === 0 || (only && !only.includes(CodeActionKind.QuickFix))) return [];
    const { documents } = this.workspace;
    const read = (source: string): string | undefined =>
      documents.get(source)?.content.getText() ?? readTextIfPossible(source);
    const reach = reachOf(outputPathOf(file), read);
    if (reach.kind !== "unreached" || !reach.declaration) return [];
    const title = `Add \`mod ${reach.declaration.name};\` to ${path.basename(reach.declaration.file)}`;
    const edit = workspaceEdit(this.workspace, [reach.declaration]);
    return [{ title, kind: CodeActionKind.QuickFix, isPreferred: true, diagnostics: mended, edit }];
  }

  private generated(outcome: Outcome): void {
    const { template, state } = outcome;
    this.seen.add(template);
    // What rustc said was of another output, or of a template that is no more.
    if (state !== "unchanged") this.show(template, undefined);
    if (hasSucceeded(outcome)) this.checkAgain([template]);
  }

  private changed(file: string, isOnDisk: boolean): void {
    for (const [template, findings] of this.shown) {
      const isShownThere =
        template === file || findings.diagnostics.some(({ related }) => related?.some((place) => place.file === file));
      if (!isShownThere) continue;
      const text = this.workspace.documents.unsavedText(file) ?? readTextIfPossible(file);
      const changed = new Map(findings.changed);
      if (text !== undefined) changed.set(file, new Lines(text));
      this.show(template, isRegularFile(template) ? { ...findings, changed } : undefined);
    }
    // Its output may not have compiled when the window was closed.
    const isNew = isTemplatePath(file) && !this.seen.has(file) && this.workspace.documents.get(file) !== undefined;
    if (isNew && !isOnDisk) this.workspace.client.send(this.checkIfFresh(file));

    const isManifest = path.basename(file) === MANIFEST;
    if (!isOnDisk || !(isManifest || (isRustPath(file) && !this.workspace.templateOf(file)))) return;
    // The mistake may be mended in the user's own code, also one that a run is about to find.
    const awaited = [...this.roots].filter(([, root]) => this.runs.has(root));
    const concerned = [...awaited, ...[...this.shown].map(([template, { root }]) => [template, root] as const)].filter(
      ([, root]) => isInside(root, file) && !isBuilt(root, file),
    );
    if (concerned.length === 0) return void this.digests.delete(file);
    const digest = createHash("sha256")
      .update(readTextIfPossible(file) ?? "")
      .digest("hex");
    if (this.digests.get(file) !== digest) this.checkAgain(concerned.map(([template]) => template));
    this.digests.set(file, digest);
  }

  private async checkIfFresh(template: string): Promise<void> {
    this.seen.add(template);
    const { client, documents } = this.workspace;
    if (!workspaceRootOf(template) || (await client.settings(documents.uriOf(template))).rust.check === "off") return;
    if ((await this.freshTemplate(template)) && !this.roots.has(template)) await this.check(template);
  }

  private checkAgain(templates: readonly string[]): void {
    for (const template of new Set(templates)) this.workspace.client.send(this.check(template));
  }

  private async check(template: string): Promise<void> {
    const { client, documents } = this.workspace;
    const root = workspaceRootOf(template);
    const tool = root && (await client.settings(documents.uriOf(template))).rust.check;
    if (this.isStopped) return;
    if (!tool) return this.show(template, undefined);
    this.roots.set(template, root);
    this.runs.get(root)?.abort();
    if (tool === "off") return this.show(template, undefined);

    const run = new AbortController();
    this.runs.set(root, run);
    try {
      await setTimeout(GATHER_MILLISECONDS, undefined, { signal: run.signal });
      await client.withProgress(`Running cargo ${tool}`, this.run(root, tool, run.signal));
    } catch (error) {
      if (!run.signal.aborted) throw error;
    } finally {
      if (this.runs.get(root) === run) this.runs.delete(root);
    }
  }

  private async run(root: string, tool: "check" | "clippy", signal: AbortSignal): Promise<void> {
    const templates = [...this.roots].flatMap(([template, own]) =>
      own === root && isRegularFile(template) ? [template] : [],
    );
    const freshTemplate = (template: string): Promise<AnalyzedTemplate | undefined> =>
      this.freshTemplate(template, signal);
    const result = await checkWorkspace(root, templates, { tool, signal, freshTemplate });
    signal.throwIfAborted();
    const before = [...this.shown].flatMap(([template, shown]) => (shown.root === root ? [template] : []));
    for (const template of new Set([...before, ...templates, ...result.findings.keys()])) {
      const findings = result.findings.get(template);
      if (findings) this.show(template, { ...findings, root });
      else if (result.unchecked.includes(template)) await this.showHindrance(template, root, result, signal);
      else this.show(template, undefined);
    }
  }

  private async freshTemplate(template: string, signal?: AbortSignal): Promise<AnalyzedTemplate | undefined> {
    const { state, checked } = await generate(this.workspace.project, template, { check: true, signal });
    signal?.throwIfAborted();
    return state === "unchanged" ? checked?.template : undefined;
  }

  /** An error elsewhere is for rust-analyzer to show, but silence here would look like a pass. */
  private async showHindrance(
    file: string,
    root: string,
    { elsewhere: [error], fault }: WorkspaceCheck,
    signal: AbortSignal,
  ): Promise<void> {
    if (fault?.isMissing) this.sayMissing(fault);
    const template = (error ?? (fault && !fault.isMissing)) && (await this.freshTemplate(file, signal));
    if (!template) return this.show(file, undefined);
    const mark = error?.marks[0];
    const cause = error
      ? `cargo stops at an error${mark ? ` in ${path.basename(mark.file)}` : ""}: ${error.text}`
      : fault!.summary;
    const diagnostic: Diagnostic = {
      source: "rustc",
      code: error?.code ?? NO_RUSTC_CODE,
      severity: "info",
      span: spanForOutput(template),
      message: `${path.basename(outputPathOf(file))} may have errors that are not shown, since ${cause}.`,
      related: mark && [{ ...mark, message: error.text, isContext: true }],
    };
    this.show(file, { template, diagnostics: [diagnostic], root });
  }

  private sayMissing({ summary }: CargoFault): void {
    const message = `${capitalized(summary)}, so generated files are not compiled. Install it, or set csvTemplate.rust.check to "off".`;
    if (!this.hasSaidMissing) this.workspace.client.show(MessageType.Info, message);
    this.hasSaidMissing = true;
  }

  private unsavedLines(file: string): Lines | undefined {
    const text = this.workspace.documents.unsavedText(file);
    return text === undefined ? undefined : new Lines(text);
  }

  /** They were found in what is saved, and are moved to where the editor has that text now. */
  private show(file: string, findings: Shown | undefined): void {
    if (findings?.diagnostics.length) this.shown.set(file, findings);
    else if (!this.shown.delete(file)) return;
    const move = moverTo((source) => findings?.changed?.get(source) ?? this.unsavedLines(source));
    const placed = (findings?.diagnostics ?? []).flatMap((found) => {
      const { template } = findings!;
      const place = move(placeIn(template, found.span));
      if (!place) return [];
      const diagnostic = { ...found, span: place.span, related: found.related?.flatMap((link) => move(link) ?? []) };
      return [{ ...place, diagnostic }, ...diagnosticsOnCells({ ...place, diagnostics: [diagnostic] })];
    });
    this.publisher.show(`cargo ${file}`, placed);
    this.generation.setCompileError(
      file,
      findings?.diagnostics.find(({ severity, source }) => severity === "error" && source === "rustc")?.message,
    );
  }
}

/** cargo's own work must not start it again. */
function isBuilt(root: string, file: string): boolean {
  return path.relative(root, file).split(path.sep).includes("target");
}
