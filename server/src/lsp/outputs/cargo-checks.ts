// Decides when cargo runs: after each generation, when a template is first opened, and while a mistake awaits its mend.
import { createHash } from "node:crypto";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type CancellationToken, CancellationTokenSource } from "vscode-languageserver";
import { Lines } from "../../../../shared/src/toolkit";
import { isInside, isRustPath, isTemplatePath, outputPathOf, templatePathsOf } from "../../host/files/paths";
import { isRegularFile, readTextIfPossible } from "../../host/files/read";
import { hasSucceeded } from "../../host/generate/generate";
import { workspaceRootOf } from "../../host/rust/packages";
import { MANIFEST } from "../../host/tools/manifest";
import type { RelayedDiagnostic } from "../../protocol/analyzer";
import type { Workspace } from "../editor/workspace";
import type { Compiler, Plan } from "./compiler";
import type { Outputs } from "./outputs";

export class CargoChecks {
  /** The templates that wait for a run. */
  private readonly due = new Set<string>();
  /** Those whose outputs were written since a run last began. */
  private readonly written = new Set<string>();
  /** By template that has had a run: the folder of its Cargo workspace. */
  private readonly roots = new Map<string, string>();
  /** By that folder: the newest run, until it has ended. */
  private readonly runs = new Map<string, CancellationTokenSource>();
  /** Of the sources that started a run. A build script that writes one anew each time must not start the next. */
  private readonly digests = new Map<string, string>();
  private isStopped: boolean;

  constructor(
    private readonly workspace: Workspace,
    private readonly outputs: Outputs,
    private readonly compiler: Compiler,
  ) {
    this.isStopped = !workspace.client.isTrusted;
  }

  /** Its output may not have compiled when the window was closed. */
  opened(file: string): void {
    if (isTemplatePath(file) && !this.roots.has(file)) this.request([file]);
  }

  settingsChanged(): void {
    this.request(this.roots.keys());
  }

  /** The mistake may be mended in the user's own code, also one that a run is about to find. */
  changedOnDisk(file: string): void {
    if (path.basename(file) !== MANIFEST && !isRustPath(file)) return;
    const { handWritten } = this.compiler;
    const around = [...this.roots].filter(([, root]) => isInside(root, file) && !isBuilt(root, file));
    if (around.length === 0 || this.workspace.templateOf(file)) return void this.digests.delete(file);
    handWritten.saved(file);
    const concerned = around.filter(
      ([template, root]) =>
        this.runs.has(root) || handWritten.isShowing(root) || this.outputs.stateOf(template).compiled,
    );
    if (concerned.length === 0) return void this.digests.delete(file);
    const digest = createHash("sha256")
      .update(readTextIfPossible(file) ?? "")
      .digest("hex");
    if (this.digests.get(file) !== digest) this.request(concerned.map(([template]) => template));
    this.digests.set(file, digest);
  }

  jobFinished(template: string, needsCargo: boolean): void {
    if (needsCargo && this.outputs.stateOf(template).report?.state === "written") {
      this.written.add(template);
      this.compiler.analyzer.diagnostics.delete(outputPathOf(template));
    }
    this.request(needsCargo ? [template] : []);
  }

  /** Whatever has started that run. */
  relayed(file: string, diagnostics: readonly RelayedDiagnostic[]): void {
    const { analyzer } = this.compiler;
    const before = analyzer.diagnostics.get(file);
    analyzer.note(file, diagnostics);
    const source = templatePathsOf(file).find(isRegularFile);
    // They come again with rust-analyzer's own, at every key.
    if (isDeepStrictEqual(before, analyzer.diagnostics.get(file))) return;
    this.compiler.handWritten.showAgain(file);
    // Any one of them may have failed or be gone, and would start nothing.
    const around = [...this.roots].filter(([, root]) => isInside(root, file)).map(([template]) => template);
    this.listenAgain(source ? [source, ...around] : around);
  }

  /** Takes the word of the editor's rust-analyzer anew. That runs no cargo. */
  listenAgain(templates: readonly string[] = [...this.roots.keys()]): void {
    this.request(templates.filter((template) => !this.compiler.isOurs(this.roots.get(template))));
  }

  /** One saved table may generate many files, so the run starts when the last job has ended. */
  private request(templates: Iterable<string>): void {
    for (const template of templates) this.due.add(template);
    if (this.isStopped || this.outputs.isBusy) return;
    const byRoot = new Map<string, string>();
    for (const template of this.due) {
      const { report } = this.outputs.stateOf(template);
      // A template can be opened before the search has found it.
      if (report) this.due.delete(template);
      if (!report || !hasSucceeded(report)) continue;
      const root = workspaceRootOf(template);
      if (root) byRoot.set(root, template);
      if (root) this.roots.set(template, root);
      else this.outputs.dispatch(template, { kind: "compiled" });
    }
    for (const [root, template] of byRoot) this.workspace.client.inBackground(this.start(root, template));
  }

  stop(): void {
    this.isStopped = true;
    for (const run of this.runs.values()) run.cancel();
  }

  /** Ends the run before. The settings are those of `template`. */
  private async start(root: string, template: string): Promise<void> {
    const { client, documents } = this.workspace;
    const run = new CancellationTokenSource();
    this.runs.get(root)?.cancel();
    this.runs.set(root, run);
    try {
      const plan = await this.compiler.planFor(root, await client.settings(documents.uriOf(template)));
      if (!run.token.isCancellationRequested) await this.run(root, plan, run.token);
    } catch (error) {
      if (!run.token.isCancellationRequested) throw error;
    } finally {
      if (this.runs.get(root) === run) this.runs.delete(root);
    }
  }

  private async run(root: string, plan: Plan, token: CancellationToken): Promise<void> {
    const templates = [...this.roots.keys()].filter((one) => this.roots.get(one) === root && isRegularFile(one));
    const written = templates.filter((template) => this.written.delete(template));
    for await (const found of this.compiler.findings({ root, templates, written }, plan, token)) {
      if (token.isCancellationRequested) return;
      for (const template of new Set([...templates, ...found.keys()])) {
        this.roots.set(template, root);
        const broken = this.compiler.handWritten.brokenBy(root, template);
        const { lines = new Lines(""), diagnostics = [] } = found.get(template) ?? {};
        const findings = broken || diagnostics.length > 0 ? { lines, diagnostics, broken } : undefined;
        this.outputs.dispatch(template, { kind: "compiled", findings });
      }
    }
  }
}

/** cargo's own work must not start it again. */
function isBuilt(root: string, file: string): boolean {
  return path.relative(root, file).split(path.sep).includes("target");
}
