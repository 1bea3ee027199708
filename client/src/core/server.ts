// The life of the language server, and our requests to it in the editor's own types.
import { fork } from "node:child_process";
import { once } from "node:events";
import { EventEmitter, Uri, window, workspace } from "vscode";
import type { CancellationToken, Disposable, Location, LogOutputChannel, Position, Range, WorkspaceEdit } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type * as protocol from "../../../server/src/protocol/protocol";
import { Method } from "../../../server/src/protocol/protocol";
import { documentSelector } from "./documents";
import { settingsForServer } from "./settings";

/** `idle` until something needs the server; `stopped` once it has failed. */
export type ServerState = "idle" | "starting" | "running" | "stopped";

export interface Origin {
  template: Location;
  cell?: Location;
}

export class Server {
  state: ServerState = "idle";

  private readonly stateChanged = new EventEmitter<ServerState>();
  private readonly expansionChanged = new EventEmitter<Uri>();
  private readonly generationChanged = new EventEmitter<protocol.GenerationStatus>();
  readonly onDidChangeState = this.stateChanged.event;
  readonly onDidChangeExpansion = this.expansionChanged.event;
  readonly onDidChangeGeneration = this.generationChanged.event;

  private readonly answers = new Map<string, (params: never, token: CancellationToken) => Promise<unknown>>();
  private beforeMove?: (edit: WorkspaceEdit) => Promise<void>;
  private client: Promise<LanguageClient> | undefined;
  private listeners: Disposable[] = [];
  private channel: LogOutputChannel | undefined;

  constructor(private readonly module: string) {}

  get log(): LogOutputChannel {
    return (this.channel ??= window.createOutputChannel("CSV Template", { log: true }));
  }

  /** Does nothing if the server was started before. */
  start(): void {
    if (!this.client) this.restart();
  }

  restart(): void {
    // Each launch waits for the last to stop, since two clients cannot register the same commands.
    this.client = this.stop().then(() => this.launch());
    this.setState("starting");
    this.client.catch((error: unknown) => {
      // The language client has told the user already.
      this.log.error("The server did not start.", error);
      this.setState("stopped");
    });
  }

  async dispose(): Promise<void> {
    await this.stop();
    this.channel?.dispose();
  }

  /** Serves a request of the server's. Only before the server starts. */
  answer<Params>(method: string, handler: (params: Params, token: CancellationToken) => Promise<unknown>): void {
    this.answers.set(method, handler);
  }

  /** `listener` sees the edit that goes with a move of files, before it is made. */
  onWillMove(listener: (edit: WorkspaceEdit) => Promise<void>): void {
    this.beforeMove = listener;
  }

  /** Asks a short-lived process, so that the search neither starts the server nor holds up the editor. */
  async finds(what: string, folders: readonly string[]): Promise<boolean> {
    const search = fork(this.module, [what, ...folders], { stdio: "ignore", execArgv: [] });
    return (await once(search, "exit"))[0] === 0;
  }

  async execute(command: string, ...files: Uri[]): Promise<void> {
    const client = await this.running();
    await client.sendRequest("workspace/executeCommand", { command, arguments: files.map((uri) => uri.toString()) });
  }

  async expand(template: Uri, maxLength?: number): Promise<protocol.ExpandResult> {
    const client = await this.running();
    return client.sendRequest<protocol.ExpandResult>(Method.expand, about(template, maxLength));
  }

  async proposedOutput(template: Uri): Promise<string | null> {
    return (await this.running()).sendRequest<string | null>(Method.proposedOutput, about(template));
  }

  async producedRanges(template: Uri, inTemplate: Position, maxLength?: number): Promise<Range[]> {
    const client = await this.running();
    const params = at(template, inTemplate, maxLength);
    const ranges = await client.sendRequest<protocol.ProducedRanges>(Method.producedRanges, params);
    return client.protocol2CodeConverter.asRanges(ranges);
  }

  /** `file` is a template, with a position in its expansion, or a generated file. */
  async origin(file: Uri, position: Position, maxLength?: number): Promise<Origin | undefined> {
    const client = await this.running();
    const origin = await client.sendRequest<protocol.Origin | null>(Method.origin, at(file, position, maxLength));
    if (!origin) return undefined;
    const convert = client.protocol2CodeConverter;
    return { template: convert.asLocation(origin.template), cell: origin.cell && convert.asLocation(origin.cell) };
  }

  private async running(): Promise<LanguageClient> {
    this.start();
    const client = await this.client?.catch(() => undefined);
    if (!client || this.state === "stopped") {
      throw new Error('The language server is not running. Run "CSV Template: Restart Server".');
    }
    return client;
  }

  private async launch(): Promise<LanguageClient> {
    // Most of the bundle is this library, so it is loaded only when needed.
    const { LanguageClient, State, TransportKind } = await import("vscode-languageclient/node");
    const { connectToRustAnalyzer, editorsRustAnalyzer } = await import("./rust-analyzer");
    const initializationOptions: protocol.InitializationOptions = {
      trusted: workspace.isTrusted,
      clientCommands: true,
      rustAnalyzer: editorsRustAnalyzer(),
    };
    const client: LanguageClient = new LanguageClient(
      "csvTemplate",
      "CSV Template",
      { module: this.module, transport: TransportKind.ipc },
      {
        documentSelector,
        initializationOptions,
        outputChannel: this.log,
        middleware: {
          workspace: {
            configuration: async (params, token, next) => {
              const values = await next(params, token);
              if (!Array.isArray(values)) return values;
              return params.items.map(({ section, scopeUri }, index) =>
                settingsForServer(section, values[index], scopeUri ? Uri.parse(scopeUri) : undefined),
              );
            },
            // The server then asks for them, and so gets them as above.
            didChangeConfiguration: (): Promise<void> =>
              client.sendNotification("workspace/didChangeConfiguration", { settings: null }),
            willRenameFiles: async (event, next) => {
              const edit = await next(event);
              if (edit) await this.beforeMove?.(edit);
              return edit;
            },
          },
        },
      },
    );
    client.onNotification(Method.expansionChanged, ({ textDocument }: protocol.ExpandParams) =>
      this.expansionChanged.fire(Uri.parse(textDocument.uri)),
    );
    client.onNotification(Method.generationStatus, (status: protocol.GenerationStatus) =>
      this.generationChanged.fire(status),
    );
    for (const [method, handler] of this.answers)
      client.onRequest(
        method,
        async (params: unknown, token: CancellationToken) => (await handler(params as never, token)) ?? null,
      );
    this.listeners = connectToRustAnalyzer(client);
    await client.start();
    this.setState("running");
    // After a crash the client starts the server again by itself, a few times.
    this.listeners.push(
      client.onDidChangeState(({ newState }) => {
        if (newState === State.Running) this.setState("running");
        else this.setState(newState === State.Starting ? "starting" : "stopped");
      }),
    );
    return client;
  }

  private async stop(): Promise<void> {
    const client = await this.client?.catch(() => undefined);
    // A stop that we asked for is no failure to report.
    for (const listener of this.listeners.splice(0)) listener.dispose();
    await client?.dispose().catch((error: unknown) => this.log.warn("The server did not stop cleanly.", error));
  }

  private setState(state: ServerState): void {
    this.state = state;
    this.stateChanged.fire(state);
  }
}

function about(file: Uri, maxLength?: number): protocol.ExpandParams {
  return { textDocument: { uri: file.toString() }, maxLength };
}

function at(file: Uri, { line, character }: Position, maxLength?: number): protocol.PreviewPositionParams {
  return { ...about(file, maxLength), position: { line, character } };
}
