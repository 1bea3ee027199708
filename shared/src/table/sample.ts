// The first records of a table under one syntax, from which the guesses are made.
import { finish } from "../text/steps";
import { sliceOf } from "../text/span";
import { Grid } from "./grid";
import type { Syntax } from "./layout";
import { trimPadding } from "./quoting";

const SAMPLE_RECORDS = 100;
const SAMPLE_LENGTH = 256 * 1024;

export interface Sample {
  start: number;
  /** Without padding. */
  cells: string[];
  /** The first cell is in quotes, so it starts no comment. */
  startsQuoted: boolean;
  filled: number;
  /** The number of cells up to the last that is not blank. */
  extent: number;
  isPadded: boolean;
  isMisquoted: boolean;
  followsGap: boolean;
}

/** The records that are not empty. None if `needsColumns` and the separator splits none of them. */
export function sampleOf(text: string, syntax: Syntax, from: number, needsColumns: boolean): Sample[] {
  const head = text.slice(0, from + SAMPLE_LENGTH);
  if (needsColumns && !head.includes(syntax.delimiter, from)) return [];
  const padded = { ...syntax, isPadded: true };
  const grid = finish(Grid.scan(head, padded, from, SAMPLE_RECORDS));
  if (needsColumns && grid.layout.firstCells.at(-1) === grid.recordCount) return [];
  const typed = grid.layout.starts.map((_, record) => grid.typedRecord(record));
  const values = grid.values(typed.flat(), false);
  const { firstCells, oddCells } = grid.layout;
  return typed.flatMap((spellings, record): Sample[] => {
    const extent = grid.extent(record);
    if (extent === 0) return [];
    const cells = values.slice(firstCells[record], firstCells[record + 1]);
    const { start } = grid.recordSpan(record);
    const gap = record > 0 ? text.slice(grid.recordSpan(record - 1).end, start) : "";
    return [
      {
        start,
        cells,
        startsQuoted: spellings[0] !== cells[0],
        filled: cells.filter((cell) => cell !== "" && trimPadding(cell) !== "").length,
        extent,
        isPadded: hasPadding(grid, record, spellings),
        isMisquoted:
          oddCells.some((cell) => cell.record === record) ||
          (!syntax.ignoresQuotes && cells.some((cell) => cell.endsWith('"') && /[,;\t]"/.test(cell))),
        followsGap: record > 0 && (/[\r\n]{2}/.test(gap.replaceAll("\r\n", "\n")) || grid.extent(record - 1) === 0),
      },
    ];
  });
}

function hasPadding(grid: Grid, record: number, spellings: readonly string[]): boolean {
  const { start, end } = grid.recordSpan(record);
  if (spellings.join(",").length === end - start) return false;
  return grid
    .cellSpans(record)
    .some((span, column) => spellings[column] !== "" && spellings[column] !== sliceOf(grid.text, span));
}

/** The most frequent of some counts; of two, the greater. 0 for none. */
export function usual(counts: Iterable<number>): number {
  const frequencies = new Map<number, number>();
  for (const count of counts) frequencies.set(count, (frequencies.get(count) ?? 0) + 1);
  return [...frequencies].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0]?.[0] ?? 0;
}
