// Guesses the separator and the header line from the first records, and from the columns that the template names.
import { loosely } from "../diagnostics/wording";
import { Lines } from "../text/lines";
import { Derived } from "../text/memo";
import type { Decoded } from "./decode";
import type { Syntax } from "./layout";
import { delimiterName, type Refusal, refuse } from "./note";
import { givenNames, type TableOptions, WHITESPACE } from "./options";
import { trimPadding } from "./quoting";
import { type Sample, sampleOf, usual } from "./sample";
import { KEPT_READINGS } from "./source";

export interface Format {
  syntax: Syntax;
  /** Where the header starts, or else the first row; all before it is left out. */
  start: number;
  headers: readonly string[];
  /** The first records from `start` on, and those of a title above. */
  sample: readonly Sample[];
  title: readonly Sample[];
  guessed: TableOptions;
}

interface Candidate extends Format {
  width: number;
  /** How well the records fit this reading, up to 1. Absent if what stands above the header looks like no title. */
  fit?: number;
}

const CANDIDATES = new Derived<Candidate[]>(2 * KEPT_READINGS);
const DELIMITERS = [",", ";", "\t"];
const MAX_TITLE_RECORDS = 20;
const SEPARATOR_LINE = /^\ufeff*"?sep=([\t -~])"?[,;\t]*(?:\r\n?|\n)/i;
/** The fit of a single column: only a reading that splits most records evenly beats it. */
const ONE_COLUMN_FIT = 0.45;
/** What tabs gain in a file that is named for them: enough to beat any other separator that fits as well. */
const EXTENSION_BONUS = 0.5;

export function guessFormat(
  decoded: Decoded,
  options: TableOptions,
  wanted: readonly string[],
  goesByIndex = false,
): Format | Refusal {
  const candidates = CANDIDATES.get(decoded, options, () => candidatesOf(decoded, options));
  const names = new Set(wanted.map(loosely));
  const scored = candidates.flatMap((candidate) => {
    const found = new Set(candidate.headers.map(loosely).filter((name) => names.has(name)));
    // One name may be a slip that happens to equal a cell, but not all of several.
    if (candidate.fit === undefined && (found.size < names.size || found.size < 2)) return [];
    if (!goesByIndex && cutsOnlyColumn(candidate, options)) return [];
    const isNamedFor = candidate.syntax.delimiter === "\t" && candidate.width > 1 && isNamedForTabs(decoded);
    return [{ candidate, score: 2 * found.size + (candidate.fit ?? 0) * (isNamedFor ? 1 + EXTENSION_BONUS : 1) }];
  });
  const [best, second] = scored.sort((a, b) => b.score - a.score);
  if (!best) {
    const reason = options.header_line
      ? `has no header on line ${options.header_line}. Correct \`header_line\``
      : "is empty. Give it a header line";
    return refuse("table-format", `${reason}.`);
  }
  if (second?.score !== best.score || best.candidate.width <= 1) return best.candidate;
  const rivals = [best, second].map(({ candidate }) => candidate.syntax.delimiter);
  if (rivals[0] === rivals[1]) return best.candidate;
  const line = decoded.lines.positionAt(best.candidate.start).line + 1;
  const message = `could be separated by ${rivals.map(delimiterName).join(" or by ")}: line ${line} and those below fit both. Say which with \`options(delimiter = …)\`.`;
  return refuse("table-format", message, { pins: rivals.map((delimiter) => ({ delimiter })) });
}

/** Where one column is named and some lines have no semicolon, those of the other lines are text. */
function cutsOnlyColumn({ guessed, sample }: Candidate, options: TableOptions): boolean {
  return (
    guessed.delimiter === ";" && givenNames(options)?.length === 1 && sample.some(({ cells }) => cells.length === 1)
  );
}

function isNamedForTabs({ file }: Decoded): boolean {
  return /\.(?:tsv|tab)$/i.test(file);
}

