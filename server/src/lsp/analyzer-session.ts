// One running rust-analyzer, to which we are the editor.
import path from "node:path";
import {
  type CancellationToken,
  type ClientCapabilities,
  createMessageConnection,
  LSPErrorCodes,
  type MessageConnection,
  ResponseError,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { type AnalyzerSettings, sectionOf, serverEnvironmentOf } from "../host/rust/analyzer-settings";
import { MANIFEST } from "../host/tools/manifest";
import { startTool, stopTool } from "../host/tools/run";

const IDLE_MILLISECONDS = 10 * 60_000;
/** A request is dropped when the texts change under it, as they do while the project loads. */
const ATTEMPTS = 5;
const RESOLVED = ["documentation", "detail", "additionalTextEdits"];

/** Over the user's: only their own rust-analyzer runs cargo at each save, and this one is asked about few files. */
const SETTINGS = { checkOnSave: false, cachePriming: { enable: false } };
/** A new line can be carried into any template, but not a change to a `use` that has substitutions in it. */
const IMPORTS = { granularity: { enforce: true, group: "item" } };

interface Status {
  quiescent: boolean;
  health?: "ok" | "warning" | "error";
}

export class AnalyzerSession {
  /** Settles once the project is loaded, or the program has ended. */
  readonly ready: Promise<void>;
  /** Settles when it has ended: with the cause, unless it was we who ended it. */
  readonly ended: Promise<string | undefined>;
  isLoaded = false;
  /** It could not load the project. */
  hasFailed = false;
  private end!: (cause?: string) => void;
  private connection?: MessageConnection;
  private readonly open = new Map<string, string>();
  private version = 0;
  private readonly idle = setTimeout(() => this.stop(), IDLE_MILLISECONDS).unref();

  constructor(program: string, root: string, editor: ClientCapabilities, settings: AnalyzerSettings) {
    this.ended = new Promise((resolve) => (this.end = resolve));
    const child = startTool(program, [], { folder: root, env: serverEnvironmentOf(settings) });
    void this.ended.then(() => {
      clearTimeout(this.idle);
      this.connection?.dispose();
      this.connection = undefined;
      if (child) stopTool(child);
    });
    if (!child) {
      this.end("it was not found");
      this.ready = Promise.resolve();
      return;
    }
    child.stderr.resume();
    child.on("error", (error) => this.end(error.message));
    child.on("exit", (status, signal) => this.end(signal ? `killed by ${signal}` : `exit status ${status}`));
    const connection = (this.connection = createMessageConnection(child.stdout, child.stdin));
    connection.onRequest(() => null);
    const loaded = new Promise<void>((resolve) =>
      connection.onNotification("experimental/serverStatus", ({ quiescent, health }: Status) => {
        this.hasFailed = health === "error";
        this.isLoaded ||= quiescent;
        if (quiescent) resolve();
      }),
    );
    connection.listen();
    const initializing = this.initialize(connection, root, editor, settings).catch((error: Error) =>
      this.end(error.message),
    );
    this.ready = Promise.race([initializing.then(() => loaded), this.ended.then(() => {})]);
  }

  stop(): void {
    this.end();
  }

  /** Asks with `texts` in the place of those files, and all others as they are saved. Nothing if there is no answer. */
  ask<Result>(
    method: string,
    params: object,
    texts: ReadonlyMap<string, string>,
    token: CancellationToken,
  ): Promise<Result | null> {
    return this.request<Result>(method, params, texts, token).catch(() => null);
  }

  /** The same, but it throws if there is no answer. A refusal is a `ResponseError`. */
  async request<Result>(
    method: string,
    params: object,
    texts: ReadonlyMap<string, string>,
    token: CancellationToken,
  ): Promise<Result | null> {
    this.idle.refresh();
    for (let attempt = 0; attempt < ATTEMPTS && this.connection && !token.isCancellationRequested; attempt++) {
      try {
        this.show(texts);
        return await this.connection.sendRequest<Result | null>(method, params, token);
      } catch (error) {
        if (!(error instanceof ResponseError) || error.code !== LSPErrorCodes.ContentModified) throw error;
      }
    }
    throw new Error("rust-analyzer has given no answer.");
  }

  private show(texts: ReadonlyMap<string, string>): void {
    const notify = (method: string, params: object): void =>
      void this.connection?.sendNotification(`textDocument/${method}`, params).catch(() => {});
    for (const file of this.open.keys()) {
      if (texts.has(file)) continue;
      this.open.delete(file);
      notify("didClose", { textDocument: { uri: uriOf(file) } });
    }
    for (const [file, text] of texts) {
      if (this.open.get(file) === text) continue;
      const document = { uri: uriOf(file), version: ++this.version };
      if (this.open.has(file)) notify("didChange", { textDocument: document, contentChanges: [{ text }] });
      else notify("didOpen", { textDocument: { ...document, languageId: "rust", text } });
      this.open.set(file, text);
    }
  }

  private async initialize(
    connection: MessageConnection,
    root: string,
    editor: ClientCapabilities,
    settings: AnalyzerSettings,
  ): Promise<void> {
    await connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: uriOf(root),
      clientInfo: { name: "csv-template" },
      capabilities: capabilitiesFrom(editor),
      initializationOptions: {
        ...settings,
        ...SETTINGS,
        imports: { ...sectionOf(settings.imports), ...IMPORTS },
        linkedProjects: [path.join(root, MANIFEST)],
      },
    });
    await connection.sendNotification("initialized", {});
  }
}

export function uriOf(file: string): string {
  return URI.file(file).toString();
}

/** The editor's own, as far as we can carry the answers over. */
function capabilitiesFrom({ textDocument }: ClientCapabilities): ClientCapabilities {
  const { hover, signatureHelp, completion } = textDocument ?? {};
  const { snippetSupport, labelDetailsSupport, documentationFormat, resolveSupport } = completion?.completionItem ?? {};
  const properties = RESOLVED.filter((name) => resolveSupport?.properties.includes(name));
  const completionItem = { snippetSupport, labelDetailsSupport, documentationFormat, resolveSupport: { properties } };
  return {
    textDocument: {
      hover,
      signatureHelp,
      completion: { completionItem },
      codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
      // It then works out its diagnostics only for their fixes, and not at every change.
      diagnostic: {},
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    },
    workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["rename"] } },
    experimental: { serverStatusNotification: true },
  };
}
