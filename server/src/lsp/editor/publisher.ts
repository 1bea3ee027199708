// Pushes diagnostics to the editor. Several owners may each have some on one file.
import type { Diagnostic as LspDiagnostic } from "vscode-languageserver";
import { isTemplatePath } from "../../host/files/paths";
import { diagnosticsOnCells, type PlacedDiagnostic } from "../../service/cell-diagnostics";
import { withoutEchoes } from "../../service/echoes";
import { diagnosticOf } from "./translate";
import type { Current } from "./events";
import type { Workspace } from "./workspace";

export class Publisher {
  /** By file, then by owner. */
  private readonly shown = new Map<string, Map<string, LspDiagnostic[]>>();
  /** The files that show diagnostics, each under the URI that was used. */
  private readonly published = new Map<string, string>();
  /** Of each open template: the version that its own diagnostics are for. */
  private readonly analysed = new Map<string, number>();

  constructor(private readonly workspace: Workspace) {}

  /** A template's own diagnostics: on the template, if it is open, and on the cells. Without `current`, they are withdrawn. */
  publish(file: string, current: Current | undefined): void {
    const version = this.workspace.documents.get(file)?.content.version;
    if (version === undefined) this.analysed.delete(file);
    else this.analysed.set(file, version);
    const onCells = current ? diagnosticsOnCells(current.template) : [];
    if (current?.version === undefined) return this.show(file, onCells, this.published.has(file) ? file : undefined);
    const { diagnostics, lines } = current.template;
    // Also an empty list tells the editor that this version has been looked at.
    this.show(file, [...diagnostics.map((diagnostic) => ({ file, lines, diagnostic })), ...onCells], file);
  }

  /** Replaces all that `owner` has shown so far. */
  show(owner: string, diagnostics: readonly PlacedDiagnostic[], alsoOn?: string): void {
    const changed = new Set(alsoOn === undefined ? [] : [alsoOn]);
    for (const [file, byOwner] of this.shown) if (byOwner.delete(owner)) changed.add(file);
    for (const { file, lines, diagnostic } of diagnostics) {
      const byOwner = this.shown.get(file) ?? new Map<string, LspDiagnostic[]>();
      this.shown.set(file, byOwner.set(owner, byOwner.get(owner) ?? []));
      byOwner.get(owner)!.push(diagnosticOf(this.workspace, lines, diagnostic));
      changed.add(file);
    }
    for (const file of changed) {
      const owners = [...(this.shown.get(file) ?? [])].sort(([a], [b]) => Number(b === file) - Number(a === file));
      const all = owners.flatMap(([, list]) => list);
      if (all.length === 0) this.shown.delete(file);
      if (this.awaitsAnalysis(file)) continue;
      const distinct = new Map(all.map((item) => [JSON.stringify([item.range, item.code, item.message]), item]));
      this.send(file, withoutEchoes([...distinct.values()]));
    }
  }

  /** A list without the template's own diagnostics would tell the editor that this version has none. */
  private awaitsAnalysis(file: string): boolean {
    const version = this.workspace.documents.get(file)?.content.version;
    return isTemplatePath(file) && version !== undefined && this.analysed.get(file) !== version;
  }

  private send(file: string, diagnostics: LspDiagnostic[]): void {
    const { client, documents } = this.workspace;
    const open = documents.get(file)?.content;
    const before = this.published.get(file);
    const uri = open?.uri ?? before ?? documents.uriOf(file);
    // A client may take two spellings of a URI for two files.
    if (before !== undefined && before !== uri)
      client.inBackground(client.connection.sendDiagnostics({ uri: before, diagnostics: [] }));
    if (diagnostics.length > 0) this.published.set(file, uri);
    else this.published.delete(file);
    client.inBackground(client.connection.sendDiagnostics({ uri, version: open?.version, diagnostics }));
  }
}
