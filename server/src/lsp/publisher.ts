import type { Diagnostic as LspDiagnostic } from "vscode-languageserver";
import type { AnalyzedTemplate } from "../../../shared/src/engine";
import { diagnosticsOnCells } from "../service/cell-diagnostics";
import { diagnosticOf } from "./translate";
import type { Current, Workspace } from "./workspace";

/** Pushes each template's diagnostics to the template, if it is open, and to the cells that cause them. */
export class Publisher {
  /** By table, then by template. */
  private readonly onCells = new Map<string, Map<string, LspDiagnostic[]>>();
  /** The files that show diagnostics, each under the URI that was used. */
  private readonly published = new Map<string, string>();

  constructor(private readonly workspace: Workspace) {}

  /** Without an analysis, all that the template had published is withdrawn. */
  publish(template: string, current: Current | undefined): void {
    if (current?.version !== undefined) {
      const { diagnostics, lines } = current.template;
      this.send(
        template,
        diagnostics.map((diagnostic) => diagnosticOf(this.workspace, lines, diagnostic)),
      );
    } else if (this.published.has(template)) this.send(template, []);

    const byTable = current ? this.cellDiagnostics(current.template) : new Map<string, LspDiagnostic[]>();
    for (const table of new Set([...this.onCells.keys(), ...byTable.keys()])) {
      const byTemplate = this.onCells.get(table) ?? new Map<string, LspDiagnostic[]>();
      if (byTable.has(table)) byTemplate.set(template, byTable.get(table)!);
      else if (!byTemplate.delete(template)) continue;
      if (byTemplate.size > 0) this.onCells.set(table, byTemplate);
      else this.onCells.delete(table);
      const distinct = new Map(
        [...byTemplate.values()].flat().map((item) => [JSON.stringify([item.range, item.code, item.message]), item]),
      );
      this.send(table, [...distinct.values()]);
    }
  }

  private cellDiagnostics(template: AnalyzedTemplate): Map<string, LspDiagnostic[]> {
    const byTable = new Map<string, LspDiagnostic[]>();
    for (const { file, lines, diagnostic } of diagnosticsOnCells(template)) {
      if (!byTable.has(file)) byTable.set(file, []);
      byTable.get(file)!.push(diagnosticOf(this.workspace, lines, diagnostic));
    }
    return byTable;
  }

  private send(file: string, diagnostics: LspDiagnostic[]): void {
    const { client, documents } = this.workspace;
    const open = documents.get(file)?.content;
    const before = this.published.get(file);
    const uri = open?.uri ?? before ?? documents.uriOf(file);
    // A client may take two spellings of a URI for two files.
    if (before !== undefined && before !== uri)
      client.send(client.connection.sendDiagnostics({ uri: before, diagnostics: [] }));
    if (diagnostics.length > 0) this.published.set(file, uri);
    else this.published.delete(file);
    client.send(client.connection.sendDiagnostics({ uri, version: open?.version, diagnostics }));
  }
}
