import { at, type Edit, sliceOf, type Span } from "../text/span";
import { finish, type Steps } from "../text/steps";
import { Column } from "./column";
import { isPadding, isSpace, type Layout, QUOTE, scanLayout, SPACE, type Syntax } from "./layout";
import { inQuotes, unescaped, unquoted } from "./quoting";

/** Also keeps csv-parse's buffers small. */
const CELLS_PER_STEP = 8192;

/** All records of a text, before any is taken for the header. A cell is read only when it is asked for. */
export class Grid {
  private constructor(
    readonly text: string,
    readonly syntax: Syntax,
    readonly layout: Layout,
  ) {}

  static *scan(text: string, syntax: Syntax, from: number, maxRecords?: number): Steps<Grid> {
    return new Grid(text, syntax, yield* scanLayout(text, syntax, from, maxRecords));
  }

  get recordCount(): number {
    return this.layout.starts.length;
  }

  get hasLineBreakInCell(): boolean {
    return this.layout.multiline.length > 0;
  }

  width(record: number): number {
    return this.layout.firstCells[record + 1]! - this.layout.firstCells[record]!;
  }

  /** The number of cells up to the last that is not blank. */
  extent(record: number): number {
    let extent = this.width(record);
    while (extent > 0 && this.isBlank(record, extent - 1)) extent--;
    return extent;
  }

  isEmpty(record: number): boolean {
    return this.isBlank(record, 0) && this.extent(record) === 0;
  }

  /** With its quotes, without padding. Blank beyond the end of a record. */
  typed(record: number, column: number): string {
    const { start, end } = this.typedSpan(record, column);
    return this.text.slice(start, end);
  }

  /** Where `typed` stands. The cell that a short record lacks is at its end. */
  typedSpan(record: number, column: number): Span {
    if (column >= this.width(record)) return at(this.recordSpan(record).end);
    let start = this.cellStart(record, column);
    let end = this.cellEnd(record, column);
    if (this.syntax.isPadded) {
      while (end > start && isPadding(this.text.charCodeAt(end - 1), this.syntax)) end--;
      while (start < end && isPadding(this.text.charCodeAt(start), this.syntax)) start++;
    }
    return { start, end };
  }

  /** See `unquoted`. */
  values(typed: readonly string[], keepsOddQuotes = true): readonly string[] {
    const { escape, ignoresQuotes, lineBreak } = this.syntax;
    const lines =
      lineBreak && this.hasLineBreakInCell ? typed.map((cell) => cell.replace(/\r\n?|\n/g, lineBreak)) : typed;
    if (escape) return lines.map((cell) => unescaped(cell, this.syntax));
    return ignoresQuotes ? lines : unquoted(lines, keepsOddQuotes);
  }

  typedRecord(record: number): string[] {
    return Array.from({ length: this.width(record) }, (_, column) => this.typed(record, column));
  }

  record(record: number, keepsOddQuotes?: boolean): readonly string[] {
    return this.values(this.typedRecord(record), keepsOddQuotes);
  }

  /** Each distinct spelling is read once. */
  column(records: ArrayLike<number>, column: number, keepsOddQuotes?: boolean): Column {
    return finish(this.readColumn(records, column, keepsOddQuotes));
  }

  *readColumn(records: ArrayLike<number>, column: number, keepsOddQuotes?: boolean): Steps<Column> {
    const spellings = yield* this.spellings(records, column);
    const batches: (readonly string[])[] = [];
    for (let from = 0; from < spellings.values.length; from += CELLS_PER_STEP) {
      batches.push(this.values(spellings.values.slice(from, from + CELLS_PER_STEP), keepsOddQuotes));
      yield;
    }
    const values = ([] as string[]).concat(...batches);
    // Only a value that is spelled in two ways, as `a` and `"a"`, can stand twice.
    const isPlain = !this.syntax.escape && !this.syntax.lineBreak;
    if (isPlain && isSpelledOneWay(spellings.values, values)) return new Column(values, spellings.codes);
    const merged = Column.of(values.length, (code) => values[code]!);
    return new Column(
      merged.values,
      spellings.codes.map((code) => merged.codes[code]!),
    );
  }

