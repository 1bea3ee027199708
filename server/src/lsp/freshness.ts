import { isColumnTypesFile } from "../host/files/column-types";
import { isTemplatePath, outputPathOf, templatePathsOf } from "../host/files/paths";
import { isRegularFile, stampOf } from "../host/files/read";
import { hasSucceeded } from "../host/generate/generate";
import { GenerationQueue } from "../host/generate/queue";
import type { Generation } from "./generation";
import type { MovedOutputs } from "./moved-outputs";
import type { Workspace } from "./workspace";

/** Sees to it that each output is fresh or visibly not: it generates where it may, and checks where it may not. */
export class Freshness {
  private readonly checks: GenerationQueue;
  /** By template: the stamp of its output when that was last known to be fresh. */
  private readonly outputStamps = new Map<string, string>();
  private readonly saves = new Set<Promise<unknown>>();
  private isStopped = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly generation: Generation,
    private readonly movedOutputs: MovedOutputs,
  ) {
    this.checks = new GenerationQueue(workspace.project, () => {});
    generation.onFinished((outcome) => {
      // After a failure any news of the output is a reason to try again: it may have been locked.
      if (hasSucceeded(outcome)) this.outputStamps.set(outcome.template, stampOf(outcome.output));
      else this.outputStamps.delete(outcome.template);
    });
  }

  /** After these templates, or their tables, were saved. Shutting down waits for it. */
  onSaved(templates: Promise<readonly string[]>): Promise<unknown> {
    const follow = async (template: string): Promise<void> =>
      (await this.mayGenerate(template)) ? this.generation.onSave(template) : void (await this.check(template));
    const saving = templates
      .then((all) => Promise.all(this.existing(all).map(follow)))
      .finally(() => this.saves.delete(saving));
    this.saves.add(saving);
    return saving;
  }

  /** When they may be stale. Most are not, and checking runs no rustfmt. One at a time, so that a save need not wait. */
  async verify(templates: readonly string[], { createsOutput = true, writes = true } = {}): Promise<void> {
    for (const template of this.existing(templates)) {
      const mends = async (): Promise<boolean> =>
        writes && (await this.mayGenerate(template)) && (createsOutput || isRegularFile(outputPathOf(template)));
      if (await this.check(template, mends)) await this.generation.run(template);
    }
  }

  /** An output that someone has deleted is not brought back, since its template may be the next to go. */
  onOutputChanged(output: string): Promise<void> {
    const stamp = stampOf(output);
    const templates = templatePathsOf(output).filter((template) => this.outputStamps.get(template) !== stamp);
    if (stamp === "ENOENT") for (const template of templates) this.generation.forget(template, output);
    return this.verify(templates, { createsOutput: false });
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.workspace.client.configuration.stopAsking();
    await Promise.allSettled(this.saves);
    await this.generation.idle();
  }

  /** Records what it finds, unless that is a stale output which the caller `mends`. Then it gives true. */
  private async check(template: string, mends?: () => Promise<boolean>): Promise<boolean> {
    const run = this.generation.newestRun(template);
    await run;
    if (this.isStopped) return false;
    const stamp = stampOf(outputPathOf(template));
    const outcome = await this.checks.request(template, { check: true, followsSave: true });
    const isMended = (outcome.state === "stale" || outcome.state === "protected") && (await mends?.());
    // A generation that began meanwhile knows better.
    if (this.isStopped || this.generation.newestRun(template) !== run || !isRegularFile(template)) return false;
    if (isMended) return true;
    if (hasSucceeded(outcome)) this.outputStamps.set(template, stamp);
    else this.outputStamps.delete(template);
    this.generation.results.record(outcome, true);
    return false;
  }

  private async mayGenerate(template: string): Promise<boolean> {
    const { client, documents } = this.workspace;
    await this.movedOutputs.arrived(template);
    return client.isTrusted && (await client.settings(documents.uriOf(template))).generateOnSave;
  }

  private existing(files: readonly string[]): string[] {
    const { mayRead } = this.workspace.project;
    return [...new Set(files)].filter(
      (file) =>
        isTemplatePath(file) &&
        [outputPathOf(file), ...templatePathsOf(outputPathOf(file))].every((one) => mayRead(one)) &&
        isRegularFile(file) &&
        !isColumnTypesFile(file),
    );
  }
}
