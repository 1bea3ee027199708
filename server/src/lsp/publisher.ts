import { type Diagnostic as LspDiagnostic, DiagnosticSeverity } from "vscode-languageserver";
import type { Severity } from "../../../shared/src/diagnostics/catalogue";
import type { Diagnostic, Place } from "../../../shared/src/diagnostics/problem";
import { capitalized } from "../features/summaries";
import type { Snapshot, Workspace } from "./workspace";

const SOURCE = "csv-template";
const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export function toLsp(workspace: Workspace, { analysis }: Snapshot, diagnostic: Diagnostic): LspDiagnostic {
  const { code, message, severity, span, related = [] } = diagnostic;
  const range = analysis.template.source.lines.rangeOf(span);
  return { range, code, message, severity: SEVERITIES[severity], source: SOURCE, ...linksTo(workspace, related) };
}

function linksTo(
  workspace: Workspace,
  places: readonly (Place & { message: string })[],
): Pick<LspDiagnostic, "relatedInformation"> {
  const isRefused = workspace.client.capabilities.textDocument?.publishDiagnostics?.relatedInformation === false;
  if (isRefused || places.length === 0) return {};
  return {
    relatedInformation: places.map((place) => ({ location: workspace.locationOf(place), message: place.message })),
  };
}

/** Pushes each template's diagnostics to the template, if it is open, and to the cells that cause them. */
export class Publisher {
  /** By table, then by template. */
  private readonly onCells = new Map<string, Map<string, LspDiagnostic[]>>();
  /** The files that show diagnostics, each under the URI that was used. */
  private readonly published = new Map<string, string>();

  constructor(private readonly workspace: Workspace) {}

  /** Without a snapshot, all that the template had published is withdrawn. */
  publish(template: string, snapshot: Snapshot | undefined): void {
    if (snapshot?.version !== undefined) {
      const { diagnostics } = snapshot.analysis;
      this.send(
        template,
        diagnostics.map((diagnostic) => toLsp(this.workspace, snapshot, diagnostic)),
      );
    } else if (this.published.has(template)) this.send(template, []);

    const byTable = snapshot ? this.cellDiagnostics(snapshot) : new Map<string, LspDiagnostic[]>();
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

  private cellDiagnostics({ file, analysis }: Snapshot): Map<string, LspDiagnostic[]> {
    const byTable = new Map<string, LspDiagnostic[]>();
    for (const { code, severity, span, message, related = [] } of analysis.diagnostics) {
      const link = linksTo(this.workspace, [{ file, lines: analysis.template.source.lines, span, message }]);
      for (const place of related.filter((place) => !place.isContext && place.file !== file)) {
        if (!byTable.has(place.file)) byTable.set(place.file, []);
        byTable.get(place.file)!.push({
          range: place.lines.rangeOf(place.span),
          code,
          message: `${capitalized(place.message)}.`,
          severity: SEVERITIES[severity],
          source: SOURCE,
          ...link,
        });
      }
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
