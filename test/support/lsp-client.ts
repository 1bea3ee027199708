// Plays the editor for `csv-template lsp --stdio`, on a temporary workspace. Files are named from its folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import {
  CancellationToken,
  type ClientCapabilities,
  createMessageConnection,
  type Diagnostic,
  type InitializeResult,
  type Location,
  type MessageActionItem,
  type PublishDiagnosticsParams,
  type Range,
  type ShowMessageRequestParams,
  type TextDocumentPositionParams,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import type { InitializationOptions } from "../../server/src/protocol/protocol";
import { rename, write } from "./disk";

/** The variable lets the same tests run on another build, such as an installed package. */
export const CLI = process.env.CSV_TEMPLATE_CLI ?? path.join(__dirname, "../../dist/cli.js");
/** Only a failing test waits this long. */
const PATIENCE_MILLISECONDS = Number(process.env.LSP_PATIENCE ?? 60_000);

/** Roughly what VS Code can do. It claims to watch files, which `touch` plays. Without that, the server notices later. */
export const FULL_CAPABILITIES: ClientCapabilities = {
  workspace: {
    applyEdit: true,
    configuration: true,
    workspaceFolders: true,
    workspaceEdit: { documentChanges: true, resourceOperations: ["rename"] },
    didChangeWatchedFiles: { dynamicRegistration: true },
    inlayHint: { refreshSupport: true },
  },
  textDocument: {
    hover: { contentFormat: ["markdown", "plaintext"] },
    completion: {
      completionItem: {
        snippetSupport: true,
        labelDetailsSupport: true,
        documentationFormat: ["markdown", "plaintext"],
      },
      completionItemKind: { valueSet: [] },
    },
    publishDiagnostics: { relatedInformation: true, versionSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
    rename: { prepareSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } }, isPreferredSupport: true },
  },
  window: { workDoneProgress: true, showDocument: { support: true } },
};

/** Files by name, or one text in which a line `//- name` starts each file. One of them may hold `$0`, the cursor. */
export type Fixture = string | Record<string, string | Uint8Array>;

export interface ClientOptions {
  capabilities?: ClientCapabilities;
  initializationOptions?: InitializationOptions;
  /** The workspace folders. Default: the temporary folder itself. */
  roots?: string[];
  env?: NodeJS.ProcessEnv;
  nodeArguments?: string[];
  /** The command's script. Default: this checkout's. */
  cli?: string;
}

/** Runs `use` with a fresh server, and fails if the server logged an error. */
export async function withClient(
  fixture: Fixture,
  use: (client: LspClient) => Promise<void>,
  options?: ClientOptions,
): Promise<void> {
  const client = await LspClient.start(fixture, options);
  try {
    await use(client);
    const errors = client.received<{ type: number; message: string }>("window/logMessage");
    const error = errors.find(({ type }) => type === 1);
    if (error) throw new Error(`The server logged: ${error.message}`);
  } finally {
    await client.stop();
  }
}

export class LspClient {
  readonly folder = realpathSync.native(mkdtempSync(path.join(tmpdir(), "csv-template-lsp-")));
  /** Every notification and request from the server, in order. Empty it to ignore the past. */
  events: { method: string; params: unknown }[] = [];
  /** Where the last `$0` stood. */
  cursor!: TextDocumentPositionParams;
  initialized!: InitializeResult;
  /** The `csvTemplate` settings for a file. */
  settings: (name: string) => object = () => ({});
  /** The user's choice in a question. */
  answer: (question: ShowMessageRequestParams) => MessageActionItem | null = () => null;
  /** Answers to the server's requests, by method, that replace the usual ones. */
  handlers: Record<string, (params: never, token: CancellationToken) => unknown> = {};
  readonly process;
  private readonly connection;
  private readonly documents = new Map<string, TextDocument>();
  private readonly waiting = new Set<() => void>();
  private shuttingDown?: Promise<void>;

  /** The file with the cursor is opened. */
  static async start(fixture: Fixture, options: ClientOptions = {}): Promise<LspClient> {
    const client = new LspClient(options);
    const files = Object.entries(typeof fixture === "string" ? parseFixture(fixture) : fixture);
    for (const [name, content] of files)
      client.write(name, typeof content === "string" ? content.replace("$0", "") : content);
    client.initialized = await client.request("initialize", {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: (options.roots ?? ["."]).map((name) => ({ name, uri: client.uri(name) })),
      capabilities: options.capabilities ?? FULL_CAPABILITIES,
      initializationOptions: options.initializationOptions,
    });
    client.notify("initialized", {});
    for (const [name, content] of files)
      if (typeof content === "string" && content.includes("$0")) client.edit(name, content);
    return client;
  }

