// Sorts the records below a header into sound rows and those that need a word.
import type { Grid } from "./grid";
import { trimPadding } from "./table";

/** Each list holds indices of records. */
export interface Rows {
  /** Without the trailing columns that have neither name nor cells. */
  width: number;
  /** All but the empty ones. */
  kept: number[];
  long: number[];
  short: number[];
  repeated: number[];
  total: number[];
  /** The few that reach into trailing columns without name, as an unquoted separator would make them. */
  spilling: number[];
  /** Those that span lines of which each looks like a row, as two stray quotes would make them. */
  swallowing: number[];
}

export function classify(grid: Grid): Rows {
  const header = grid.record(0).slice(0, extentOf(grid, 0));
  const rows: Rows = {
    width: header.length,
    kept: [],
    long: [],
    short: [],
    repeated: [],
    total: [],
    spilling: [],
    swallowing: [],
  };
  for (let record = 1; record < grid.recordCount; record++) {
    const extent = extentOf(grid, record);
    if (extent === 0) continue;
    rows.kept.push(record);
    // A cell under a blank name counts only if its row is as wide as the header; else a separator has slipped in.
    if (extent > header.length && grid.width(record) > grid.width(0)) rows.long.push(record);
    else if (extent > header.length) {
      rows.spilling.push(record);
      rows.width = Math.max(rows.width, extent);
    }
    if (grid.width(record) < header.length) rows.short.push(record);
    if (extent > 1 && grid.cell(record, 0) === header[0] && startsWith(grid, record, header))
      rows.repeated.push(record);
  }
  if (2 * rows.spilling.length > rows.kept.length) rows.spilling = [];
  if (endsWithTotal(grid, rows.kept)) rows.total = rows.kept.slice(-1);
  if (grid.width(0) > 1 && grid.hasLineBreakInCell)
    rows.swallowing = rows.kept.filter((record) => looksLikeRows(grid, record));
  return rows;
}

/** The number of cells up to the last that is not blank. */
export function extentOf(grid: Grid, record: number): number {
  let extent = grid.width(record);
  while (extent > 0 && isBlank(grid.cell(record, extent - 1))) extent--;
  return extent;
}

function isBlank(cell: string): boolean {
  return cell === "" || (cell.charCodeAt(0) <= 32 && trimPadding(cell) === "");
}

function startsWith(grid: Grid, record: number, cells: readonly string[]): boolean {
  return cells.every((cell, column) => cell === grid.cell(record, column));
}

function endsWithTotal(grid: Grid, records: readonly number[]): boolean {
  const last = records.length > 2 ? grid.record(records.at(-1)!) : [];
  if (!last.some((cell) => /^\s*(?:(?:grand )?totals?|sum):?\s*$/i.test(cell))) return false;
  const numberIn = (cell: string): number => Number(cell.replace(",", "."));
  return last.some((cell, column) => {
    const sum = records.slice(0, -1).reduce((sum, record) => sum + numberIn(grid.cell(record, column)), 0);
    return sum !== 0 && Math.abs(sum - numberIn(cell)) <= Math.abs(sum) * 1e-9;
  });
}

/** In prose, a space follows each comma. */
function looksLikeRows(grid: Grid, record: number): boolean {
  const { start, end } = grid.recordSpan(record);
  const { delimiter } = grid.syntax;
  const lines = grid.text.slice(start, end).split(/\r\n?|\n/);
  return (
    lines.length > 1 &&
    lines.every((line) => line.split(delimiter).length === grid.width(0) && !line.includes(`${delimiter} `))
  );
}
