// What to say of the records that are no sound rows.
import type { Code } from "../diagnostics/catalogue";
import { MAX_RELATED, type Related } from "../diagnostics/problem";
import { counted, quoted } from "../diagnostics/wording";
import { sliceOf, type Span } from "../text/span";
import { finish } from "../text/steps";
import type { Decoded } from "./decode";
import { commentMark } from "./doubts";
import { Grid } from "./grid";
import type { OddCell } from "./layout";
import { andMore, delimiterName, noteOnRecords, type Refusal, refuse, type TableNote } from "./note";
import type { TableOptions } from "./options";
import type { Rows } from "./rows";

/** What the header may be instead. `comment` is the mark of the lines above it. */
export interface HeaderDoubt {
  kind: "comment" | "row" | "unknown";
  comment?: string;
}

export class RowNotes {
  constructor(
    private readonly decoded: Decoded,
    private readonly grid: Grid,
    private readonly rows: Rows,
    /** Given if there is no header line. */
    private readonly names: readonly string[] | undefined,
  ) {}

  refusal(doubt: HeaderDoubt | undefined): Refusal | undefined {
    const { grid, rows } = this;
    const broken = grid.layout.oddCells.find((cell) => !this.startsWithQuotedWord(cell));
    const record = broken?.record ?? rows.long[0];
    if (record === undefined) return undefined;
    if (rows.comments.includes(record))
      return { refusal: { ...this.comments(rows.comments)[0]!, code: "table-format" } };
    return broken ? this.brokenQuote(broken) : this.longRows(doubt);
  }

