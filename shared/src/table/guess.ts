// Guesses the separator and the header line from the first records, and from the columns that the template names.
import { loosely } from "../diagnostics/wording";
import { Lines } from "../text/lines";
import { finish } from "../text/steps";
import type { Decoded } from "./decode";
import { Grid } from "./grid";
import { scanLayout, type Syntax } from "./layout";
import { delimiterName, type Refusal, refuse } from "./note";
import type { TableOptions } from "./options";
import type { TableSource } from "./source";
import { trimPadding } from "./table";

export interface Format extends Syntax {
  /** Where the header starts; all before it is left out. */
  headerStart: number;
  headers: string[];
  guessed: TableOptions;
}

interface Candidate extends Format {
  /** How well the records fit this reading, up to 1. Absent if what stands above the header looks like no title. */
  fit?: number;
}

const DELIMITERS = [",", ";", "\t"];
const SAMPLE_RECORDS = 100;
const SAMPLE_LENGTH = 256 * 1024;
const MAX_TITLE_RECORDS = 20;
const SEPARATOR_LINE = /^\ufeff*"?sep=([\t -~])"?[,;\t]*(?:\r\n?|\n)/i;
/** The fit of a single column: only a reading that splits most records evenly beats it. */
const ONE_COLUMN_FIT = 0.45;

export function guessFormat(
  source: TableSource,
  decoded: Decoded,
  options: TableOptions,
  wanted: readonly string[],
): Format | Refusal {
  const { delimiter, header_line: headerLine } = options;
  const candidates = source.memo.get(`candidates ${JSON.stringify([decoded.encoding, delimiter, headerLine])}`, () =>
    candidatesOf(decoded, options),
  );
  const names = new Set(wanted.map(loosely));
  const scored = candidates.flatMap((candidate) => {
    const found = new Set(candidate.headers.map(loosely).filter((name) => names.has(name)));
    // One name may be a slip that happens to equal a cell, but not all of several.
    if (candidate.fit === undefined && (found.size < names.size || found.size < 2)) return [];
    return [{ candidate, score: 2 * found.size + (candidate.fit ?? 0) }];
  });
  const [best, second] = scored.sort((a, b) => b.score - a.score);
  if (!best) {
    const reason = headerLine
      ? `has no header on line ${headerLine}. Correct \`header_line\``
      : "is empty. Give it a header line";
    return refuse("table-format", `${reason}.`);
  }
  if (
    second?.score !== best.score ||
    second.candidate.delimiter === best.candidate.delimiter ||
    best.candidate.headers.length === 1
  ) {
    return best.candidate;
  }
  const rivals = [best.candidate.delimiter, second.candidate.delimiter];
  const line = decoded.lines.positionAt(best.candidate.headerStart).line + 1;
  const message = `could be separated by ${rivals.map(delimiterName).join(" or by ")}: line ${line} and those below fit both. Say which with \`options(delimiter = …)\`.`;
  return refuse("table-format", message, { pins: rivals.map((delimiter) => ({ delimiter })) });
}

function candidatesOf({ lines }: Decoded, options: TableOptions): Candidate[] {
  const separatorLine = SEPARATOR_LINE.exec(lines.text);
  const pinnedDelimiter = options.delimiter ?? separatorLine?.[1];
  const pinnedStart = options.header_line === undefined ? undefined : lines.lineSpan(options.header_line - 1).start;
  const from = pinnedStart ?? (separatorLine ?? /^\ufeff*/.exec(lines.text)!)[0].length;
  const text = lines.text.slice(0, from + SAMPLE_LENGTH);
  const sampleLines = new Lines(text);

  return (pinnedDelimiter ? [pinnedDelimiter] : DELIMITERS).flatMap((delimiter) => {
    const syntax = { delimiter, isPadded: true };
    const grid = finish(Grid.read(text, syntax, finish(scanLayout(text, syntax, from, SAMPLE_RECORDS))));
    const records = Array.from({ length: grid.recordCount }, (_, index) => describe(grid, index)).filter(
      ({ filled }) => filled > 0,
    );
    const headerChoices =
      pinnedStart === undefined ? records.slice(0, MAX_TITLE_RECORDS) : records.filter(({ start }) => start === from);
    return headerChoices.flatMap((header, index): Candidate[] => {
      const fit = fitOf(records, index);
      // Without a second column there is no sign of a separator, so the default stands.
      if (header.cells.length === 1 && !pinnedDelimiter && delimiter !== ",") return [];
      const guessed: TableOptions = {};
      if (!pinnedDelimiter && delimiter !== ",") guessed.delimiter = delimiter;
      if (index > 0) guessed.header_line = sampleLines.positionAt(header.start).line + 1;
      return [{ delimiter, isPadded: header.isPadded, headerStart: header.start, guessed, headers: header.cells, fit }];
    });
  });
}

