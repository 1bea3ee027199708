// For each edited output, the way of its edit back into the template and the cells. The worker plans it on what is saved.
// The plan is kept while the output's text stays, so it still holds after the user has gone on with the sources.
import path from "node:path";
import { CancellationTokenSource, MessageType } from "vscode-languageserver";
import type { PlacedEdit } from "../../../../shared/src/engine";
import { at, Lines, listed, sliceOf, type Span, ticked } from "../../../../shared/src/toolkit";
import { isRustPath, outputPathOf } from "../../host/files/paths";
import { readTextIfPossible, reasonOf } from "../../host/files/read";
import type { MovedFile, MovePlan, MoveRequest } from "../../host/generate/move-edit";
import { Method, type SaveParams } from "../../protocol/protocol";
import { carriedEdits, holdsEdits } from "../../service/carried-edits";
import { damageTo } from "../../service/rename";
import { applyEdit, workspaceEdit } from "../editor/translate";
import type { Workspace } from "../editor/workspace";
import { sourceOf } from "../generated-files";
import type { Worker } from "../worker/worker";

/** `message` is one or more whole sentences. */
export type EditVerdict = { span: Span; message: string } & (
  | { kind: "stuck" }
  /** With `isSaved`, the sources on disk have the edit that the output on disk has. */
  | { kind: "moved"; isSaved: boolean }
  /** `templates` are those of all the outputs whose edits move together. */
  | { kind: "movable"; title: string; edits: PlacedEdit[]; templates: string[] }
);

interface Planned {
  text: string;
  plan: MovePlan;
  /** Absent if the text is no edit. */
  output?: MovePlan["outputs"][number];
}

export class EditMoves {
  /** By template. */
  private readonly planned = new Map<string, Planned>();
  private planning?: { outputs: MoveRequest["outputs"]; cancellation: CancellationTokenSource; ended: Promise<void> };

  constructor(
    private readonly workspace: Workspace,
    private readonly worker: Worker,
    private readonly inConflict: () => string[],
  ) {}

  /** Nothing if the output of `template` is not edited. */
  async verdictOn(template: string): Promise<EditVerdict | undefined> {
    for (;;) {
      const outputs = this.editedOutputs();
      if (!outputs.some((one) => one.template === template)) return undefined;
      if (outputs.every((one) => this.planned.get(one.template)?.text === one.text)) return this.judge(template);
      await this.plan(outputs);
    }
  }

  /** After `verdictOn`: the file on disk is edited, but the editor's text no longer is. */
  isUndone(template: string): boolean {
    const planned = this.planned.get(template);
    return planned !== undefined && !planned.output && this.inConflict().includes(template);
  }

  /** After a job has looked at the output. The sources may have changed, and an obstacle with them. */
  reconsider(template: string): void {
    const output = this.planned.get(template)?.output;
    const isEdited =
      this.inConflict().includes(template) ||
      this.workspace.documents.unsavedText(outputPathOf(template)) !== undefined;
    if (!isEdited || !output || output.obstacle) this.planned.delete(template);
  }

  /** Has the editor make the move, or says why it cannot. */
  async carryOut(template: string): Promise<void> {
    const { client, documents } = this.workspace;
    const verdict = await this.verdictOn(template);
    const name = path.basename(outputPathOf(template));
    if (verdict?.kind !== "movable")
      return client.show(MessageType.Info, verdict?.message ?? `${name} has no edit to move.`);
    const isUnsaved = (file: string): boolean => documents.unsavedText(file) !== undefined;
    const sources = [...new Set(verdict.edits.map(({ file }) => file))];
    const outputs = verdict.templates.map(outputPathOf).filter(isUnsaved);
    // Edits of the user's own in a source are not ours to save.
    const ours = [...outputs, ...sources.filter((file) => !isUnsaved(file))];
    if (!(await applyEdit(this.workspace, workspaceEdit(this.workspace, verdict.edits)).catch(() => false)))
      return client.show(
        MessageType.Error,
        `The editor did not change ${namesOf(sources)}, so the edit has not moved.`,
      );
    const saved = (await this.save(ours)) ? ours : [];
    const left = [...sources, ...outputs].filter((file) => !saved.includes(file));
    if (left.length > 0) client.show(MessageType.Info, `The edit has moved. Save ${namesOf(left)} to generate again.`);
  }

  /** LSP has no request for this, and a client with our commands may not know ours. */
  private async save(files: readonly string[]): Promise<boolean> {
    const { client, documents } = this.workspace;
    if (!client.hasOurCommands) return false;
    const params: SaveParams = { uris: files.map((file) => documents.uriOf(file)) };
    return client.connection.sendRequest(Method.save, params).then(
      () => true,
      () => false,
    );
  }

  private editedOutputs(): MoveRequest["outputs"] {
    const { workspace } = this;
    const { client, documents } = workspace;
    const unsaved = documents.files().filter((file) => isRustPath(file) && documents.unsavedText(file) !== undefined);
    // An edit that was just saved is not yet known as a conflict.
    const templates = [
      ...this.inConflict(),
      ...this.planned.keys(),
      ...unsaved.flatMap((file) => sourceOf(workspace, file) ?? []),
    ];
    return [...new Set(client.isTrusted ? templates : [])].sort().flatMap((template) => {
      const text = documents.unsavedText(outputPathOf(template)) ?? readTextIfPossible(outputPathOf(template));
      return text === undefined ? [] : [{ template, text }];
    });
  }

