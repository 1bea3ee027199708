import path from "node:path";
import { MessageType } from "vscode-languageserver";
import { counted } from "../../../shared/src/toolkit";
import { isTemplatePath, templatePathsOf } from "../host/files/paths";
import { isRegularFile } from "../host/files/read";
import { type GenerateOptions, hasSucceeded, type Outcome } from "../host/generate/generate";
import { GenerationQueue } from "../host/generate/queue";
import { type GenerationStatus, Method } from "../protocol/protocol";
import type { Publisher } from "./publisher";
import type { Workspace } from "./workspace";

/** What a command gives back. */
export interface Generated {
  output: string;
  state: Outcome["state"];
}

/** Generating from the editor: on command, and on save. */
export class Generation {
  private readonly queue: GenerationQueue;
  /** By template: what was last shown. With auto-save, the same failure would otherwise pop up at every pause. */
  private readonly lastShown = new Map<string, Pick<Outcome, "state" | "message">>();
  /** By template: how its last generation ended. */
  private readonly reported = new Map<string, GenerationStatus>();
  /** By template: why cargo rejects its output. */
  private readonly compileErrors = new Map<string, string>();
  private readonly listeners: ((outcome: Outcome) => void)[] = [];
  private readonly saves = new Set<Promise<void>>();

  constructor(
    private readonly workspace: Workspace,
    readonly publisher?: Publisher,
  ) {
    this.queue = new GenerationQueue(workspace.project, (outcome) => {
      this.status(outcome.template, hasSucceeded(outcome) ? "generated" : "failed", describe(outcome));
      for (const listener of this.listeners) listener(outcome);
    });
  }

  /** Hears of each generation that has ended, however it did. */
  onFinished(listener: (outcome: Outcome) => void): void {
    this.listeners.push(listener);
  }

  /** Why the output of `template` does not compile, or nothing once it does again. The status shows no success meanwhile. */
  setCompileError(template: string, message: string | undefined): void {
    if (this.compileErrors.get(template) === message) return;
    if (message === undefined) this.compileErrors.delete(template);
    else this.compileErrors.set(template, message);
    const last = this.reported.get(template);
    this.status(template, last?.state ?? "generated", last?.message ?? "");
  }

  async onCommand(template: string, force = false): Promise<Generated | null> {
    const { client, documents } = this.workspace;
    if (!this.mayWrite()) return null;
    if (!isTemplatePath(template)) {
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
    const templates = [...(await index.templates()).keys()].filter(isTemplatePath);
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

  /** `file` is a template or a table. */
  onSave(file: string): Promise<void> {
    const saving = this.generateUsersOf(file).finally(() => this.saves.delete(saving));
    this.saves.add(saving);
    return saving;
  }

  /** `file` is a template or a Rust file. */
  onDeleted(file: string): void {
    for (const template of isTemplatePath(file) ? [file] : templatePathsOf(file)) {
      this.lastShown.delete(template);
      if (this.reported.has(template)) this.status(template, "unknown", `${path.basename(file)} was deleted.`);
    }
  }

  /** For shutting down. */
  async idle(): Promise<void> {
    this.workspace.client.configuration.stopAsking();
    await Promise.allSettled([...this.saves, this.queue.idle()]);
  }

  private async generateUsersOf(file: string): Promise<void> {
    const { client, documents, index } = this.workspace;
    if (!client.isTrusted) return;
    const templates = isTemplatePath(file)
      ? [file]
      : [
          ...[...(await index.templates())].flatMap(([template, tables]) => (tables.includes(file) ? [template] : [])),
          // An open template may be outside the workspace, or ignored by git.
          ...(await this.workspace.usersOf(file)),
        ];
    // The deletion of a whole folder is not reported file by file.
    const existing = [...new Set(templates)].filter((template) => isTemplatePath(template) && isRegularFile(template));
    const generating = existing.map(async (template) => {
      if (!(await client.settings(documents.uriOf(template))).generateOnSave) return;
      const outcome = await this.run(template, { followsSave: true });
      // For an open template, the diagnostics and the status item say it already.
      if (outcome.state !== "errors" || !documents.get(template) || !client.hasOurCommands) this.tell(outcome);
    });
    await Promise.all(generating);
  }

  mayWrite(): boolean {
    const { client } = this.workspace;
    if (!client.isTrusted) client.show(MessageType.Error, "Nothing is written in a workspace that is not trusted.");
    return client.isTrusted;
  }

  private run(template: string, options: GenerateOptions = {}): Promise<Outcome> {
    const { client, documents } = this.workspace;
    const title = `Generating from ${path.basename(template)}`;
    this.status(template, "generating", title);
    const hasUnsavedEdits = (file: string): boolean => documents.unsavedText(file) !== undefined;
    return client.withProgress(title, this.queue.request(template, { ...options, hasUnsavedEdits }));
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
    const choice = await client.ask(message, "Overwrite", `Open ${name}`);
    if (choice === "Overwrite") await this.onCommand(template, true);
    else if (choice) await client.reveal(documents.uriOf(output), name);
  }

  private status(template: string, state: GenerationStatus["state"], message: string): void {
    const status: GenerationStatus = { uri: this.workspace.documents.uriOf(template), state, message };
    if (state === "generated") status.compileError = this.compileErrors.get(template);
    if (state === "unknown") this.reported.delete(template);
    else this.reported.set(template, status);
    this.workspace.client.notify(Method.generationStatus, status);
  }
}

function describe({ output, message, state, unformatted, checked }: Outcome): string {
  const sentence = `${path.basename(output)} ${message}${unformatted ? ` without formatting: ${unformatted.fault}` : ""}.`;
  const error = state === "errors" ? checked?.template.error : undefined;
  if (!error) return sentence;
  const { line } = checked!.template.lines.positionAt(error.span.start);
  return `${sentence} Line ${line + 1}: ${error.message}`;
}
