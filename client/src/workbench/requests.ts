// What the server asks of our extension beyond the protocol.
import { posix } from "node:path";
import { commands, Uri, window, workspace, type CancellationToken, type Disposable } from "vscode";
import type { MessageActionItem, ShowMessageRequestParams } from "vscode-languageclient";
import {
  Method,
  type ChooseParams,
  type DiffParams,
  type ExpandParams,
  type QuestionOptions,
  type SaveParams,
} from "../../../server/src/protocol/protocol";
import type { Server } from "../core/server";
import { columnOf } from "../core/tabs";
import { openPreview } from "../preview/placement";

const proposalScheme = "csv-template-proposal";

export function answerRequests(server: Server): Disposable[] {
  server.answer("window/showMessageRequest", ask);
  server.answer(Method.choose, async ({ question, choices }: ChooseParams) =>
    window.showQuickPick(choices, { title: question, ignoreFocusOut: true }),
  );
  server.answer(Method.showWithPreview, async ({ textDocument }: ExpandParams) => {
    const uri = Uri.parse(textDocument.uri);
    await openPreview((await window.showTextDocument(uri, { viewColumn: columnOf(uri), preview: false })).document);
  });
  server.answer(Method.save, async ({ uris }: SaveParams) => {
    for (const uri of uris) await (await workspace.openTextDocument(Uri.parse(uri))).save();
  });
  server.answer(Method.showDiff, async ({ template, output }: DiffParams) => {
    const file = Uri.parse(output);
    // The editor keeps the text of a URI for a while, so each diff gets its own.
    const proposal = Uri.from({ scheme: proposalScheme, path: file.path, query: template, fragment: `${Date.now()}` });
    await commands.executeCommand("vscode.diff", file, proposal, `${posix.basename(file.path)}: edited ↔ generated`);
  });
  return [
    workspace.registerTextDocumentContentProvider(proposalScheme, {
      provideTextDocumentContent: async ({ query }) =>
        (await server.proposedOutput(Uri.parse(query))) ?? "// The template has errors, so it gives nothing.\n",
    }),
  ];
}

/** The server takes a question back when its cause has gone. The language client would leave it standing. */
async function ask(
  { type, message, actions = [], isModal }: ShowMessageRequestParams & QuestionOptions,
  token: CancellationToken,
): Promise<MessageActionItem | undefined> {
  const show = [window.showErrorMessage, window.showWarningMessage][type - 1] ?? window.showInformationMessage;
  // No extension can close one message. This moves those in sight into the bell's list.
  const listener = token.onCancellationRequested(() => commands.executeCommand("notifications.hideToasts"));
  const choice = await show(message, { modal: isModal }, ...actions);
  listener.dispose();
  return choice;
}
