import { MAX_RELATED, type Related } from "../diagnostics/problem";
import type { Span } from "../text/span";
import type { Steps } from "../text/steps";
import { counted, quoted } from "../text/wording";
import type { Decoded } from "./decode";
import type { Grid } from "./grid";
import { type Format, guessFormat } from "./guess";
import type { OddCell } from "./layout";
import { delimiterName, isRefusal, type Refusal, refuse, type TableNote } from "./note";
import type { TableOptions } from "./options";
import type { TableSource } from "./source";
import { Table, trimPadding } from "./table";

/** Reads a table as people save it. The `wanted` column names help to tell a title from the header. */
export function* readStandalone(
  source: TableSource,
  options: TableOptions,
  wanted: readonly string[],
): Steps<Table | Refusal> {
  const decoded = source.decoded(options.encoding);
  if (isRefusal(decoded)) return decoded;
  const { text } = decoded.lines;
  if (/^\s*<(?:\?xml|!doctype html|html|table)\b/i.test(text.slice(0, 200))) {
    return refuse(
      "table-format",
      "is an HTML or XML document, not CSV text. Open it in a spreadsheet and save it as CSV.",
    );
  }
  const format = guessFormat(source, decoded, options, wanted);
  if (isRefusal(format)) return format;
  const key = JSON.stringify([options.encoding, format.delimiter, format.headerStart, format.guessed]);
  return yield* source.table(key, function* () {
    // DOS programs end a file with Ctrl-Z.
    const end = text.length - (text.endsWith("\x1a") ? 1 : 0);
    return tableOf(decoded, yield* source.grid(decoded, format, format.headerStart, end), format);
  });
}

function tableOf(decoded: Decoded, grid: Grid, format: Format): Table | Refusal {
  const { file, lines } = decoded;
  const lineOf = (span: Span): number => lines.positionAt(span.start).line + 1;
  const linked = (spans: readonly Span[], message: string): Related[] =>
    spans.slice(0, MAX_RELATED).map((span) => ({ file, lines, span, message }));
  const more = (count: number, noun: string): string =>
    count > 1 ? ` (and ${counted(count - 1, `more ${noun}`)})` : "";

  const quoting = grid.layout.oddCells.filter(({ kind }) => kind !== "spaces-around-quote");
  const broken = quoting.find((cell) => !startsWithQuotedWord(grid, cell));
  if (broken) {
    const quote = grid.text.indexOf('"', broken.start);
    const isOpen = broken.kind === "unclosed" || /[\r\n]/.test(broken.value);
    const fault = isOpen ? "a quote that is not closed. Close it" : "text after a closing quote. Quote the whole cell";
    const message = `has on line ${lineOf(broken)} ${fault}, and write a quote inside a cell as \`""\`.`;
    return refuse("table-format", message, {
      related: linked([{ start: quote, end: quote + 1 }], "this quote is not closed at the end of its cell"),
    });
  }

  const { kept, width, long, short, repeated } = classify(grid);
  const spansOf = (records: readonly number[]): Span[] =>
    records.slice(0, MAX_RELATED).map((record) => grid.recordSpan(record));
  const firstLine = (records: readonly number[]): number => lineOf(grid.recordSpan(records[0]!));
  if (long.length > 0) {
    const message =
      `has ${counted(extentOf(grid, long[0]!), "cell")} on line ${firstLine(long)}${more(long.length, "long row")}, but ${width} in its header on line ${firstLine([0])}. ` +
      `Quote cells that hold ${delimiterName(format.delimiter)}, or set \`delimiter\` or \`header_line\` in \`options(…)\`.`;
    // A spreadsheet that saves with another separator leaves no trace of it in a table of one column.
    const unused = width === 1 ? [";", "\t"].find((other) => !grid.text.includes(other)) : undefined;
    const related = linked(spansOf(long), "this row is longer than the header");
    return refuse("table-format", message, { related, pins: unused ? [{ delimiter: unused }] : [] });
  }

  const notes = guessNotes(decoded, format);
  if (short.length > 0) {
    const message = `has only ${grid.width(short[0]!)} of ${width} cells on line ${firstLine(short)}${more(short.length, "short row")}. The missing cells are taken as blank.`;
    notes.push({ code: "short-row", message, related: linked(spansOf(short), "this row is shorter than the header") });
  }
  if (repeated.length > 0) {
    const message = `repeats its header on line ${firstLine(repeated)}${more(repeated.length, "line")}, where it is taken as a row. Remove it if two tables were joined.`;
    notes.push({ code: "suspect-row", message, related: linked(spansOf(repeated), "this row equals the header") });
  }
  if (endsWithTotal(grid, kept)) {
    const last = kept.slice(-1);
    const message = `ends with a total on line ${firstLine(last)}, which is taken as a row. Leave it out with a condition if it is not meant as one.`;
    notes.push({ code: "suspect-row", message, related: linked(spansOf(last), "this row sums up the others") });
  }
  const typed = (cell: OddCell): string => grid.text.slice(cell.start, cell.end);
  if (quoting[0]) {
    const message = `has text after a closing quote on line ${lineOf(quoting[0])}${more(quoting.length, "cell")}. The cell is taken as typed: ${quoted(typed(quoting[0]))}.`;
    notes.push({ code: "stray-quote", message, related: linked(quoting, "taken as typed, with its quotes") });
  }
  const literalCells =
    quoting.length > 0 ? new Map(quoting.map((cell) => [cell.record * width + cell.column, typed(cell)])) : undefined;
  return new Table(
    decoded,
    grid,
    { headerRecord: 0, width, records: Int32Array.from(kept), trims: format.isPadded, literalCells },
    notes,
  );
}