  private constructor({ env, nodeArguments = [], cli = CLI }: ClientOptions) {
    this.process = spawn(process.execPath, [...nodeArguments, cli, "lsp", "--stdio"], {
      stdio: ["pipe", "pipe", "inherit"],
      env: { ...process.env, ...env },
    });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification((method, params) => this.record(method, params));
    this.connection.onNotification("$/progress", (params: unknown) => this.record("$/progress", params));
    this.connection.onRequest((method, params, token) => {
      this.record(method, params);
      if (this.handlers[method]) return this.handlers[method](params as never, token);
      if (method === "workspace/configuration")
        return (params as { items: { scopeUri?: string }[] }).items.map((item) =>
          this.settings(item.scopeUri ? this.name(item.scopeUri) : ""),
        );
      if (method === "window/showMessageRequest") return this.answer(params as ShowMessageRequestParams);
      return method === "window/showDocument" ? { success: true } : null;
    });
    // Rejects the requests that a dead server would leave waiting.
    this.process.on("close", () => this.connection.dispose());
    this.connection.listen();
  }

  path(name: string): string {
    return path.join(this.folder, name);
  }

  uri(name: string): string {
    return this.documents.get(name)?.uri ?? URI.file(this.path(name)).toString();
  }

  name(uri: string): string {
    return path.relative(this.folder, URI.parse(uri).fsPath).replaceAll(path.sep, "/");
  }

  /** The parameters of a request on a whole document. */
  document(name: string): { textDocument: { uri: string } } {
    return { textDocument: { uri: this.uri(name) } };
  }

  exists(name: string): boolean {
    return existsSync(this.path(name));
  }

  read(name: string): string {
    return new TextDecoder().decode(readFileSync(this.path(name)));
  }

  /** As another program would: the server is not told. */
  write(name: string, content: string | Uint8Array): void {
    mkdirSync(path.dirname(this.path(name)), { recursive: true });
    write(this.path(name), content);
  }

  /** Reports a change on disk, as the editor's file watcher would. */
  touch(name: string): void {
    const changes = [{ uri: this.uri(name), type: this.exists(name) ? 2 : 3 }];
    this.notify("workspace/didChangeWatchedFiles", { changes });
  }

  /** What the editor shows: the open document, or else the file. */
  text(name: string, range?: Range): string {
    return (this.documents.get(name) ?? TextDocument.create("", "", 0, this.read(name))).getText(range);
  }

  /** `name:line text`, with the line counted from 1. */
  describe({ uri, range }: Location): string {
    return `${this.name(uri)}:${range.start.line + 1} ${this.text(this.name(uri), range)}`;
  }