  warnings(doubt: HeaderDoubt | undefined): TableNote[] {
    const { rows } = this;
    const hasHeader = !this.names;
    const suspect = (records: readonly number[], label: string, tell: (where: string) => string): TableNote[] => {
      const column =
        records.length > 0 ? this.grid.typedRecord(records[0]!).findIndex((cell) => /[^\d\s.,"]/.test(cell)) : 0;
      return this.askable(records, Math.max(0, column), (some) => this.note("suspect-row", some, label, tell));
    };
    const isHeaderComment = doubt?.kind === "comment";
    return [
      ...(doubt && !isHeaderComment ? this.missingHeader(doubt) : []),
      ...(isHeaderComment
        ? this.comments([0, ...rows.comments])
        : this.askable(rows.comments, 0, (some) => this.comments(some))),
      ...this.note(
        "short-row",
        rows.short,
        `this row is shorter than the ${hasHeader ? "header" : "table"}`,
        (where) => `has fewer than ${rows.needed} cells on ${where}. The missing cells are taken as blank.`,
      ),
      ...suspect(isHeaderComment ? [] : rows.repeated, "this row equals the header", (where) =>
        hasHeader
          ? `repeats its header on ${where}, where it is taken as a row. Remove it if two tables were joined.`
          : `has the names of its columns on ${where}, where they are taken as a row. Remove \`header = […]\` if that line is the header.`,
      ),
      ...suspect(
        rows.rule,
        "this row only draws a line",
        (where) =>
          `has only dashes on ${where}, which is taken as a row. Remove the line, or leave it out with a condition.`,
      ),
      ...suspect(
        rows.total,
        "this row sums up the others",
        (where) =>
          `ends with a total on ${where}, which is taken as a row. Leave it out with a condition if it is not meant as one.`,
      ),
      ...this.note(
        "suspect-row",
        rows.spilling,
        "this row reaches into a column without name",
        (where) =>
          `has a cell in a last column without name on ${where}. If a cell of that row holds a separator, quote it; else name the column.`,
        // With `header = false` no column is named, so none can take the rest.
        this.names?.length ? [{ rest: true }] : [],
      ).map((note) => ({ ...note, mootWithColumn: this.names && rows.width - 1 })),
      ...this.note(
        "stray-quote",
        rows.swallowing,
        "quotes join these lines into one row",
        (where) =>
          `has a quoted cell from ${where} on whose lines look like rows. If they are, write each quote inside a cell as \`""\`, in quotes.`,
        this.withoutQuotes(),
      ),
      ...this.quotedWords(),
    ];
  }

  private brokenQuote(cell: OddCell): Refusal {
    const quote = this.grid.text.indexOf('"', cell.start);
    const isOpen = cell.kind === "unclosed" || /[\r\n]/.test(sliceOf(this.grid.text, cell));
    const fault = isOpen ? "a quote that is not closed. Close it" : "text after a closing quote. Quote the whole cell";
    const related = this.linked([{ start: quote, end: quote + 1 }], "this quote is not closed at the end of its cell");
    if (this.needsEscape(cell.record)) return this.missingEscape(cell, related);
    const pins = this.withoutQuotes();
    const otherwise = pins.length > 0 ? " If quotes are ordinary text here, say `options(quote = false)`." : "";
    const message = `has on line ${this.lineOf(cell)} ${fault}, and write a quote inside a cell as \`""\`.${otherwise}`;
    return refuse("table-format", message, { related, pins });
  }

  /** Whether a backslash stands before a quote or separator of the record, and taking it for an escape would mend that. */
  private needsEscape(record: number): boolean {
    const { text, syntax } = this.grid;
    const span = this.grid.recordSpan(record);
    const typed = sliceOf(text, span);
    if (syntax.escape || !['"', syntax.delimiter].some((mark) => typed.includes(`\\${mark}`))) return false;
    const escaped = finish(Grid.scan(text, { ...syntax, escape: "\\" }, span.start, 1));
    return escaped.layout.oddCells.length === 0 && escaped.extent(0) <= this.rows.width;
  }

  private missingEscape(span: Span, related: Related[]): Refusal {
    const message = `has on line ${this.lineOf(span)} a backslash before a quote or separator, as MySQL writes them. Say so with \`options(escape = "\\\\")\`.`;
    return refuse("table-format", message, { related, pins: [{ escape: "\\" }] });
  }

  private longRows(doubt: HeaderDoubt | undefined): Refusal {
    const { grid } = this;
    const { long, width } = this.rows;
    const lineOf = (record: number): number => this.lineOf(grid.recordSpan(record));
    const message =
      `has ${counted(grid.extent(long[0]!), "cell")} on line ${lineOf(long[0]!)}${andMore(long.length, "long row")}, but ${width} in its header on line ${lineOf(0)}. ` +
      `Quote cells that hold ${delimiterName(grid.syntax.delimiter)}, or set \`delimiter\`, \`header\`, \`header_line\` or \`rest\` in \`options(…)\`.`;
    // A spreadsheet that saves with another separator leaves no trace of it in a table of one column.
    const unused = width === 1 ? [";", "\t"].find((other) => !grid.text.includes(other)) : undefined;
    const related = this.linked(this.spansOf(long), "this row is longer than the header");
    if (this.needsEscape(long[0]!)) return this.missingEscape(grid.recordSpan(long[0]!), related);
    const pins = [
      ...(doubt?.kind === "row" ? [this.withoutHeader(doubt)] : []),
      ...(unused ? [{ delimiter: unused }] : []),
      ...(grid.syntax.joinsSpaces ? [{ rest: true }] : []),
    ];
    return refuse("table-format", message, { related, pins });
  }

  private missingHeader(doubt: HeaderDoubt): TableNote[] {
    const reason = doubt.kind === "row" ? "it looks like a row" : "nothing shows that it is one";
    return this.note(
      "missing-header",
      [0],
      "this line is taken for the header",
      (where) =>
        `has ${where} taken for its header and left out, but ${reason}. Say \`options(header = false)\` if it is a row, or \`header = true\` if not.`,
      [this.withoutHeader(doubt), { header: true }],
    );
  }

  private withoutHeader({ comment = this.markOf(this.rows.comments) }: HeaderDoubt): TableOptions {
    return comment ? { header: false, comment } : { header: false };
  }

  private comments(records: readonly number[]): TableNote[] {
    const comment = this.markOf(records);
    if (!comment) return [];
    const safe = this.markOfOnly(records, comment);
    const advice = safe
      ? `Leave such lines out with \`options(comment = ${quoted(safe)})\``
      : `Remove it, since \`options(comment = ${quoted(comment)})\` would take other lines too`;
    const role = !this.names && records[0] === 0 ? "its header" : "a row";
    return this.note(
      "comment-row",
      records,
      "this line looks like a comment",
      (where) =>
        `has what looks like a comment on ${where}, which is taken for ${role}. ${advice}, or put the first cell in quotes if it is data.`,
      safe ? [{ comment: safe }] : [],
    );
  }

  /** The mark, with a space if need be, that takes `comments` and no colour or header with them. */
  private markOfOnly(comments: readonly number[], mark: string): string | undefined {
    const isComment = new Set(comments);
    const firstCell = (record: number): string => this.grid.typed(record, 0).trimStart();
    // A line that is only the mark, or a rule of them, belongs to the comments around it.
    const data = [0, ...this.rows.kept]
      .filter((record) => !isComment.has(record))
      .map(firstCell)
      .filter((cell) => cell.startsWith(mark) && /\w/.test(cell));
    if (data.length === 0) return mark;
    const spaced = `${mark} `;
    const hasSpace = (cell: string): boolean => cell.startsWith(spaced);
    return comments.map(firstCell).every(hasSpace) && !data.some(hasSpace) ? spaced : undefined;
  }

  private quotedWords(): TableNote[] {
    const cells = this.grid.layout.oddCells;
    if (!cells[0]) return [];
    const message = `has text after a closing quote on line ${this.lineOf(cells[0])}${andMore(cells.length, "cell")}. The cell is taken as typed: ${quoted(sliceOf(this.grid.text, cells[0]))}.`;
    const related = this.linked(cells, "taken as typed, with its quotes");
    return [{ code: "stray-quote", message, related, pins: this.withoutQuotes() }];
  }

  /** `"Big" Joe` can mean only itself. */
  private startsWithQuotedWord(cell: OddCell): boolean {
    const typed = sliceOf(this.grid.text, cell);
    return /^\s*"[^"\\\r\n]*"[^"]+$/.test(typed) && !typed.includes(this.grid.syntax.delimiter);
  }

