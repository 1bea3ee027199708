import path from "node:path";
import type { Hover, Position } from "vscode-languageserver";
import { excerptsOfRow } from "../../../shared/src/print/excerpts";
import { HEADER_ROW } from "../../../shared/src/table/table";
import type { Workspace } from "../lsp/workspace";
import { aboutField, EXCERPT_LIMITS, joinExcerpts } from "./hover";
import { markup, type Part } from "./markup";

const SHOWN_CALLS = 5;

/** On a row, the code that it produces in each template. In a table that no template uses, nothing. */
export async function hoverInTable(workspace: Workspace, file: string, position: Position): Promise<Hover | null> {
  const formats = workspace.client.capabilities.textDocument?.hover?.contentFormat;
  const sections: Part[][] = [];
  let range: Hover["range"];
  let hasFailed = false;
  for (const snapshot of await workspace.snapshotsUsing(file)) {
    for (const { scope, evaluation } of snapshot.analysis.calls) {
      if (scope?.relation.table.file !== file || sections.length === SHOWN_CALLS) continue;
      const { table } = scope.relation;
      const { lines } = table.decoded;
      const cell = table.cellAt(lines.offsetAt(position));
      if (!cell) continue;
      if (cell.row === HEADER_ROW) {
        const parts = aboutField(scope, { role: "column", index: cell.column, name: table.headers[cell.column]! });
        return {
          range: lines.rangeOf(table.cellPlace(HEADER_ROW, cell.column).span),
          contents: markup(parts, formats),
        };
      }
      range = lines.rangeOf(table.rowPlace(cell.row).span);
      hasFailed ||= !evaluation;
      const name = path.basename(snapshot.file);
      const excerpts = evaluation ? excerptsOfRow(evaluation, cell.row, EXCERPT_LIMITS) : [];
      if (excerpts.length > 0) sections.push([`In ${name}, this row gives:`, { code: joinExcerpts(excerpts) }]);
    }
  }
  if (!range) return null;
  return {
    range,
    contents: markup(
      sections.length > 0
        ? sections.flat()
        : [hasFailed ? "No code can be shown for this row while its template has errors." : "This row gives no code."],
      formats,
    ),
  };
}
