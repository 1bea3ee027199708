// The options that a table needs: what a person would reach by taking the first fix of each warning.
import type { Code } from "../diagnostics/catalogue";
import type { Decoded } from "../table/decode";
import { isRefusal, type Refusal } from "../table/note";
import { givenNames, type TableOptions, WHITESPACE } from "../table/options";
import { readStandalone } from "../table/read-standalone";
import { TableSource } from "../table/source";
import type { Table } from "../table/table";
import { sliceOf } from "../text/span";
import { finish } from "../text/steps";

/** Whose fixes are taken, in this order. */
const SETTLED: Code[] = ["table-format", "comment-row", "missing-header"];
const SAMPLED_ROWS = 100;

export function settledReading(decoded: Decoded): { table: Table; options: TableOptions } | Refusal {
  const source = new TableSource(decoded.file, decoded.lines.text);
  // A doubtful encoding is for the user to choose, so its warning stays.
  const options: TableOptions = decoded.isGuess && !decoded.doubt ? { encoding: decoded.encoding } : {};
  for (;;) {
    const table = finish(readStandalone(source, options, []));
    const more = offersFor(table, options).find((pins) => Object.keys(pins).some((name) => !(name in options)));
    if (more) Object.assign(options, more);
    else if (isRefusal(table)) return table;
    else if (options.header === false && table.headers.length > 0) Object.assign(options, columnsNamed(table));
    else return { table, options };
  }
}

function offersFor(table: Table | Refusal, options: TableOptions): TableOptions[] {
  const notes = isRefusal(table) ? [table.refusal] : table.notes;
  const fixesOf = (code: Code): TableOptions[] => notes.find((note) => note.code === code)?.pins?.slice(0, 1) ?? [];
  // Where two separators fit, or a row is too long, a fix would be a blind guess.
  const fixes = SETTLED.flatMap(fixesOf).filter(({ delimiter }) => delimiter === undefined);
  if (isRefusal(table)) return fixes;
  const lineBreaks: TableOptions[] = table.grid.hasLineBreakInCell ? [{ newlines: "lf" }] : [];
  return [...fixes, ...layoutOf(table, options), ...fixesOf("table-guess"), ...lineBreaks];
}

/** What no warning names, since any line can be read without it. */
function layoutOf(table: Table, options: TableOptions): TableOptions[] {
  const lines = Array.from({ length: Math.min(table.rowCount, SAMPLED_ROWS) }, (_, row) =>
    sliceOf(table.grid.text, table.rowPlace(row).span),
  );
  const share = (test: (line: string) => boolean): number => lines.filter(test).length / lines.length;
  const { comment } = options;
  const offers: TableOptions[] = [];
  if (comment && share((line) => line.replaceAll("\t", " ").includes(` ${comment} `)) > 0.1)
    offers.push({ inline_comment: comment });
  const isUnsplit = table.headers.length === 1;
  const isRagged = table.grid.syntax.delimiter === "\t" && table.notes.some(({ code }) => code === "short-row");
  if ((isUnsplit || isRagged) && share((line) => /\S[ \t]{2,}\S/.test(line)) > 0.2)
    offers.push({ delimiter: WHITESPACE });
  if (isUnsplit && share((line) => line.includes("|")) === 1) offers.push({ delimiter: "|" });
  return givenNames(options)?.length ? [] : offers;
}

/** Names that can be renamed. Where tabs or spaces separate, the first column that a row lacks takes the rest. */
function columnsNamed({ grid, shape }: Table): TableOptions {
  const narrowest = shape.records.reduce((least, record) => Math.min(least, grid.width(record)), shape.width);
  const takesRest = narrowest < shape.width && /\s/.test(grid.syntax.delimiter);
  const header = Array.from({ length: takesRest ? narrowest + 1 : shape.width }, (_, index) => `column_${index}`);
  return takesRest ? { header, rest: true } : { header };
}