function candidatesOf(decoded: Decoded, options: TableOptions): Candidate[] {
  const { lines } = decoded;
  const separatorLine = SEPARATOR_LINE.exec(lines.text);
  const pinned = options.widths ? "" : (options.delimiter ?? separatorLine?.[1]);
  const expected = pinned ?? (isNamedForTabs(decoded) ? "\t" : ",");
  const from =
    options.header_line === undefined
      ? (separatorLine ?? /^\ufeff*/.exec(lines.text)!)[0].length
      : lines.lineSpan(options.header_line - 1).start;
  const names = givenNames(options);
  const isOneCell = options.rest && names?.length === 1;

  return (pinned !== undefined || isOneCell ? [expected] : DELIMITERS).flatMap((delimiter) => {
    const syntax = syntaxOf(options, delimiter);
    const records = sampleOf(lines.text, syntax, from, delimiter !== expected);
    const found = names ? [withoutHeader(syntax, records, from, names)] : withHeader(syntax, records, lines, options);
    // Without a second column there is no sign of a separator, so the expected one stands.
    return found
      .filter(({ width }) => width > 1 || delimiter === expected)
      .map((candidate) => ({
        ...candidate,
        syntax: {
          ...candidate.syntax,
          isPadded: options.trim ?? (options.widths !== undefined || candidate.syntax.isPadded),
          rest: options.rest
            ? { column: (names?.length ?? candidate.sample[0]!.extent) - 1, skipsHeader: !names }
            : undefined,
        },
        guessed: delimiter === expected ? candidate.guessed : { delimiter, ...candidate.guessed },
      }));
  });
}

function syntaxOf(options: TableOptions, delimiter: string): Syntax {
  const { widths, quote, escape, newlines, trim, comment, inline_comment: inlineComment } = options;
  const joinsSpaces = delimiter === WHITESPACE || undefined;
  return {
    delimiter: joinsSpaces ? " " : delimiter,
    widths,
    isPadded: false,
    trimsAllSpace: (trim ?? widths !== undefined) || undefined,
    joinsSpaces,
    ignoresQuotes: quote === false || widths !== undefined || undefined,
    escape,
    lineBreak: newlines && { lf: "\n", crlf: "\r\n" }[newlines],
    comment,
    inlineComment,
  };
}

function withHeader(syntax: Syntax, records: readonly Sample[], lines: Lines, options: TableOptions): Candidate[] {
  const lineOf = ({ start }: Sample): number => new Lines(lines.text.slice(0, start)).positionAt(start).line + 1;
  const choices =
    options.header_line === undefined
      ? records.slice(0, MAX_TITLE_RECORDS)
      : records.slice(0, 1).filter((record) => lineOf(record) === options.header_line);
  return choices.map((header, index) => ({
    syntax: { ...syntax, isPadded: header.isPadded },
    start: header.start,
    headers: header.cells,
    sample: records.slice(index),
    title: records.slice(0, index),
    guessed: index > 0 ? { header_line: lineOf(header) } : {},
    width: header.cells.length,
    fit: fitOf(records, index, options.rest ?? false),
  }));
}

function withoutHeader(syntax: Syntax, records: readonly Sample[], start: number, names: readonly string[]): Candidate {
  const sound = records.filter(({ isMisquoted }) => !isMisquoted);
  const width = usual(records.map(({ cells }) => cells.length).filter((width) => width > 1));
  const credit = ({ cells }: Sample): number => (cells.length === 1 ? 0 : cells.length === width ? 1 : 0.7);
  const evenness = sound.reduce((sum, record) => sum + credit(record), 0) / records.length;
  // With no header to show it, the table is aligned if most of its rows are.
  const isPadded = 2 * records.filter((record) => record.isPadded).length > records.length;
  return {
    syntax: { ...syntax, isPadded },
    start,
    headers: names,
    sample: records,
    title: [],
    guessed: {},
    width: Math.max(1, width),
    // Several names say that there is a separator, and how many cells it should give.
    fit:
      width > 0
        ? evenness * (names.length > 1 && width !== names.length ? 0.9 : 1)
        : names.length > 1
          ? 0
          : ONE_COLUMN_FIT,
  };
}

/** Nothing if the records above `index` cannot be a title. */
function fitOf(records: readonly Sample[], index: number, takesRest: boolean): number | undefined {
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

  const isEven = ({ cells, extent }: Sample): boolean =>
    takesRest ? cells.length >= header.extent - 1 : cells.length >= header.extent && extent <= header.extent;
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
