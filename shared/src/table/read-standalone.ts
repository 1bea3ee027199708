import { loosely, quoted } from "../diagnostics/wording";
import { Derived } from "../text/memo";
import type { Steps } from "../text/steps";
import { cutNotes } from "./cuts";
import type { Decoded } from "./decode";
import { commentMark, isCommentAboveHeader, roleOfFirst } from "./doubts";
import { foreignText } from "./foreign";
import { textFormat } from "./formats";
import type { Grid } from "./grid";
import { type Format, guessFormat } from "./guess";
import { delimiterName, isRefusal, type Refusal, refuse, type TableNote } from "./note";
import { givenNames, sayHowToRead, type TableOptions, WHITESPACE } from "./options";
import { type HeaderDoubt, RowNotes } from "./row-notes";
import { classify } from "./rows";
import type { TableSource } from "./source";
import { Table } from "./table";

const FOREIGN = new Derived<Refusal | undefined>(1);

/**
 * Reads a table as people save it. The `wanted` column names help to tell a title from the header. A call that
 * `goesByIndex` and names no column would not notice that the header is missing.
 */
export function* readStandalone(
  source: TableSource,
  options: TableOptions,
  wanted: readonly string[],
  goesByIndex = false,
): Steps<Table | Refusal> {
  const decoded = source.decoded(options.encoding, options.lossy);
  if (isRefusal(decoded)) return decoded;
  const foreign = FOREIGN.get(decoded, "", () => foreignText(decoded));
  if (foreign) return foreign;
  const other = sayHowToRead(options) ? undefined : textFormat(decoded.file, decoded.lines.text);
  if (other) return other;
  const format = guessFormat(decoded, options, wanted, goesByIndex);
  if (isRefusal(format)) return format;
  const hidden = hiddenDelimiter(format, options, wanted);
  if (hidden) return hidden;

  const { syntax, start, guessed } = format;
  const doubt = doubtOfHeader(format, options, wanted, goesByIndex);
  return yield* source.table(JSON.stringify([options, syntax, start, guessed, doubt]), function* () {
    const { text } = decoded.lines;
    // DOS programs end a file with Ctrl-Z.
    const end = text.length - (text.endsWith("\x1a") ? 1 : 0);
    return tableOf(decoded, yield* source.grid(decoded, syntax, start, end), format, options, doubt);
  });
}

/** A table of one column, where the call expects several. */
function hiddenDelimiter(
  { headers, sample, syntax }: Format,
  options: TableOptions,
  wanted: readonly string[],
): Refusal | undefined {
  const names = givenNames(options);
  const isWanted = (name: string): boolean => wanted.some((other) => loosely(other) === loosely(name));
  const isOneColumn = names
    ? names.length > 1 && sample.every(({ cells }) => cells.length === 1)
    : headers.length === 1;
  const line = sample[0]?.cells[0];
  if (!isOneColumn || line === undefined || (names ? options.delimiter : isWanted(line))) return undefined;
  const separates = (mark: string): boolean =>
    names
      ? 2 * sample.filter(({ cells }) => cells[0]!.includes(mark)).length > sample.length
      : line.includes(mark) && line.split(mark).some(isWanted);
  const hidden = [..."|,;\t:~^="].find(separates) ?? (separates(" ") ? " " : undefined);
  if (!hidden) return undefined;
  const message = names
    ? `has one column, though \`header\` names ${names.length}: ${delimiterName(hidden)} seem to separate its cells.`
    : `has the one column ${quoted(line)}, in which ${delimiterName(hidden)} separate the names that this call uses.`;
  if (hidden === syntax.delimiter) return refuse("table-format", `${message} Remove the quotes around its lines.`);
  // One name among the words of a header is more likely a slip.
  if (hidden === " " && !names && line.split(" ").filter(isWanted).length < 2) return undefined;
  const delimiter = hidden === " " ? WHITESPACE : hidden;
  return refuse("table-format", `${message} Say so with \`options(delimiter = ${quoted(delimiter)})\`.`, {
    pins: [{ delimiter }],
  });
}

function doubtOfHeader(
  { sample, title }: Format,
  options: TableOptions,
  wanted: readonly string[],
  goesByIndex: boolean,
): HeaderDoubt | undefined {
  if (options.header_line !== undefined || givenNames(options)) return undefined;
  const knowsComments = (options.comment ?? options.inline_comment) !== undefined;
  if (!knowsComments && isCommentAboveHeader(sample, wanted)) return { kind: "comment" };
  if (options.header || wanted.length > 0) return undefined;
  const role = roleOfFirst(sample);
  if (role === "header" || (role === undefined && !goesByIndex)) return undefined;
  // Once there is no header, there is no title either.
  return { kind: role ?? "unknown", comment: title[0] && commentMark(title[0].cells[0]!) };
}

function tableOf(
  decoded: Decoded,
  grid: Grid,
  format: Format,
  options: TableOptions,
  doubt: HeaderDoubt | undefined,
): Table | Refusal {
  const names = givenNames(options);
  const rows = classify(grid, format.headers, !names);
  const notes = new RowNotes(decoded, grid, rows, names);
  return (
    notes.refusal(doubt) ??
    new Table(decoded, grid, { names, width: rows.width, records: new Int32Array(rows.kept), keepsOddQuotes: true }, [
      ...(decoded.doubt ? [decoded.doubt] : []),
      ...guessNotes(decoded, format),
      ...notes.warnings(doubt),
      ...cutNotes(decoded, grid, rows, options),
    ])
  );
}

function guessNotes({ encoding, doubt, ...decoded }: Decoded, { guessed }: Format): TableNote[] {
  const isGuess = decoded.isGuess && !doubt;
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
