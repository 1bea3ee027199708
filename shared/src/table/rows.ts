// Sorts the records of a grid into sound rows and those that need a word.
import { loosely } from "../diagnostics/wording";
import { sliceOf } from "../text/span";
import { commentsAmong } from "./doubts";
import type { Grid } from "./grid";
import { usual } from "./sample";

/** Each list holds indices of records. */
export interface Rows {
  /** Below a header, without the trailing columns that have neither name nor cells. */
  width: number;
  /** A row with fewer cells is short. */
  needed: number;
  /** All but the empty ones. */
  kept: number[];
  long: number[];
  short: number[];
  comments: number[];
  repeated: number[];
  /** The line of dashes under the header of a table that was printed for people. */
  rule: number[];
  total: number[];
  /** The few that reach further than the others, as an unquoted separator would make them. */
  spilling: number[];
  /** Those that span lines of which each looks like a row, as two stray quotes would make them. */
  swallowing: number[];
}

type Measured = Pick<Rows, "width" | "needed" | "kept" | "long" | "spilling"> & { fullWidth: number };

/** `headers` are the cells of the first record, or else the names that were given. */
export function classify(grid: Grid, headers: readonly string[], hasHeader: boolean): Rows {
  const { fullWidth, ...measured } = hasHeader ? belowHeader(grid) : withoutHeader(grid, headers.length);
  const { kept, needed, spilling } = measured;
  const { comment, inlineComment } = grid.syntax;
  const comments = (comment ?? inlineComment) ? [] : commentsAmong(grid, kept, needed);
  const isComment = new Set(comments);
  const header = hasHeader ? headers.slice(0, grid.extent(0)) : headers;
  const repeated = header.length > 1 ? recordsStartingWith(grid, kept, header) : [];
  const [first] = kept;
  if (!hasHeader && first !== undefined && first !== repeated[0] && resembles(grid.record(first), header))
    repeated.unshift(first);
  return {
    ...measured,
    comments,
    short: kept.filter((record) => grid.width(record) < needed && !isComment.has(record)),
    spilling:
      grid.syntax.widths || 2 * spilling.length > kept.length
        ? []
        : spilling.filter((record) => !isComment.has(record)),
    repeated,
    rule: kept.slice(0, 1).filter((record) => isRule(grid, record)),
    total: endsWithTotal(grid, kept) ? kept.slice(-1) : [],
    swallowing: grid.layout.multiline.filter(
      (record) => (!hasHeader || record > 0) && fullWidth > 1 && looksLikeRows(grid, record, fullWidth),
    ),
  };
}

function belowHeader(grid: Grid): Measured {
  const named = grid.extent(0);
  const fullWidth = grid.width(0);
  const needed = grid.syntax.rest?.column ?? named;
  const rows: Measured = { width: named, fullWidth, needed, kept: [], long: [], spilling: [] };
  for (let record = 1; record < grid.recordCount; record++) {
    if (grid.isEmpty(record)) continue;
    rows.kept.push(record);
    if (grid.width(record) <= named) continue;
    const extent = grid.extent(record);
    // A cell under a blank name counts only if its row is as wide as the header; else a separator has slipped in.
    if (extent > named && grid.width(record) > fullWidth) rows.long.push(record);
    else if (extent > named) {
      rows.spilling.push(record);
      rows.width = Math.max(rows.width, extent);
    }
  }
  return rows;
}

function withoutHeader(grid: Grid, named: number): Measured {
  const kept = [...grid.layout.starts.keys()].filter((record) => !grid.isEmpty(record));
  const widths = kept.map((record) => grid.width(record));
  const isNamedWhole = named > 0 && 2 * widths.filter((width) => width <= named).length >= widths.length;
  const fullWidth = isNamedWhole ? named : Math.max(named, usual(widths));
  // Tabs and spaces do not slip into a cell as commas do, and tables with them often have optional last columns.
  const spilling = /\s/.test(grid.syntax.delimiter)
    ? []
    : kept.filter((record) => grid.width(record) > fullWidth && grid.extent(record) > fullWidth);
  const width = widths.reduce((most, width) => Math.max(most, width), named);
  return { width, fullWidth, needed: grid.syntax.rest?.column ?? (named || fullWidth), kept, long: [], spilling };
}

function recordsStartingWith(grid: Grid, records: readonly number[], cells: readonly string[]): number[] {
  // One search of the text spares most tables a look at each row.
  const longest = cells.flatMap((cell) => cell.split('"')).reduce((a, b) => (b.length > a.length ? b : a));
  if (!grid.text.includes(longest, grid.layout.starts[records[0] ?? 0])) return [];
  const spellings = cells.map((cell) => [cell, grid.spell(cell, true)]);
  const holds = (record: number, column: number): boolean => spellings[column]!.includes(grid.typed(record, column));
  return records.filter((record) => holds(record, 0) && cells.every((_, column) => holds(record, column)));
}

/** Whether most of the names are their cell, or short for it, whatever the case. */
function resembles(cells: readonly string[], names: readonly string[]): boolean {
  const alike = names.map(loosely).filter((name, column) => {
    const cell = loosely(cells[column] ?? "");
    return name !== "" && (cell === name || (name.length > 2 && cell.startsWith(name) && !/\d/.test(cell)));
  });
  return 2 * alike.length > names.filter((name) => name !== "").length;
}

function isRule(grid: Grid, record: number): boolean {
  const filled = grid.typedRecord(record).filter((cell) => cell.trim() !== "");
  return filled.length > 1 && filled.every((cell) => /^\s*(?::?-{3,}:?|={3,})\s*$/.test(cell));
}

function endsWithTotal(grid: Grid, records: readonly number[]): boolean {
  const isLabel = (typed: string): boolean => /^[\s"]*(?:(?:grand )?totals?|sum):?[\s"]*$/i.test(typed);
  if (records.length <= 2 || !grid.typedRecord(records.at(-1)!).some(isLabel)) return false;
  const numberIn = (cell: string): number => Number(cell.replace(",", "."));
  return grid.record(records.at(-1)!).some((cell, index) => {
    const { values, counts } = grid.column(records.slice(0, -1), index);
    const sum = values.reduce((sum, value, code) => sum + numberIn(value) * counts[code]!, 0);
    return sum !== 0 && Math.abs(sum - numberIn(cell)) <= Math.abs(sum) * 1e-9;
  });
}

/** In prose, a space follows each comma. */
function looksLikeRows(grid: Grid, record: number, width: number): boolean {
  const { delimiter } = grid.syntax;
  return sliceOf(grid.text, grid.recordSpan(record))
    .split(/\r\n?|\n/)
    .every((line) => line.split(delimiter).length === width && !line.includes(`${delimiter} `));
}
