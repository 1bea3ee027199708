// The rust-analyzer extension: its server, its settings, and what cargo has told it.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import {
  type Diagnostic,
  type Disposable,
  type Event,
  type Extension,
  extensions,
  languages,
  type TextDocument,
  Uri,
  window,
  workspace,
} from "vscode";
import { CodeLensRequest, type LanguageClient, LSPErrorCodes, State } from "vscode-languageclient/node";
import {
  type AnalyzerMessage,
  AnalyzerMethod,
  type RelayedDiagnostic,
  type RelayedDiagnostics,
} from "../../../server/src/protocol/analyzer";
import { withVariablesFilled } from "./settings";

const ATTEMPTS = 5;

interface Exports {
  /** Absent while its server is stopped. */
  client?: LanguageClient;
}

function installed(): Extension<Exports | undefined> | undefined {
  return workspace.isTrusted ? extensions.getExtension("rust-lang.rust-analyzer") : undefined;
}

/** The server that the rust-analyzer extension runs, if that is installed: the one in its settings, or its own. */
export function editorsRustAnalyzer(): string | undefined {
  const extension = installed();
  if (!extension) return undefined;
  const configured = workspace.getConfiguration("rust-analyzer").get<unknown>("server.path");
  if (typeof configured === "string" && configured !== "")
    return withVariablesFilled(configured.replace(/^~(?=[\\/])/, () => homedir()));
  const name = process.platform === "win32" ? "rust-analyzer.exe" : "rust-analyzer";
  const bundled = path.join(extension.extensionPath, "server", name);
  return existsSync(bundled) ? bundled : undefined;
}

/** Lets our server talk to theirs. Call it before `ours` starts. */
export function connectToRustAnalyzer(ours: LanguageClient): Disposable[] {
  let changes: Disposable | undefined;
  const noteChange = (): void => {
    // It tells of every key too, which is no reason to ask about every output.
    const document = window.activeTextEditor?.document;
    const isTyping = document?.languageId === "rust" && document.isDirty;
    if (!isTyping && ours.isRunning()) ours.sendNotification(AnalyzerMethod.changed).catch(() => {});
  };
  ours.onRequest<boolean, void>(AnalyzerMethod.isRunning, async () => {
    const client = await theirs();
    // Its client is another after a restart.
    changes?.dispose();
    changes = client && changesOf(client)?.(noteChange);
    return client !== undefined;
  });
  ours.onRequest(AnalyzerMethod.request, ask);
  ours.onNotification(AnalyzerMethod.notify, async ({ method, params }: AnalyzerMessage) =>
    (await theirs())?.sendNotification(method, params),
  );

  /** The files of which our server knows some. */
  const told = new Set<string>();
  const relay = (uri: Uri): void => {
    if (uri.scheme !== "file" || !uri.path.endsWith(".rs") || !ours.isRunning()) return;
    const diagnostics = languages.getDiagnostics(uri).flatMap((diagnostic) => ofCargo(ours, diagnostic) ?? []);
    const params: RelayedDiagnostics = { uri: uri.toString(), diagnostics };
    if (diagnostics.length > 0) told.add(params.uri);
    else if (!told.delete(params.uri)) return;
    ours.sendNotification(AnalyzerMethod.diagnostics, params).catch(() => {});
  };
  return [
    { dispose: () => void changes?.dispose() },
    languages.onDidChangeDiagnostics(({ uris }) => uris.forEach(relay)),
    ours.onDidChangeState(({ newState }) => {
      if (newState === State.Running) for (const [uri] of languages.getDiagnostics()) relay(uri);
    }),
  ];
}

/** Waits for the extension to start, so that a window that has just opened does not run cargo twice. */
async function theirs(): Promise<LanguageClient | undefined> {
  const exports = await installed()
    ?.activate()
    .then(undefined, () => undefined);
  return exports?.client?.isRunning() ? exports.client : undefined;
}

/**
 * rust-analyzer has its lenses refreshed whenever it has taken a change in. Its status would be plainer, but a
 * notification has only one handler, and that is its extension's.
 */
function changesOf(client: LanguageClient): Event<void> | undefined {
  const anyRustFile = { uri: Uri.file("/any.rs"), languageId: "rust" } as TextDocument;
  return client.getFeature(CodeLensRequest.method)?.getProvider(anyRustFile)?.onDidChangeCodeLensEmitter?.event;
}

/** rust-analyzer drops a request if any file changes meanwhile. */
async function ask({ method, params }: AnalyzerMessage): Promise<unknown> {
  for (let attempt = 1; ; attempt++) {
    try {
      return (await (await theirs())?.sendRequest(method, params)) ?? null;
    } catch (error) {
      if ((error as { code?: unknown }).code !== LSPErrorCodes.ContentModified || attempt === ATTEMPTS) throw error;
    }
  }
}

function ofCargo({ code2ProtocolConverter }: LanguageClient, diagnostic: Diagnostic): RelayedDiagnostic | undefined {
  const rendered = (diagnostic as { data?: { rendered?: unknown } }).data?.rendered;
  if (typeof rendered !== "string") return undefined;
  const { range, relatedInformation } = code2ProtocolConverter.asDiagnostic(diagnostic);
  return { range, relatedInformation, message: diagnostic.message, rendered: stripVTControlCharacters(rendered) };
}
