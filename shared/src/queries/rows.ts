// What a place in a table means to the calls that read it.
import type { Analysis } from "../analysis/analyze";
import type { Place } from "../diagnostics/problem";
import { type Excerpt, EXCERPT_LIMITS, excerptsOfRow } from "../print/excerpts";
import { type Field, headersOf } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { type Cell, placeOfCell } from "../shape/sheet";
import { HEADER_ROW } from "../table/table";
import type { Position } from "../text/lines";
import { columnFacts, type ColumnFacts } from "./columns";

export type TableSubject = { place: Place } & (
  | { kind: "header"; column: ColumnFacts }
  /** Without `excerpts`, the call does not expand. */
  | { kind: "row"; excerpts?: Excerpt[] }
);

/** One for each call that reads the place, worked out when it is asked for. */
export function* subjectsInTable({ calls }: Analysis, file: string, position: Position): Generator<TableSubject> {
  for (const { scope, evaluation } of calls) {
    const cell = scope && cellAt(scope, file, position);
    if (!cell) continue;
    const field = fieldUnder(scope, cell);
    if (field) yield { kind: "header", place: placeOfCell(cell), column: columnFacts(field) };
    else {
      const excerpts = evaluation && excerptsOfRow(evaluation, cell, EXCERPT_LIMITS);
      yield { kind: "row", place: cell.table.rowPlace(cell.row), excerpts };
    }
  }
}

export function cellAt({ shaping }: Scope, file: string, position: Position): Cell | undefined {
  const table = shaping.sheets.flatMap(({ tables }) => tables).find((candidate) => candidate.file === file);
  const cell = table?.cellAt(table.decoded.lines.offsetAt(position));
  return table && cell && { table, ...cell };
}

/** The column that `cell` is the header of, if it is one. */
export function fieldUnder({ relation }: Scope, { table, row, column }: Cell): Field | undefined {
  if (row !== HEADER_ROW) return undefined;
  return relation.fields.find((field) =>
    headersOf(field).some((header) => header.table === table && header.column === column),
  );
}