  open(name: string, text = this.read(name), uri = this.uri(name)): void {
    const languageId = name.endsWith(".csvt") ? "csv-template" : name.endsWith(".rs") ? "rust" : "csv";
    this.documents.set(name, TextDocument.create(uri, languageId, 1, text));
    this.notify("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
  }

  /** Replaces `range` or the whole text, opening the document if need be. `$0` moves the cursor, which is returned. */
  edit(name: string, marked: string, range?: Range): TextDocumentPositionParams {
    const text = marked.replace("$0", "");
    if (range && !this.documents.has(name)) this.open(name);
    const open = this.documents.get(name);
    const start = open && range ? open.offsetAt(range.start) : 0;
    if (open) {
      const contentChanges = [range ? { range, text } : { text }];
      TextDocument.update(open, contentChanges, open.version + 1);
      this.notify("textDocument/didChange", { textDocument: { uri: open.uri, version: open.version }, contentChanges });
    } else this.open(name, text);
    if (text !== marked) {
      const position = this.documents.get(name)!.positionAt(start + marked.indexOf("$0"));
      this.cursor = { ...this.document(name), position };
    }
    return this.cursor;
  }

  /** The position of `$0` in `snippet`, where that first occurs in a file. */
  at(name: string, snippet: string): TextDocumentPositionParams {
    const document = TextDocument.create("", "", 0, this.text(name));
    const offset = document.getText().indexOf(snippet.replace("$0", ""));
    if (offset < 0) throw new Error(`${name} does not hold ${snippet}`);
    return { ...this.document(name), position: document.positionAt(offset + Math.max(0, snippet.indexOf("$0"))) };
  }

  save(name: string, text?: string): void {
    if (text !== undefined) this.edit(name, text);
    else if (!this.documents.has(name)) this.open(name);
    // By rename, so that what the server reads never depends on how the two processes are scheduled.
    this.write(`${name}~`, this.text(name));
    rename(this.path(`${name}~`), this.path(name));
    this.notify("textDocument/didSave", this.document(name));
  }

  close(name: string): void {
    this.notify("textDocument/didClose", this.document(name));
    this.documents.delete(name);
  }

  /** Applies an edit in the editor, without saving. Throws if it is for another version of a document. */
  apply({ changes = {}, documentChanges = [] }: WorkspaceEdit): void {
    const byUri = Object.entries(changes);
    for (const change of documentChanges) {
      if (!("textDocument" in change)) throw new Error(`Cannot apply a ${change.kind}`);
      const { uri, version } = change.textDocument;
      if (version !== (this.documents.get(this.name(uri))?.version ?? null))
        throw new Error(`The edit is for version ${version} of ${uri}`);
      byUri.push([uri, change.edits as TextEdit[]]);
    }
    for (const [uri, edits] of byUri) {
      const name = this.name(uri);
      this.edit(name, TextDocument.applyEdits(TextDocument.create("", "", 0, this.text(name)), edits));
    }
  }

  request<Result>(method: string, params: object, token = CancellationToken.None): Promise<Result> {
    return patiently(this.connection.sendRequest<Result>(method, params, token), () => `an answer to ${method}`);
  }

  notify(method: string, params: object): void {
    void this.connection.sendNotification(method, params);
  }

  /** Runs `csvTemplate.NAME` on some files. */
  command<Result>(name: string, ...files: string[]): Promise<Result> {
    const params = { command: `csvTemplate.${name}`, arguments: files.map((file) => this.uri(file)) };
    return this.request("workspace/executeCommand", params);
  }

  received<Params>(method: string): Params[] {
    return this.events.filter((event) => event.method === method).map(({ params }) => params as Params);
  }

  /** The first such event, past or future. */
  event<Params>(method: string, matches: (params: Params) => boolean = () => true): Promise<Params> {
    return this.until(method, () => this.received<Params>(method).find(matches));
  }

  /** Waits until the newest diagnostics of a file are for its current version, and are as expected. */
  diagnostics(name: string, matches: (list: Diagnostic[]) => boolean = () => true): Promise<Diagnostic[]> {
    return this.until(`diagnostics of ${name}`, () => {
      const newest = this.received<PublishDiagnosticsParams>("textDocument/publishDiagnostics").findLast(
        ({ uri }) => this.name(uri) === name,
      );
      const isCurrent = newest && (!this.documents.has(name) || newest.version === this.documents.get(name)!.version);
      return isCurrent && matches(newest.diagnostics) ? newest.diagnostics : undefined;
    });
  }

  /** Ends the server as an editor does. The files stay until `stop`. */
  shutDown(): Promise<void> {
    return (this.shuttingDown ??= (async () => {
      await patiently(this.connection.sendRequest("shutdown"), () => "the shutdown");
      const closed = once(this.process, "close");
      await this.connection.sendNotification("exit");
      await patiently(closed, () => "the exit");
    })());
  }

  async stop(): Promise<void> {
    try {
      await this.shutDown();
    } finally {
      this.process.kill();
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  private record(method: string, params: unknown): void {
    this.events.push({ method, params: params ?? null });
    for (const check of this.waiting) check();
  }

  private until<Found>(what: string, find: () => Found | undefined): Promise<Found> {
    const found = new Promise<Found>((resolve) => {
      const check = (): void => {
        const result = find();
        if (result === undefined) return;
        this.waiting.delete(check);
        resolve(result);
      };
      this.waiting.add(check);
      check();
    });
    return patiently(found, () => `${what}. The last events: ${JSON.stringify(this.events.slice(-4))}`);
  }
}

/** The indentation of the first `//- name` is taken off every line. */
export function parseFixture(fixture: string): Record<string, string> {
  const indent = /^ *(?=\/\/- )/m.exec(fixture)?.[0] ?? "";
  const [, ...parts] = fixture.replace(new RegExp(`^ {0,${indent.length}}`, "gm"), "").split(/^\/\/- (.+)\n/m);
  return Object.fromEntries(parts.flatMap((name, index) => (index % 2 === 0 ? [[name, parts[index + 1]!]] : [])));
}

function patiently<Result>(work: Promise<Result>, what: () => string): Promise<Result> {
  let timer: NodeJS.Timeout;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`Gave up waiting for ${what()}`)), PATIENCE_MILLISECONDS);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
