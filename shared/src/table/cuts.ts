// Where a separator, a width or the mark of a comment seems to have cut a cell that was meant whole.
import { quoted } from "../diagnostics/wording";
import { sliceOf } from "../text/span";
import type { Decoded } from "./decode";
import type { Grid } from "./grid";
import { delimiterName, noteOnRecords, type TableNote } from "./note";
import { givenNames, type TableOptions } from "./options";
import type { Rows } from "./rows";

interface Cut extends Pick<TableNote, "pins" | "changesOptions" | "mootWithColumn"> {
  records: readonly number[];
  label: string;
  /** Follows "has on line 3". */
  finding: string;
}

export function cutNotes(decoded: Decoded, grid: Grid, rows: Rows, options: TableOptions): TableNote[] {
  const finders = grid.syntax.widths ? [tabsAmongWidths, beyondWidths] : [shiftedCells, splitOnlyColumn];
  return [...finders, commentsInWords].flatMap((find) => {
    const cut = find(grid, rows, options);
    if (!cut) return [];
    const { records, label, finding, ...rest } = cut;
    const tell = (where: string): string => `has on ${where} ${finding}.`;
    return noteOnRecords(decoded, grid, records, label, tell, { code: "cut-cell", ...rest });
  });
}

/** `not found 404` among rows like `ok 200`: what belongs in a named column stands further to the right. */
function shiftedCells(grid: Grid, { kept, spilling }: Rows, options: TableOptions): Cut | undefined {
  const named = givenNames(options)?.length ?? 0;
  if (named < 2 || spilling.length > 0) return undefined;
  const wide = kept.filter((record) => grid.width(record) > named);
  const regular = wide.length > 0 ? kept.filter((record) => grid.width(record) === named) : [];
  if (regular.length === 0) return undefined;
  const kindAt = (record: number, column: number): string => kindOf(grid.typed(record, column));
  const kinds = Array.from({ length: named }, (_, column) => {
    const kind = kindAt(regular[0]!, column);
    return column > 0 && regular.every((record) => kindAt(record, column) === kind) ? kind : "";
  });
  const isShifted = (record: number): boolean => {
    const extra = grid.extent(record) - named;
    const isMoved = (kind: string, column: number): boolean =>
      kind !== "" && kindAt(record, column) !== kind && kindAt(record, column + extra) === kind;
    return extra > 0 && kinds.some(isMoved);
  };
  const separators = grid.syntax.joinsSpaces ? "spaces" : delimiterName(grid.syntax.delimiter);
  return {
    records: wide.filter(isShifted),
    label: "the cells of this row stand too far to the right",
    finding: `more cells than the ${named} that \`header\` names, and they do not fit their columns. Quote a cell that holds ${separators}`,
  };
}

function kindOf(cell: string): string {
  if (cell === "") return "";
  if (/^"?[-+]?\.?\d/.test(cell)) return "number";
  return /^(?:true|false|yes|no)$/i.test(cell) ? "truth" : /^[A-Z][A-Z\d_]+$/.test(cell) ? "code" : "text";
}

/** A list of texts, of which some have a comma. */
function splitOnlyColumn(grid: Grid, { kept, spilling }: Rows, options: TableOptions): Cut | undefined {
  const { delimiter } = grid.syntax;
  if (givenNames(options)?.length !== 1 || options.delimiter || delimiter === "\t" || spilling.length > 0)
    return undefined;
  if (!kept.some((record) => grid.width(record) === 1)) return undefined;
  return {
    records: kept.filter((record) => grid.extent(record) > 1),
    label: "only the first cell of this row has a name",
    finding: `${delimiterName(delimiter)} that cut the one named column short. Say \`options(rest = true)\` if they are text, or name the \`delimiter\``,
    pins: [{ rest: true }, { delimiter }],
    mootWithColumn: 1,
  };
}

function tabsAmongWidths(grid: Grid, { kept }: Rows): Cut | undefined {
  if (!grid.text.includes("\t")) return undefined;
  const hasTab = (record: number): boolean =>
    grid
      .cellSpans(record)
      .slice(0, -1)
      .some((span) => sliceOf(grid.text, span).includes("\t"));
  return {
    records: kept.filter((record) => hasTab(record) && /\t\s*\S/.test(sliceOf(grid.text, grid.recordSpan(record)))),
    label: "a tab in this row counts as one character",
    finding: "a tab, which `widths` counts as one character, however wide it looks. Replace it with spaces",
  };
}

/** In a few rows a word runs over the end of the last named column. */
function beyondWidths(grid: Grid, { kept }: Rows, options: TableOptions): Cut | undefined {
  const last = grid.syntax.widths!.length;
  if ((givenNames(options)?.length ?? (grid.recordCount > 0 ? grid.extent(0) : 0)) !== last) return undefined;
  const records = kept.filter((record) => {
    const { start, end } = grid.cellSpans(record)[last]!;
    return start < end && /^\S\S$/.test(grid.text.slice(start - 1, start + 1));
  });
  if (records.length === kept.length && kept.length > 1) return undefined;
  return {
    records,
    label: "the last width ends inside a word of this row",
    finding: "a word that the last of the `widths` cuts short. Widen it, or say `options(rest = true)`",
    pins: [{ rest: true }],
    mootWithColumn: last,
  };
}

/** `F#` or `page#top`, where `#` starts a comment. */
function commentsInWords(grid: Grid, { kept, needed }: Rows): Cut | undefined {
  const { text, syntax } = grid;
  const mark = syntax.inlineComment;
  if (mark === undefined || mark.startsWith(" ")) return undefined;
  const isInWord = (record: number): boolean => {
    const { end } = grid.recordSpan(record);
    if (!text.startsWith(mark, end)) return false;
    const before = grid.typed(record, grid.width(record) - 1);
    const after = text[end + mark.length] ?? "\n";
    if (grid.width(record) < needed || `\r\n${syntax.delimiter.trim()}`.includes(after)) return !before.endsWith('"');
    // `Lu# letters` and `80#web` are comments that only lack their space.
    return /\s/.test(after) ? /(?:^|\s)[A-G]$/.test(before) : !/[\d"]$/.test(before) || /\d/.test(after);
  };
  const spaced = ` ${mark}`;
  return {
    records: kept.filter(isInWord),
    label: `this row is cut at ${quoted(mark)}`,
    finding: `${quoted(mark)} inside a cell, where it starts a comment. Quote the cell, or say \`inline_comment = ${quoted(spaced)}\`, which counts only after white space`,
    pins: [{ inline_comment: spaced }],
    changesOptions: true,
  };
}
