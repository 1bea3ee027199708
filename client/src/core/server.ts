// The life of the language server, and our requests to it in the editor's own types.
import { fork } from "node:child_process";
import { once } from "node:events";
import { EventEmitter, Uri, window, workspace } from "vscode";
import type { Disposable, Location, LogOutputChannel, Position, Range } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type * as protocol from "../../../server/src/protocol/protocol";
import { FIND_TEMPLATES, Method } from "../../../server/src/protocol/protocol";
import { documentSelector } from "./documents";
import { editorsRustAnalyzer } from "./rust-analyzer";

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

  private client: Promise<LanguageClient> | undefined;
  private stateListener: Disposable | undefined;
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

  /** Asks a short-lived process, so that the search neither starts the server nor holds up the editor. */
  async findsTemplates(folders: readonly string[]): Promise<boolean> {
    const search = fork(this.module, [FIND_TEMPLATES, ...folders], { stdio: "ignore", execArgv: [] });
    return (await once(search, "exit"))[0] === 0;
  }

  async execute(command: string, ...files: Uri[]): Promise<void> {
    const client = await this.running();
    await client.sendRequest("workspace/executeCommand", { command, arguments: files.map((uri) => uri.toString()) });
  }

  async expand(template: Uri): Promise<protocol.ExpandResult> {
    const client = await this.running();
    const params: protocol.ExpandParams = { textDocument: { uri: template.toString() } };
    return client.sendRequest<protocol.ExpandResult>(Method.expand, params);
  }

  async producedRanges(template: Uri, inTemplate: Position): Promise<Range[]> {
    const client = await this.running();
    const ranges = await client.sendRequest<protocol.ProducedRanges>(Method.producedRanges, at(template, inTemplate));
    return client.protocol2CodeConverter.asRanges(ranges);
  }

  async origin(template: Uri, inExpansion: Position): Promise<Origin | undefined> {
    const client = await this.running();
    const origin = await client.sendRequest<protocol.Origin | null>(Method.origin, at(template, inExpansion));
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
    const initializationOptions: protocol.InitializationOptions = {
      trusted: workspace.isTrusted,
      clientCommands: true,
      rustAnalyzer: editorsRustAnalyzer(),
    };
    const client = new LanguageClient(
      "csvTemplate",
      "CSV Template",
      { module: this.module, transport: TransportKind.ipc },
      { documentSelector, initializationOptions, outputChannel: this.log },
    );
    client.onNotification(Method.expansionChanged, ({ textDocument }: protocol.ExpandParams) =>
      this.expansionChanged.fire(Uri.parse(textDocument.uri)),
    );
    client.onNotification(Method.generationStatus, (status: protocol.GenerationStatus) =>
      this.generationChanged.fire(status),
    );
    await client.start();
    this.setState("running");
    // After a crash the client starts the server again by itself, a few times.
    this.stateListener = client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) this.setState("running");
      else this.setState(newState === State.Starting ? "starting" : "stopped");
    });
    return client;
  }

  private async stop(): Promise<void> {
    const client = await this.client?.catch(() => undefined);
    // A stop that we asked for is no failure to report.
    this.stateListener?.dispose();
    await client?.dispose().catch((error: unknown) => this.log.warn("The server did not stop cleanly.", error));
  }

  private setState(state: ServerState): void {
    this.state = state;
    this.stateChanged.fire(state);
  }
}

function at(template: Uri, { line, character }: Position): protocol.PreviewPositionParams {
  return { textDocument: { uri: template.toString() }, position: { line, character } };
}
