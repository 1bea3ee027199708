// The rust-analyzer that the editor runs itself. Only our extension can reach it.
import path from "node:path";
import { type CodeAction, CodeActionKind, FileChangeType, type TextEdit } from "vscode-languageserver";
import { Lines } from "../../../../shared/src/toolkit";
import { isInside } from "../../host/files/paths";
import { readTextIfPossible } from "../../host/files/read";
import { type AnalyzerSettings, checksWholeWorkspace, linkedProjectsOf } from "../../host/rust/analyzer-settings";
import { workspaceRootOf } from "../../host/rust/packages";
import { MANIFEST } from "../../host/tools/manifest";
import { type AnalyzerMessage, AnalyzerMethod, type RelayedDiagnostic } from "../../protocol/analyzer";
import type { Relayed } from "../../service/relayed";
import type { Ask } from "../analyzer-probes";
import type { Workspace } from "../editor/workspace";

export class EditorsAnalyzer {
  /** By file: what cargo has told it. */
  readonly diagnostics = new Map<string, Relayed[]>();

  constructor(private readonly workspace: Workspace) {}

  note(file: string, diagnostics: readonly RelayedDiagnostic[]): void {
    const { documents } = this.workspace;
    const relayed = diagnostics.map(({ relatedInformation = [], ...rest }) => ({
      ...rest,
      related: relatedInformation.map(({ location: { uri, range }, message }) => ({
        file: documents.fileOf(uri),
        range,
        message,
      })),
    }));
    if (relayed.length > 0) this.diagnostics.set(file, relayed);
    else this.diagnostics.delete(file);
  }

  /** Whether it runs, and loads the Cargo workspace at `root`. */
  async serves(root: string, settings: AnalyzerSettings): Promise<boolean> {
    const { client, roots } = this.workspace;
    if (!client.hasOurCommands) return false;
    const linked = linkedProjectsOf(settings)?.map((manifest) => path.resolve(roots[0] ?? root, manifest));
    const isLoaded = linked
      ? linked.some((manifest) => workspaceRootOf(manifest) === root)
      : roots.some((folder) => findsFrom(folder, root));
    return isLoaded && (await client.connection.sendRequest(AnalyzerMethod.isRunning).catch(() => false)) === true;
  }

  /** It runs cargo when the editor saves a Rust file, but not when we write one. */
  check(outputs: readonly string[], settings: AnalyzerSettings): void {
    if (outputs.length === 0) return;
    const { client, documents } = this.workspace;
    const tell = (message: AnalyzerMessage): void => client.notify(AnalyzerMethod.notify, message);
    const uris = outputs.map((file) => documents.uriOf(file));
    // The editor's watcher may be slower than cargo, and fixes are asked for by places in the new text.
    const changes = uris.map((uri) => ({ uri, type: FileChangeType.Changed }));
    tell({ method: "workspace/didChangeWatchedFiles", params: { changes } });
    for (const textDocument of checksWholeWorkspace(settings) ? [null] : uris.map((uri) => ({ uri })))
      tell({ method: "rust-analyzer/runFlycheck", params: { textDocument } });
  }

  /** Adds cargo's suggestions, which it keeps as code actions. Nothing if it has none for these. */
  async withFixes(file: string, diagnostics: readonly Relayed[]): Promise<Relayed[] | undefined> {
    if (!diagnostics.some(({ related }) => related.some((link) => link.file === file))) return undefined;
    const lines = new Lines(readTextIfPossible(file) ?? "");
    const actions = await this.about(file)<CodeAction[]>("textDocument/codeAction", {
      range: lines.rangeOf({ start: 0, end: lines.text.length }),
      context: { diagnostics: [], only: [CodeActionKind.QuickFix] },
    });
    const keyOf = (title: string, { range }: Pick<TextEdit, "range">): string =>
      [title, range.start.line, range.start.character].join();
    const fixes = new Map<string, Relayed["related"][number]["fix"]>();
    for (const { title, edit } of actions ?? []) {
      const edits = Object.entries(edit?.changes ?? {}).flatMap(([uri, list]) =>
        list.map(({ range, newText }) => ({ file: this.workspace.documents.fileOf(uri), range, text: newText })),
      );
      if (edits[0]) fixes.set(keyOf(title, edits[0]), edits);
    }
    if (fixes.size === 0) return undefined;
    return diagnostics.map((diagnostic) => ({
      ...diagnostic,
      related: diagnostic.related.map((link) => ({ ...link, fix: fixes.get(keyOf(link.message, link)) })),
    }));
  }

  about(file: string): Ask {
    const { client, documents } = this.workspace;
    return <Result>(method: string, rest: object) => {
      const message: AnalyzerMessage = { method, params: { textDocument: { uri: documents.uriOf(file) }, ...rest } };
      return client.connection.sendRequest<Result | null>(AnalyzerMethod.request, message).catch(() => null);
    };
  }
}

/** rust-analyzer takes the manifest in or above a folder. If there is none, it takes those one level down. */
function findsFrom(folder: string, root: string): boolean {
  const above = workspaceRootOf(path.join(folder, MANIFEST));
  return above === undefined ? isInside(folder, root) && path.dirname(root) === folder : above === root;
}