  /** Those who ask about the same texts share one job, and a newer text ends it. */
  private plan(outputs: MoveRequest["outputs"]): Promise<void> {
    const running = this.planning?.outputs;
    const isSame = (one: (typeof outputs)[number], index: number): boolean =>
      one.template === running![index]!.template && one.text === running![index]!.text;
    if (running?.length === outputs.length && outputs.every(isSame)) return this.planning!.ended;
    this.planning?.cancellation.cancel();
    const cancellation = new CancellationTokenSource();
    const ended = this.run(outputs, cancellation).finally(() => {
      if (this.planning?.cancellation === cancellation) this.planning = undefined;
    });
    this.planning = { outputs, cancellation, ended };
    return ended;
  }

  private async run(outputs: MoveRequest["outputs"], { token }: CancellationTokenSource): Promise<void> {
    const { workspace, planned } = this;
    const current = await Promise.all(outputs.map(({ template }) => workspace.current(template)));
    const readers = await workspace.savedUsersOf(current.flatMap((one) => [...(one?.inputs.keys() ?? [])]));
    const plan = await this.worker.run("planMove", { outputs, readers }, token).catch((error: unknown): MovePlan => {
      const obstacle = `The edit cannot move into its source, since ${reasonOf(error)}.`;
      return {
        outputs: outputs.map(({ template }) => ({ template, span: at(0), obstacle })),
        files: [],
        alsoChanged: [],
      };
    });
    for (const { template, text } of token.isCancellationRequested ? [] : outputs) {
      const output = plan.outputs.find((one) => one.template === template);
      const earlier = planned.get(template);
      const isKept =
        earlier?.text === text && earlier.output && !earlier.output.obstacle && (!output || output.obstacle);
      if (!isKept) planned.set(template, { text, plan, output });
    }
  }

  /** By the texts that the editor has now. */
  private judge(template: string): EditVerdict | undefined {
    const { documents, files } = this.workspace;
    const { text, plan, output } = this.planned.get(template)!;
    if (!output) return undefined;
    const { span, obstacle } = output;
    if (obstacle) return { kind: "stuck", span, message: obstacle };

    const sources = plan.files.map((moved) => {
      const saved = savedText(this.workspace, moved);
      return { ...moved, saved, shown: documents.unsavedText(moved.file) ?? saved };
    });
    const waiting = sources.filter(({ lines, edits, shown }) => !holdsEdits(lines, edits, shown));
    if (waiting.length === 0) {
      const unsaved = sources
        .filter(({ lines, edits, saved }) => !holdsEdits(lines, edits, saved))
        .map(({ file }) => file);
      if (readTextIfPossible(outputPathOf(template)) !== text) unsaved.push(outputPathOf(template));
      const advice = unsaved.length > 0 ? ` Save ${namesOf(unsaved)} to generate again.` : "";
      return { kind: "moved", span, message: `The edit has moved into its source.${advice}`, isSaved: advice === "" };
    }

    const edits: PlacedEdit[] = [];
    for (const { file, lines, edits: own, table, shown } of waiting) {
      const carried = carriedEdits(lines, own, shown);
      const opened = files.opened(file);
      const edited = table && { ...table, file, text: shown, encodingOf: (): string => table.encoding };
      const reason = carried
        ? edited && damageTo(edited, opened, own.map((edit) => edit.text).join(" "))
        : `${path.basename(file)} has changed at that place too.`;
      const line = new Lines(text).positionAt(span.start).line + 1;
      if (reason) return { kind: "stuck", span, message: `Line ${line} cannot move into its source. ${reason}` };
      const now = shown === lines.text ? lines : new Lines(shown);
      for (const edit of carried!) edits.push({ ...edit, file, lines: now });
    }
    const templates = plan.outputs.filter((one) => !one.obstacle).map((one) => one.template);
    const names = waiting.map(({ file }) => file);
    const title = `Move Edit to ${names.length > 2 ? "Its Sources" : namesOf(names)}`;
    return { kind: "movable", span, title, edits, templates, message: describe(plan, templates) };
  }
}

/** Of a table that is not UTF-8, the editor knows the text, or else the plan. */
function savedText({ files }: Workspace, { file, lines }: MovedFile): string {
  const opened = files.opened(file);
  return readTextIfPossible(file) ?? (opened && !opened.isModified ? opened.text : lines.text);
}

function describe({ files, alsoChanged }: MovePlan, templates: readonly string[]): string {
  const places = files.map(({ file, lines, edits, table }) => {
    const [{ span, text }] = edits as [MovedFile["edits"][number]];
    if (!table || edits.length > 1) return path.basename(file);
    return `${path.basename(file)} (${[sliceOf(lines.text, span), text].map((cell) => ticked(cell)).join(" to ")})`;
  });
  const subject = templates.length > 1 ? `The edits of ${namesOf(templates.map(outputPathOf))}` : "The edit";
  const further = alsoChanged.length > 0 ? ` That also changes ${namesOf(alsoChanged)}.` : "";
  return `${subject} can move to ${listed(places)}.${further}`;
}

function namesOf(files: readonly string[]): string {
  return listed(files.map((file) => path.basename(file)));
}
