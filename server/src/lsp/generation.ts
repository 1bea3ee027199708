import path from "node:path";
import { MessageType } from "vscode-languageserver";
import { counted } from "../../../shared/src/toolkit";
import { isColumnTypesFile } from "../host/files/column-types";
import { isTemplatePath } from "../host/files/paths";
import { type GenerateOptions, hasSucceeded, type Outcome } from "../host/generate/generate";
import { GenerationQueue } from "../host/generate/queue";
import { type DiffParams, Method } from "../protocol/protocol";
import type { Publisher } from "./publisher";
import { describe, Results } from "./results";
import type { Workspace } from "./workspace";

const OVERWRITE = "Overwrite";
const SHOW_DIFF = "Show Diff";

/** What a command gives back. */
export interface Generated {
  output: string;
  state: Outcome["state"];
}

/** Generating from the editor, and what is said about it. `Freshness` decides when that happens unasked. */
export class Generation {
  readonly results: Results;
  private readonly queue: GenerationQueue;
  /** By template: what was last shown. With auto-save, the same failure would otherwise pop up at every pause. */
  private readonly lastShown = new Map<string, Pick<Outcome, "state" | "message">>();
  private readonly newestRuns = new Map<string, Promise<unknown>>();
  private readonly listeners: ((outcome: Outcome) => void)[] = [];

  constructor(
    private readonly workspace: Workspace,
    publisher: Publisher,
  ) {
    this.results = new Results(workspace, publisher);
    this.queue = new GenerationQueue(workspace.project, (outcome) => {
      this.results.record(outcome, false);
      for (const listener of this.listeners) listener(outcome);
    });
  }

  /** Hears of each generation that has ended, however it did. */
  onFinished(listener: (outcome: Outcome) => void): void {
    this.listeners.push(listener);
  }

  /** Why the output of `template` does not compile, or nothing once it does again. The status shows no success meanwhile. */
  setCompileError(template: string, message: string | undefined): void {
    this.results.setCompileError(template, message);
  }

  async onCommand(template: string, force = false): Promise<Generated | null> {
    const { client, documents } = this.workspace;
    if (!this.mayWrite()) return null;
    if (!isTemplatePath(template) || isColumnTypesFile(template)) {
      client.show(
        MessageType.Error,
        `${path.basename(template)} is not a .csvt template, so nothing is generated from it.`,
      );
      return null;
    }
    const outcome = await this.run(template, { force });
    this.lastShown.delete(template);
    this.tell(outcome);
    // Other editors have no status item to say so.
    if (hasSucceeded(outcome) && !outcome.unformatted && !force && !client.hasOurCommands)
      client.show(MessageType.Info, describe(outcome));
    return { output: documents.uriOf(outcome.output), state: outcome.state };
  }

  async onCommandForAll(): Promise<void> {
    const { client, index } = this.workspace;
    if (!this.mayWrite()) return;
    await index.scan();
    const templates = [...(await index.uses()).keys()].filter(isTemplatePath);
    const outcomes = await Promise.all(templates.map((template) => this.run(template)));
    this.lastShown.clear();
    for (const outcome of outcomes) this.tell(outcome);
    const count = (state: Outcome["state"]): number => outcomes.filter((outcome) => outcome.state === state).length;
    const failed = outcomes.length - count("written") - count("unchanged");
    client.show(
      MessageType.Info,
      `${counted(templates.length, "template")}: ${count("written")} generated, ${count("unchanged")} up to date, ${failed} failed.`,
    );
  }

  /** After the template or one of its tables was saved, by any program. */
  async onSave(template: string): Promise<void> {
    const outcome = await this.run(template, { followsSave: true });
    // Problems and the status item say it already.
    if (outcome.state !== "errors" || !this.workspace.client.hasOurCommands) this.tell(outcome);
  }

  /** After the template or its output was deleted. */
  forget(template: string, deleted: string): void {
    this.lastShown.delete(template);
    this.results.forget(template, `${path.basename(deleted)} was deleted.`);
  }

  /** Settles when the last generation that was asked for has ended. Each has its own promise. */
  newestRun(template: string): Promise<unknown> | undefined {
    return this.newestRuns.get(template);
  }

  idle(): Promise<void> {
    return this.queue.idle();
  }

  mayWrite(): boolean {
    const { client } = this.workspace;
    if (!client.isTrusted) client.show(MessageType.Error, "Nothing is written in a workspace that is not trusted.");
    return client.isTrusted;
  }

  /** Pops nothing up. */
  run(template: string, options: GenerateOptions = {}): Promise<Outcome> {
    const { client, documents } = this.workspace;
    const title = `Generating from ${path.basename(template)}`;
    this.results.notify(template, { state: "generating", message: title });
    const hasUnsavedEdits = (file: string): boolean => documents.unsavedText(file) !== undefined;
    const running = this.queue.request(template, { ...options, hasUnsavedEdits });
    this.newestRuns.set(
      template,
      running.then(() => undefined),
    );
    return client.withProgress(title, running);
  }

  private tell(outcome: Outcome): void {
    const { client } = this.workspace;
    const { template, state, unformatted } = outcome;
    const message = describe(outcome);
    const last = this.lastShown.get(template);
    // A run that wrote nothing says nothing new about rustfmt.
    if (last?.message === message || (state === "unchanged" && last?.state === "written")) return;
    this.lastShown.set(template, { state, message });
    if (state === "protected") {
      // Not awaited: a question that is ignored must hold nothing up.
      client.send(this.askToOverwrite(outcome, message));
    } else if (!hasSucceeded(outcome)) client.show(MessageType.Error, message);
    else if (unformatted) client.show(unformatted.isMissing ? MessageType.Info : MessageType.Warning, message);
  }

  private async askToOverwrite({ template, output }: Outcome, message: string): Promise<void> {
    const { client, documents } = this.workspace;
    const name = path.basename(output);
    const looks = client.hasOurCommands ? [SHOW_DIFF] : [];
    const otherwise = `To overwrite it, run: csv-template generate --force ${path.basename(template)}`;
    let choice = await client.ask(message, [OVERWRITE, ...looks, `Open ${name}`], otherwise);
    if (choice === SHOW_DIFF) {
      const files: DiffParams = { template: documents.uriOf(template), output: documents.uriOf(output) };
      await client.connection.sendRequest(Method.showDiff, files);
      choice = await client.ask(
        `Overwrite ${name} with the generated code, and lose its edits?`,
        [OVERWRITE],
        otherwise,
      );
    }
    if (choice === OVERWRITE) await this.onCommand(template, true);
    else if (choice) await client.reveal(documents.uriOf(output), name);
  }
}