interface Sample {
  start: number;
  cells: string[];
  filled: number;
  /** The number of cells up to the last that is not blank. */
  extent: number;
  isPadded: boolean;
  isMisquoted: boolean;
  followsGap: boolean;
}

function describe(grid: Grid, record: number): Sample {
  const cells = grid.record(record);
  const odd = grid.layout.oddCells.filter((cell) => cell.record === record);
  const { start } = grid.recordSpan(record);
  const isFilled = (cell: string): boolean => trimPadding(cell) !== "";
  const gap = record > 0 ? grid.text.slice(grid.recordSpan(record - 1).end, start) : "";
  return {
    start,
    cells,
    filled: cells.filter(isFilled).length,
    extent: cells.findLastIndex(isFilled) + 1,
    isPadded:
      odd.some(({ kind }) => kind === "spaces-around-quote") ||
      cells.some((cell) => isFilled(cell) && cell !== trimPadding(cell)),
    isMisquoted:
      odd.some(({ kind }) => kind !== "spaces-around-quote") ||
      cells.some((cell) => /[,;\t]"/.test(cell) && cell.endsWith('"')),
    followsGap: record > 0 && (gap.replaceAll("\r\n", "\n").length > 1 || !grid.record(record - 1).some(isFilled)),
  };
}

/** Nothing if the records above `index` cannot be a title. */
function fitOf(records: readonly Sample[], index: number): number | undefined {
  const header = records[index]!;
  const above = records.slice(0, index);
  const rest = records.slice(index);
  const width = header.cells.length;
  const isComment = (record: Sample): boolean =>
    /^#(?: |$)/.test(record.cells[0]!) && record.filled < Math.max(2, header.filled);
  const isSlight = (record: Sample): boolean =>
    isComment(record) ||
    (record.cells.length < width
      ? record.filled === 1 || header.followsGap
      : record.extent < header.extent && record.filled * 2 <= header.filled);
  const isClearTitle = header.filled > 1 && above.every(isSlight);
  // Other titles are taken only if that finds more of the template's columns.
  if (index > 0 && !isClearTitle)
    return header.followsGap || above.every((record) => isComment(record) || record.cells.length < width)
      ? 0
      : undefined;
  if (width === 1) return header.isMisquoted ? 0 : ONE_COLUMN_FIT;

  const isEven = (record: Sample): boolean => record.cells.length >= header.extent && record.extent <= header.extent;
  const isWithinBlankNames = (record: Sample): boolean => record.cells.length === width && index === 0;
  const credit = (record: Sample): number => {
    if (record.isMisquoted) return 0;
    if (isEven(record)) return 1;
    return isWithinBlankNames(record) ? 0.8 : record.cells.length > 1 && record.cells.length < width ? 0.7 : 0;
  };
  const evenness = rest.reduce((sum, record) => sum + credit(record), 0) / rest.length;
  if (index === 0) return header.filled === 1 && rest.length > 1 ? Math.min(evenness, 0.9) : evenness;
  const names = header.cells.map(trimPadding).filter((cell) => cell !== "");
  const looksLikeData =
    names.some((name) => /^[-+]?[\d.,]+$/.test(name)) || new Set(names).size < names.length || rest.length === 1;
  return evenness * (looksLikeData ? 0.4 : 0.95) - index / 1000;
}
