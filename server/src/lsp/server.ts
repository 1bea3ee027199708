// Connects the protocol to the server: notifications become events, and requests go to their features.
import {
  createConnection,
  type InitializeParams,
  ProposedFeatures,
  type ServerCapabilities,
  TextDocumentSyncKind,
  type WorkspaceFolder,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { version } from "../../../package.json";
import { canonical, isTemplatePath } from "../host/files/paths";
import { AnalyzerMethod, type RelayedDiagnostics } from "../protocol/analyzer";
import { ServerCommand } from "../protocol/protocol";
import { ACTION_KINDS } from "../service/code-actions";
import { TRIGGER_CHARACTERS } from "../service/completion";
import { registerActions } from "./actions";
import { executeCommand } from "./commands";
import { Client } from "./editor/client";
import { Lifecycle } from "./editor/lifecycle";
import { announceFormatting, isFormattingStatic, registerFormatting } from "./formatting";
import { MainLoop } from "./main-loop";
import { fileOperationsFor, registerMoves } from "./moves";
import { registerPreviews } from "./previews";
import { registerRequests } from "./requests";
import { RUST_TRIGGERS } from "./rust-questions";

/** The transport comes from the command line: `--stdio`, or `--node-ipc` from the extension. */
export function serve(): void {
  const lifecycle = new Lifecycle();
  const connection = createConnection(ProposedFeatures.all, { messageStrategy: lifecycle });
  lifecycle.refuseOn(connection);
  connection.onInitialize((params) => {
    const client = new Client(connection, params);
    const server = new MainLoop(client, rootsOf(params));
    registerEvents(server);
    registerRequests(server.workspace, server.rust);
    registerActions(server);
    registerFormatting(server.workspace);
    registerPreviews(server);
    registerMoves(server);
    connection.onExecuteCommand((command) => executeCommand(server, command));
    connection.onShutdown(() => {
      lifecycle.phase = "stopped";
      return server.stop();
    });
    lifecycle.phase = "running";
    return { capabilities: capabilitiesFor(client), serverInfo: { name: "csv-template", version } };
  });
  connection.listen();
}

function registerEvents({ workspace, disk, post }: MainLoop): void {
  const { client, documents, index } = workspace;
  const { connection } = client;
  connection.onDidOpenTextDocument(({ textDocument }) => post({ kind: "opened", file: documents.open(textDocument) }));
  connection.onDidChangeTextDocument((params) => post({ kind: "edited", file: documents.change(params) }));
  connection.onDidCloseTextDocument(({ textDocument }) =>
    post({ kind: "closed", file: documents.close(textDocument.uri) }),
  );
  connection.onDidSaveTextDocument(({ textDocument }) => {
    const file = documents.save(textDocument.uri);
    if (isTemplatePath(file)) index.keep(file);
    disk.writtenByEditor([file]);
  });
  connection.onNotification(AnalyzerMethod.diagnostics, ({ uri, diagnostics }: RelayedDiagnostics) =>
    post({ kind: "relayed", file: documents.fileOf(uri), diagnostics }),
  );
  connection.onNotification(AnalyzerMethod.changed, () => post({ kind: "analyzerChanged" }));
  connection.onDidChangeConfiguration(({ settings }) => {
    client.configuration.change(settings);
    post({ kind: "settingsChanged" });
  });
  connection.onInitialized(() => {
    client.configuration.start();
    client.inBackground(announceFormatting(client));
    if (client.capabilities.workspace?.workspaceFolders) {
      const pathsOf = (folders: WorkspaceFolder[]): string[] => folders.map(({ uri }) => documents.fileOf(uri));
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
        post({ kind: "foldersChanged", added: pathsOf(added), removed: pathsOf(removed) }),
      );
    }
    post({ kind: "initialized" });
  });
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
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: fileOperationsFor(client),
    },
  };
}
