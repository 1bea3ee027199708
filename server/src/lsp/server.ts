import {
  type Connection,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { URI } from "vscode-uri";
import { version } from "../../../package.json";
import { canonical } from "../host/files/paths";
import { ServerCommand } from "../protocol/protocol";
import { ACTION_KINDS } from "../service/code-actions";
import { TRIGGER_CHARACTERS } from "../service/completion";
import { Analyzers } from "./analyzers";
import { CargoChecks } from "./cargo-checks";
import { Client } from "./client";
import { executeCommand } from "./commands";
import { announceFormatting, isFormattingStatic, registerFormatting } from "./formatting";
import { Generation } from "./generation";
import { warnOfEdits } from "./outputs";
import { registerPreviews } from "./previews";
import { Publisher } from "./publisher";
import { registerRequests } from "./requests";
import { RUST_TRIGGERS, RustQuestions } from "./rust-questions";
import { registerSync, workspaceCapabilities } from "./sync";
import { Workspace } from "./workspace";

export function serve(connection: Connection): void {
  connection.onInitialize((params) => {
    const client = new Client(connection, params);
    const workspace = new Workspace(client, rootsOf(params));
    const publisher = new Publisher(workspace);
    const generation = new Generation(workspace, publisher);
    const sync = registerSync(workspace, generation, publisher);
    const analyzers = new Analyzers(workspace);
    const checks = new CargoChecks(workspace, generation, publisher);
    warnOfEdits(workspace, publisher);
    registerRequests(workspace, new RustQuestions(workspace, analyzers), checks);
    registerFormatting(workspace);
    registerPreviews(workspace, sync.refresher);
    connection.onExecuteCommand((command) => executeCommand(workspace, generation, command));
    connection.onInitialized(() => {
      client.send(sync.start());
      client.send(announceFormatting(client));
    });
    connection.onShutdown(async () => {
      analyzers.stop();
      checks.stop();
      // Saving and quitting at once must still generate.
      await generation.idle();
      await sync.stop();
    });
    return { capabilities: capabilitiesFor(client), serverInfo: { name: "csv-template", version } };
  });
  connection.listen();
}

function rootsOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  const uris =
    workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : rootPath ? [URI.file(rootPath).toString()] : []);
  return uris
    .map((uri) => URI.parse(uri))
    .filter(({ scheme }) => scheme === "file")
    .map(({ fsPath }) => canonical(fsPath));
}

/** No semantic tokens: an editor takes them from one server only, and in Rust files that is rust-analyzer. */
function capabilitiesFor(client: Client): ServerCapabilities {
  const { textDocument } = client.capabilities;
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: { includeText: false } },
    hoverProvider: true,
    completionProvider: { triggerCharacters: [...TRIGGER_CHARACTERS, ...RUST_TRIGGERS], resolveProvider: true },
    signatureHelpProvider: { triggerCharacters: ["(", ","] },
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    documentFormattingProvider: isFormattingStatic(client),
    foldingRangeProvider: true,
    inlayHintProvider: true,
    codeLensProvider: { resolveProvider: false },
    codeActionProvider: textDocument?.codeAction?.codeActionLiteralSupport ? { codeActionKinds: ACTION_KINDS } : true,
    executeCommandProvider: { commands: Object.values(ServerCommand) },
    workspace: workspaceCapabilities(client),
  };
}
