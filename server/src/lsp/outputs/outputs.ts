// The owner of every output's state. It feeds events to `update`, carries out the effects, and shows the result.
import { isDeepStrictEqual } from "node:util";
import { CancellationTokenSource } from "vscode-languageserver";
import { Lines } from "../../../../shared/src/toolkit";
import { outputPathOf } from "../../host/files/paths";
import { reasonOf } from "../../host/files/read";
import { Method } from "../../protocol/protocol";
import type { Post } from "../editor/events";
import type { Publisher } from "../editor/publisher";
import type { Workspace } from "../editor/workspace";
import { type Report, reportOf } from "../worker/report";
import type { Worker } from "../worker/worker";
import { EditMoves } from "./edit-moves";
import { Notices } from "./notices";
import { type Effect, isAtLeast, isInConflict, type Job, type OutputEvent, type OutputState, update } from "./state";
import { isWriting, problemsOf, statusOf } from "./views";

export class Outputs {
  /** All of these are by template. */
  private readonly states = new Map<string, OutputState>();
  private readonly jobs = new Map<string, { cancellation: CancellationTokenSource; ended: Promise<void> }>();
  private readonly commands = new Map<string, ((report?: Report) => void)[]>();
  private readonly notices: Notices;
  readonly moves: EditMoves;

  constructor(
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
    private readonly worker: Worker,
    private readonly post: Post,
  ) {
    this.moves = new EditMoves(workspace, worker, () => this.templatesWhere(isInConflict));
    this.notices = new Notices(workspace, this.moves, (template) => this.dispatch(template, { kind: "consented" }));
  }

  stateOf(template: string): OutputState {
    return this.states.get(template) ?? {};
  }

  templatesWhere(holds: (state: OutputState) => unknown): string[] {
    return [...this.states].filter(([, state]) => holds(state)).map(([template]) => template);
  }

  get isBusy(): boolean {
    return this.jobs.size > 0;
  }

  dispatch(template: string, event: OutputEvent): void {
    const { client, documents } = this.workspace;
    const before = this.stateOf(template);
    const { state, effects } = update(before, event);
    this.states.set(template, state);
    const status = statusOf(template, state);
    if (status && !isDeepStrictEqual(status, statusOf(template, before)))
      client.notify(Method.generationStatus, { uri: documents.uriOf(template), ...status });
    if (state.report !== before.report || state.compiled !== before.compiled) this.showProblems(template);
    if ((event.kind === "finished" && !state.running) || event.kind === "removed") this.moves.reconsider(template);
    if (event.kind === "finished" && !state.running && isInConflict(state) && !state.report!.isCheck)
      client.inBackground(this.overwriteIfMoved(template));
    for (const effect of effects) this.perform(template, effect);
    if (event.kind === "finished")
      this.post({ kind: "jobFinished", template, needsCargo: effects.some(({ kind }) => kind === "compile") });
  }

  /** Generates whatever the settings say. Nothing if the template is deleted meanwhile. */
  generate(template: string, force = false): Promise<Report | undefined> {
    return new Promise((resolve) => {
      this.commands.set(template, [...(this.commands.get(template) ?? []), resolve]);
      this.dispatch(template, { kind: "commanded", force });
    });
  }

  /** Moves the problems in `file` to where the editor has their text now. */
  followEdits(file: string): void {
    const linksThere = ({ compiled }: OutputState): unknown =>
      compiled?.diagnostics.some(({ related }) => related?.some((place) => place.file === file));
    for (const template of this.templatesWhere(linksThere)) this.showProblems(template);
    if (this.states.has(file)) this.showProblems(file);
  }

  /** Resolves once nothing is being written. */
  async finishWriting(): Promise<void> {
    for (let writing; (writing = this.templatesWhere(isWriting)).length > 0;)
      await Promise.all(writing.map((template) => this.jobs.get(template)!.ended));
  }

  private async finishJobs(): Promise<void> {
    while (this.isBusy) await Promise.all([...this.jobs.values()].map(({ ended }) => ended));
  }

  /** An output whose edit the saved sources have taken over holds nothing more to lose, even if they have changed further. */
  private async overwriteIfMoved(template: string): Promise<void> {
    const verdict = await this.moves.verdictOn(template);
    if (verdict?.kind === "moved" && verdict.isSaved) this.dispatch(template, { kind: "consented" });
  }

  private perform(template: string, effect: Effect): void {
    switch (effect.kind) {
      case "start": {
        const cancellation = new CancellationTokenSource();
        const ended = this.run(template, effect.job, cancellation);
        this.jobs.set(template, { cancellation, ended });
        return this.workspace.client.inBackground(ended);
      }
      case "cancel":
        return this.jobs.get(template)!.cancellation.cancel();
      case "tell":
        return this.notices.tell(template, effect.report, effect.isAfterSave);
      case "askAboutEdit":
        return this.workspace.client.inBackground(
          this.notices.askAboutEdit(template, effect.report, this.finishJobs()),
        );
      case "withdrawQuestion":
        return this.notices.withdraw(template);
      case "answer":
        for (const resolve of this.commands.get(template)?.splice(0) ?? []) resolve(effect.report);
    }
  }

  private async run(template: string, job: Job, { token }: CancellationTokenSource): Promise<void> {
    const check = !isAtLeast(job, "write");
    const running = this.worker
      .run("generate", { template, check, force: job === "overwrite" }, token)
      .catch((error: unknown) => {
        const message = `cannot be ${check ? "checked" : "generated"}, since ${reasonOf(error)}`;
        return reportOf({ template, output: outputPathOf(template), state: "failed", message }, check, "");
      });
    const title = statusOf(template, this.stateOf(template))?.message;
    const report = await (check ? running : this.workspace.client.withProgress(title!, running));
    this.jobs.delete(template);
    this.dispatch(template, { kind: "finished", report });
  }

  private showProblems(template: string): void {
    const { documents } = this.workspace;
    const editorText = (file: string): Lines | undefined => {
      const text = file === template ? documents.get(file)?.content.getText() : documents.unsavedText(file);
      return text === undefined ? undefined : new Lines(text);
    };
    this.publisher.show(`output of ${template}`, problemsOf(template, this.stateOf(template), editorText));
  }
}
