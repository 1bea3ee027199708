// Decides when cargo runs: after each generation, when a template is first opened, and while a mistake awaits its mend.
import { createHash } from "node:crypto";
import path from "node:path";
import { type CancellationToken, CancellationTokenSource, MessageType } from "vscode-languageserver";
import { capitalized } from "../../../../shared/src/toolkit";
import { isInside, isRustPath, isTemplatePath } from "../../host/files/paths";
import { isRegularFile, readTextIfPossible } from "../../host/files/read";
import { hasSucceeded } from "../../host/generate/generate";
import { workspaceRootOf } from "../../host/rust/packages";
import { MANIFEST } from "../../host/tools/manifest";
import type { Workspace } from "../editor/workspace";
import type { Worker } from "../worker/worker";
import type { Outputs } from "./outputs";

export class CargoChecks {
  /** The templates that wait for a run. */
  private readonly due = new Set<string>();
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
    private readonly worker: Worker,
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
    const concerned = [...this.roots].filter(
      ([template, root]) =>
        (this.runs.has(root) || this.outputs.stateOf(template).compiled) &&
        isInside(root, file) &&
        !isBuilt(root, file),
    );
    if (concerned.length === 0 || this.workspace.templateOf(file)) return void this.digests.delete(file);
    const digest = createHash("sha256")
      .update(readTextIfPossible(file) ?? "")
      .digest("hex");
    if (this.digests.get(file) !== digest) this.request(concerned.map(([template]) => template));
    this.digests.set(file, digest);
  }

  /** One saved table may generate many files, so the run starts when the last job has ended. */
  request(templates: Iterable<string>): void {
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
      await this.run(root, (await client.settings(documents.uriOf(template))).rust.check ?? "check", run.token);
    } catch (error) {
      if (!run.token.isCancellationRequested) throw error;
    } finally {
      if (this.runs.get(root) === run) this.runs.delete(root);
    }
  }

  private async run(root: string, tool: "check" | "clippy" | "off", token: CancellationToken): Promise<void> {
    const { client } = this.workspace;
    const templates = [...this.roots.keys()].filter((one) => this.roots.get(one) === root && isRegularFile(one));
    const running =
      tool !== "off" && !token.isCancellationRequested && this.worker.run("runCargo", { root, templates, tool }, token);
    const report = running ? await client.withProgress(`Running cargo ${tool}`, running) : undefined;
    if (token.isCancellationRequested) return;
    if (report?.missing) {
      const advice = 'Install it, or set csvTemplate.rust.check to "off".';
      client.showOnce(
        MessageType.Info,
        `${capitalized(report.missing)}, so generated files are not compiled. ${advice}`,
      );
    }
    const found = new Map(report?.findings.filter(([, { diagnostics }]) => diagnostics.length > 0));
    for (const template of new Set([...templates, ...found.keys()])) {
      this.roots.set(template, root);
      this.outputs.dispatch(template, { kind: "compiled", findings: found.get(template) });
    }
  }
}

/** cargo's own work must not start it again. */
function isBuilt(root: string, file: string): boolean {
  return path.relative(root, file).split(path.sep).includes("target");
}