  /** How a cell with this value is written here, if it can be. */
  spell(value: string, prefersQuotes = false): string | undefined {
    const { delimiter, ignoresQuotes, escape, comment, inlineComment, isPadded } = this.syntax;
    const text = escape ? value.replaceAll(escape, () => escape + escape) : value;
    const isMisread =
      [delimiter, "\n", "\r", inlineComment?.trim()].some((mark) => mark && value.includes(mark)) ||
      (comment !== undefined && value.trimStart().startsWith(comment)) ||
      (isPadded && [0, value.length - 1].some((index) => isPadding(value.charCodeAt(index), this.syntax)));
    if (ignoresQuotes) return isMisread ? undefined : text;
    if (!prefersQuotes && !isMisread && !/[",;\t]/.test(value)) return text;
    return escape ? `"${text.replaceAll('"', () => `${escape}"`)}"` : inQuotes(text);
  }

  /** Under `widths`: the edit that puts `typed` in a cell and moves no other cell. Nothing if it is too wide. */
  fitted(record: number, column: number, typed: string): Edit | undefined {
    const { widths = [], rest } = this.syntax;
    const span = { start: this.cellStart(record, column), end: this.cellEnd(record, column) };
    const lineStart = this.layout.starts[record]!;
    const offset = widths.slice(0, column).reduce((sum, width) => sum + width, 0);
    const gap = " ".repeat(Math.max(0, offset - [...this.text.slice(lineStart, span.start)].length));
    const takesRest = column === rest?.column && !(rest.skipsHeader && record === 0);
    if (column >= widths.length || takesRest) return { span, text: gap + typed };
    const room = widths[column]! - [...typed].length;
    if (room < 0) return undefined;
    const old = sliceOf(this.text, span);
    if (/^ .*\S$/.test(old) && [...old].length === widths[column]) return { span, text: " ".repeat(room) + typed };
    return { span, text: gap + typed + (span.end < this.recordSpan(record).end ? " ".repeat(room) : "") };
  }

  recordSpan(record: number): Span {
    const start = this.layout.starts[record];
    return start === undefined ? { start: 0, end: 0 } : { start, end: this.cellEnd(record, this.width(record) - 1) };
  }

  /** With their quotes and padding. */
  cellSpans(record: number): Span[] {
    return Array.from({ length: record < this.recordCount ? this.width(record) : 0 }, (_, column) => ({
      start: this.cellStart(record, column),
      end: this.cellEnd(record, column),
    }));
  }

  private *spellings(records: ArrayLike<number>, column: number): Steps<Column> {
    const known = new Map<string, number>();
    const codes = new Int32Array(records.length);
    for (let row = 0; row < records.length; row++) {
      const typed = this.typed(records[row]!, column);
      let code = known.get(typed);
      if (code === undefined) known.set(typed, (code = known.size));
      codes[row] = code;
      if ((row + 1) % CELLS_PER_STEP === 0) yield;
    }
    return new Column([...known.keys()], codes);
  }

  private cellEnd(record: number, column: number): number {
    return this.layout.cellEnds[this.layout.firstCells[record]! + column]!;
  }

  private cellStart(record: number, column: number): number {
    if (column === 0) return this.layout.starts[record]!;
    let start = this.cellEnd(record, column - 1) + this.syntax.delimiter.length;
    if (this.syntax.joinsSpaces) while (isSpace(this.text.charCodeAt(start))) start++;
    return start;
  }

  private isBlank(record: number, column: number): boolean {
    const start = this.cellStart(record, column);
    if (start === this.cellEnd(record, column)) return true;
    const code = this.text.charCodeAt(start);
    if (code > SPACE && !isPadding(code, this.syntax) && (code !== QUOTE || this.text.charCodeAt(start + 1) > QUOTE))
      return false;
    const blank = this.syntax.ignoresQuotes ? /^[ \t]*$/ : /^(?:"")?[ \t]*$/;
    return blank.test(this.typed(record, column));
  }
}

/** Whether all are bare, or all are their value between two quotes. A blank may be bare among the quoted. */
function isSpelledOneWay(typed: readonly string[], values: readonly string[]): boolean {
  let bare = 0;
  let blank = 0;
  for (let code = 0; code < typed.length; code++) {
    const { length } = values[code]!;
    if (length === 0) blank++;
    else if (typed[code]!.length === length) bare++;
    else if (typed[code]!.length !== length + 2 || !typed[code]!.endsWith('"')) return false;
  }
  return blank <= 1 && (bare === 0 || bare + blank === typed.length);
}