/** `"Big" Joe` can mean only itself. */
function startsWithQuotedWord(grid: Grid, cell: OddCell): boolean {
  const raw = grid.text.slice(cell.start, cell.end);
  return /^\s*"[^"\\\r\n]*"[^"]+$/.test(raw) && !raw.includes(grid.syntax.delimiter);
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

function isBlank(cell: string): boolean {
  return cell === "" || (cell.charCodeAt(0) <= 32 && trimPadding(cell) === "");
}

function extentOf(grid: Grid, record: number): number {
  let extent = grid.width(record);
  while (extent > 0 && isBlank(grid.cell(record, extent - 1))) extent--;
  return extent;
}

interface Rows {
  width: number;
  kept: number[];
  long: number[];
  short: number[];
  repeated: number[];
}

/** Sorts the records below the header, leaving out empty rows and empty trailing columns. */
function classify(grid: Grid): Rows {
  const headerWidth = grid.width(0);
  const header = grid.record(0).slice(0, extentOf(grid, 0));
  const rows: Rows = { width: header.length, kept: [], long: [], short: [], repeated: [] };
  let unnamedExtent = 0;
  for (let record = 1; record < grid.recordCount; record++) {
    const extent = extentOf(grid, record);
    if (extent === 0) continue;
    rows.kept.push(record);
    // A cell under a blank name counts only if its row is as wide as the header; else a separator has slipped in.
    if (extent > header.length && grid.width(record) > headerWidth) rows.long.push(record);
    else if (extent > header.length) unnamedExtent = Math.max(unnamedExtent, extent);
    if (grid.width(record) < header.length) rows.short.push(record);
    if (extent > 1 && grid.cell(record, 0) === header[0] && startsWith(grid, record, header))
      rows.repeated.push(record);
  }
  return { ...rows, width: Math.max(header.length, unnamedExtent) };
}

function startsWith(grid: Grid, record: number, cells: readonly string[]): boolean {
  return cells.every((cell, column) => cell === grid.cell(record, column));
}

function guessNotes({ encoding, isGuess }: Decoded, { guessed }: Format): TableNote[] {
  const guesses = [
    isGuess && `encoded in ${encoding}`,
    guessed.delimiter && `separated by ${delimiterName(guessed.delimiter)}`,
    guessed.header_line && `having its header on line ${guessed.header_line}, below a title`,
  ].filter(Boolean);
  if (guesses.length === 0) return [];
  const pins = [isGuess ? { encoding, ...guessed } : guessed];
  return [
    {
      code: "table-guess",
      message: `is read as ${guesses.join(" and ")}. That is a guess; \`options(…)\` can pin it.`,
      pins,
    },
  ];
}
