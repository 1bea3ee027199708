// What pops up about a generation: its failure, or the question what is to become of a protected file.
import path from "node:path";
import { type CancellationToken, CancellationTokenSource, MessageType } from "vscode-languageserver";
import { outputPathOf } from "../../host/files/paths";
import { hasSucceeded } from "../../host/generate/generate";
import { type DiffParams, Method } from "../../protocol/protocol";
import type { Workspace } from "../editor/workspace";
import type { Report } from "../worker/report";
import type { EditMoves, EditVerdict } from "./edit-moves";

/** VS Code cuts off longer titles, and the question says where the edit goes. */
const MOVE = "Move Edit";
const OVERWRITE = "Overwrite";
const SHOW_DIFF = "Show Diff";

interface Conflict {
  /** Ends the questions about it. */
  end: CancellationTokenSource;
  /** What the last of them said of the edit. */
  asked?: EditVerdict["kind"];
}

export class Notices {
  /** By template. */
  private readonly conflicts = new Map<string, Conflict>();

  constructor(
    private readonly workspace: Workspace,
    private readonly moves: EditMoves,
    private readonly consent: (template: string) => void,
  ) {}

  tell(template: string, report: Report, isAfterSave: boolean): void {
    const { client } = this.workspace;
    const { state, message, unformatted } = report;
    // In our extension, Problems and the status bar say it already.
    if (state === "errors" && isAfterSave && client.hasOurCommands) return;
    if (report.note) client.show(MessageType.Info, `${path.basename(outputPathOf(template))} ${report.note}.`);
    if (state === "protected") client.inBackground(this.askAboutConflict(template, message, isAfterSave));
    else if (!hasSucceeded(report)) client.show(MessageType.Error, message);
    else if (unformatted) client.show(unformatted.isMissing ? MessageType.Info : MessageType.Warning, message);
  }

  /** With auto-save each pause in typing is a new edit, so only a new verdict is worth a new question. */
  async askAboutEdit(template: string, { message }: Report, otherJobs: Promise<void>): Promise<void> {
    const conflict = this.conflictOf(template);
    const { token } = conflict.end;
    // One rename may have edited several outputs, which then get one question.
    await otherJobs;
    const verdict = await this.moves.verdictOn(template);
    if (verdict && verdict.kind !== "moved" && verdict.kind !== conflict.asked && !token.isCancellationRequested)
      await this.ask(template, message, verdict, token);
  }

  private conflictOf(template: string): Conflict {
    if (!this.conflicts.has(template)) this.conflicts.set(template, { end: new CancellationTokenSource() });
    return this.conflicts.get(template)!;
  }

  withdraw(template: string): void {
    this.conflicts.get(template)?.end.cancel();
    this.conflicts.delete(template);
  }

  private async askAboutConflict(template: string, message: string, isAfterSave: boolean): Promise<void> {
    const { token } = this.conflictOf(template).end;
    const verdict = await this.moves.verdictOn(template);
    // The sources of a move are saved one by one, and the last save ends the conflict.
    const isEnding = verdict?.kind === "moved" && (isAfterSave || verdict.isSaved);
    if (!isEnding && !token.isCancellationRequested) await this.ask(template, message, verdict, token);
  }

  private async ask(
    template: string,
    message: string,
    verdict: EditVerdict | undefined,
    token: CancellationToken,
  ): Promise<void> {
    const { client, documents } = this.workspace;
    for (const one of verdict?.kind === "movable" ? verdict.templates : [template])
      this.conflictOf(one).asked = verdict?.kind;
    const move = verdict?.kind === "movable" && client.capabilities.workspace?.applyEdit ? [MOVE] : [];
    const output = outputPathOf(template);
    const name = path.basename(output);
    const otherwise = `To overwrite it, run: csv-template generate --force ${path.basename(template)}`;
    const ask = (question: string, actions: string[]): Promise<string | undefined> =>
      client.ask(question, actions, otherwise, MessageType.Warning, token);

    let choice = await ask(verdict ? `${message} ${verdict.message}` : message, [
      ...move,
      OVERWRITE,
      ...(client.hasOurCommands ? [SHOW_DIFF] : []),
      `Open ${name}`,
    ]);
    if (choice === SHOW_DIFF && !token.isCancellationRequested) {
      const files: DiffParams = { template: documents.uriOf(template), output: documents.uriOf(output) };
      await client.connection.sendRequest(Method.showDiff, files);
      const start = move.length > 0 ? "Move the edit into its source, or overwrite" : "Overwrite";
      choice = await ask(`${start} ${name} with the generated code, and lose its edits?`, [...move, OVERWRITE]);
    }
    if (choice === undefined) return;
    // Not every editor can take a question back.
    if (token.isCancellationRequested)
      client.show(MessageType.Info, `That question about ${name} is out of date, so nothing was changed.`);
    else if (choice === OVERWRITE) this.consent(template);
    else if (choice === MOVE) await this.moves.carryOut(template);
    else await client.reveal(documents.uriOf(output), name);
  }
}
