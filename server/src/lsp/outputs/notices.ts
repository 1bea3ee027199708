// What pops up about a generation: its failure, or the question whether to overwrite a protected file.
import path from "node:path";
import { type CancellationToken, CancellationTokenSource, MessageType } from "vscode-languageserver";
import { outputPathOf } from "../../host/files/paths";
import { hasSucceeded } from "../../host/generate/generate";
import { type DiffParams, Method } from "../../protocol/protocol";
import type { Workspace } from "../editor/workspace";
import type { Report } from "../worker/report";

const OVERWRITE = "Overwrite";
const SHOW_DIFF = "Show Diff";

export class Notices {
  /** By template: ends the questions about its present conflict. */
  private readonly conflicts = new Map<string, CancellationTokenSource>();

  constructor(
    private readonly workspace: Workspace,
    private readonly consent: (template: string) => void,
  ) {}

  tell(template: string, report: Report, isAfterSave: boolean): void {
    const { client } = this.workspace;
    const { state, message, unformatted } = report;
    // In our extension, Problems and the status bar say it already.
    if (state === "errors" && isAfterSave && client.hasOurCommands) return;
    if (report.note) client.show(MessageType.Info, `${path.basename(outputPathOf(template))} ${report.note}.`);
    if (state === "protected") {
      if (!this.conflicts.has(template)) this.conflicts.set(template, new CancellationTokenSource());
      client.inBackground(this.askToOverwrite(template, message, this.conflicts.get(template)!.token));
    } else if (!hasSucceeded(report)) client.show(MessageType.Error, message);
    else if (unformatted) client.show(unformatted.isMissing ? MessageType.Info : MessageType.Warning, message);
  }

  withdraw(template: string): void {
    this.conflicts.get(template)?.cancel();
    this.conflicts.delete(template);
  }

  private async askToOverwrite(template: string, message: string, token: CancellationToken): Promise<void> {
    const { client, documents } = this.workspace;
    const output = outputPathOf(template);
    const name = path.basename(output);
    const otherwise = `To overwrite it, run: csv-template generate --force ${path.basename(template)}`;
    const ask = (question: string, actions: string[]): Promise<string | undefined> =>
      client.ask(question, actions, otherwise, MessageType.Warning, token);

    let choice = await ask(message, [OVERWRITE, ...(client.hasOurCommands ? [SHOW_DIFF] : []), `Open ${name}`]);
    if (choice === SHOW_DIFF && !token.isCancellationRequested) {
      const files: DiffParams = { template: documents.uriOf(template), output: documents.uriOf(output) };
      await client.connection.sendRequest(Method.showDiff, files);
      choice = await ask(`Overwrite ${name} with the generated code, and lose its edits?`, [OVERWRITE]);
    }
    if (choice === undefined) return;
    // Not every editor can take a question back.
    if (token.isCancellationRequested)
      client.show(MessageType.Info, `That question about ${name} is out of date, so nothing was changed.`);
    else if (choice === OVERWRITE) this.consent(template);
    else await client.reveal(documents.uriOf(output), name);
  }
}
