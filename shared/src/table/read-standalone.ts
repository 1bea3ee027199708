import type { Code } from "../diagnostics/catalogue";
import { MAX_RELATED, type Related } from "../diagnostics/problem";
import { counted, loosely, quoted } from "../diagnostics/wording";
import type { Span } from "../text/span";
import type { Steps } from "../text/steps";
import type { Decoded } from "./decode";
import type { Grid } from "./grid";
import { type Format, guessFormat } from "./guess";
import type { OddCell } from "./layout";
import { delimiterName, isRefusal, type Refusal, refuse, type TableNote } from "./note";
import type { TableOptions } from "./options";
import { classify, extentOf } from "./rows";
import type { TableSource } from "./source";
import { Table } from "./table";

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
  const hidden = format.headers.length === 1 ? hiddenDelimiter(format.headers[0]!, wanted) : undefined;
  if (hidden) {
    const message = `has the one column ${quoted(format.headers[0]!)}, in which ${delimiterName(hidden)} separate the names that this call uses.`;
    if (hidden === format.delimiter) return refuse("table-format", `${message} Remove the quotes around its lines.`);
    return refuse("table-format", `${message} Say so with \`options(delimiter = ${quoted(hidden)})\`.`, {
      pins: [{ delimiter: hidden }],
    });
  }
  const key = JSON.stringify([options.encoding, format.delimiter, format.headerStart, format.guessed]);
  return yield* source.table(key, function* () {
    // DOS programs end a file with Ctrl-Z.
    const end = text.length - (text.endsWith("\x1a") ? 1 : 0);
    return tableOf(decoded, yield* source.grid(decoded, format, format.headerStart, end), format);
  });
}

function hiddenDelimiter(header: string, wanted: readonly string[]): string | undefined {
  const isWanted = (name: string): boolean => wanted.some((other) => loosely(other) === loosely(name));
  return isWanted(header)
    ? undefined
    : [..."|,;\t:~^"].find((mark) => header.includes(mark) && header.split(mark).some(isWanted));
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

  const { kept, width, long, short, repeated, total, spilling, swallowing } = classify(grid);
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
  const note = (code: Code, records: readonly number[], label: string, tell: (where: string) => string): void => {
    if (records.length === 0) return;
    notes.push({
      code,
      message: tell(`line ${firstLine(records)}${more(records.length, "row")}`),
      related: linked(spansOf(records), label),
    });
  };
  note(
    "short-row",
    short,
    "this row is shorter than the header",
    (where) => `has fewer than ${width} cells on ${where}. The missing cells are taken as blank.`,
  );
  note(
    "suspect-row",
    repeated,
    "this row equals the header",
    (where) => `repeats its header on ${where}, where it is taken as a row. Remove it if two tables were joined.`,
  );
  note(
    "suspect-row",
    total,
    "this row sums up the others",
    (where) =>
      `ends with a total on ${where}, which is taken as a row. Leave it out with a condition if it is not meant as one.`,
  );
  note(
    "suspect-row",
    spilling,
    "this row reaches into a column without name",
    (where) =>
      `has a cell in a last column without name on ${where}. If a cell of that row holds a separator, quote it; else name the column.`,
  );
  note(
    "stray-quote",
    swallowing,
    "quotes join these lines into one row",
    (where) =>
      `has a quoted cell from ${where} on whose lines look like rows. If they are, write each quote inside a cell as \`""\`, in quotes.`,
  );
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