  /** Tables with commas or semicolons need their quotes; most others have none. */
  private withoutQuotes(): TableOptions[] {
    return /[,;]/.test(this.grid.syntax.delimiter) ? [] : [{ quote: false }];
  }

  private markOf([record]: readonly number[]): string | undefined {
    return record === undefined ? undefined : commentMark(this.grid.typed(record, 0));
  }

  private note(
    code: Code,
    records: readonly number[],
    label: string,
    tell: (where: string) => string,
    pins?: TableOptions[],
  ): TableNote[] {
    return noteOnRecords(this.decoded, this.grid, records, label, tell, { code, pins });
  }

  /** Lets a call ask for the rows by their text in `column`. */
  private askable(
    records: readonly number[],
    column: number,
    notesOn: (records: readonly number[]) => TableNote[],
  ): TableNote[] {
    return notesOn(records).map((note) => ({ ...note, oddRows: { records, column, notesOn } }));
  }

  private spansOf(records: readonly number[]): Span[] {
    return records.slice(0, MAX_RELATED).map((record) => this.grid.recordSpan(record));
  }

  private lineOf({ start }: Span): number {
    return this.decoded.lines.positionAt(start).line + 1;
  }

  private linked(spans: readonly Span[], message: string): Related[] {
    const { file, lines } = this.decoded;
    return spans.slice(0, MAX_RELATED).map(({ start, end }) => ({ file, lines, span: { start, end }, message }));
  }
}
