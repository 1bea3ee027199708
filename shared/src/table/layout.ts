// Finds where records and cells stand. csv-parse reads quoted values, but its own positions are slow and inexact.
import type { Span } from "../text/span";
import type { Steps } from "../text/steps";

export interface Syntax {
  /** One character, or none if there are `widths`. */
  delimiter: string;
  /** In characters. Every record has one cell more, and those that its line does not reach are empty. */
  widths?: readonly number[];
  /** Spaces around a cell, outside its quotes, are no part of it. */
  isPadded: boolean;
  /** Neither is other white space, such as a no-break space. */
  trimsAllSpace?: boolean;
  /** A run of spaces and tabs is one separator, and none at either end of a line. The delimiter is a space. */
  joinsSpaces?: boolean;
  /** A quote is ordinary text. */
  ignoresQuotes?: boolean;
  /** One character, which takes the meaning from the one after it. */
  escape?: string;
  /** What each line break in a cell is read as. */
  lineBreak?: string;
  comment?: string;
  /** With a space in front, it counts only after white space. */
  inlineComment?: string;
  /** The column that takes the rest of its line. */
  rest?: { column: number; skipsHeader: boolean };
}

/** A quoted cell that is more or less than a pair of quotes with text between them. */
export interface OddCell extends Span {
  kind: "unclosed" | "text-after-quote";
  record: number;
}

/** Empty lines and comments are no records. */
export interface Layout {
  from: number;
  starts: number[];
  /** For each record, how many cells come before it; last, how many there are. */
  firstCells: number[];
  /** Where each cell ends. The next of its record starts behind the separator there. It has room to spare. */
  cellEnds: Uint32Array;
  oddCells: OddCell[];
  /** The records with a line break in a cell. */
  multiline: number[];
}

export const QUOTE = 34;
export const SPACE = 32;
const TAB = 9;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const LINE_END = /[\r\n]/g;

const RECORDS_PER_STEP = 4096;

export function* scanLayout(text: string, syntax: Syntax, from: number, maxRecords = Infinity): Steps<Layout> {
  const scanner = new Scanner(text, syntax, from);
  const { layout } = scanner;
  while (scanner.scan(Math.min(layout.starts.length + RECORDS_PER_STEP, maxRecords))) {
    if (layout.starts.length === maxRecords) break;
    yield;
  }
  return layout;
}

export function isSpace(code: number): boolean {
  return code === SPACE || code === TAB;
}

/** Whether a character is trimmed from the cells of a padded table. */
export function isPadding(code: number, { trimsAllSpace }: Syntax): boolean {
  return isSpace(code) || (code > 0x7f && trimsAllSpace === true && /\s/.test(String.fromCharCode(code)));
}

/** The quote that closes the one at `opening`, or -1. */
export function closingQuote(text: string, opening: number, escape?: string): number {
  for (let quote = text.indexOf('"', opening + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    if (escape !== undefined && isEscaped(text, quote, escape)) continue;
    if (text[quote + 1] !== '"') return quote;
    quote++;
  }
  return -1;
}

function isEscaped(text: string, index: number, escape: string): boolean {
  let start = index;
  while (text[start - 1] === escape) start--;
  return (index - start) % 2 === 1;
}

class Scanner {
  readonly layout: Layout;
  private readonly delimiter: number;
  private readonly joinsSpaces: boolean;
  private readonly isPadded: boolean;
  private readonly isPlain: boolean;
  private readonly quote: number;
  private readonly escape: number;
  private readonly comments: string[];
  private readonly inlineComment: string;
  /** No character above this one can end a cell, so most need one comparison. */
  private readonly highestMark: number;
  private offset: number;
  private cellCount = 0;
  private knownLineEnd = -1;

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
    from: number,
  ) {
    this.layout = { from, starts: [], firstCells: [0], cellEnds: new Uint32Array(256), oddCells: [], multiline: [] };
    this.offset = from;
    this.delimiter = syntax.widths ? -1 : syntax.delimiter.charCodeAt(0);
    this.joinsSpaces = syntax.joinsSpaces ?? false;
    this.isPadded = syntax.isPadded;
    this.isPlain = !(syntax.isPadded || syntax.joinsSpaces || syntax.escape || syntax.inlineComment || syntax.rest);
    this.quote = syntax.ignoresQuotes ? -1 : QUOTE;
    this.escape = syntax.escape?.charCodeAt(0) ?? -1;
    this.inlineComment = syntax.inlineComment?.trimStart() ?? "";
    this.comments = [syntax.comment ?? "", this.inlineComment].filter((mark) => mark !== "");
    this.highestMark = Math.max(this.delimiter, CARRIAGE_RETURN, this.escape, this.inlineComment.charCodeAt(0) || 0);
  }

  /** Goes on until the layout has `recordCount` records, and tells whether any text is left. */
  scan(recordCount: number): boolean {
    const { text, layout } = this;
    let { offset } = this;
    while (offset < text.length && layout.starts.length < recordCount) {
      const start = this.joinsSpaces ? this.afterSpaces(offset) : offset;
      const isRecord = !this.endsLine(start) && !(this.comments.length > 0 && this.startsComment(start));
      const end = isRecord ? this.scanRecord(start) : start;
      offset = this.lineEnd(end) + 1;
    }
    this.offset = offset;
    return offset < text.length;
  }

  /** Adds the record at `from` to the layout, and returns its end. */
  private scanRecord(from: number): number {
    const { starts, firstCells } = this.layout;
    const { rest, widths } = this.syntax;
    const restColumn = rest && !(rest.skipsHeader && starts.length === 0) ? rest.column : -1;
    starts.push(from);
    const end = widths
      ? this.cutAtWidths(from, widths, restColumn)
      : this.isPlain
        ? this.cutPlainly(from)
        : this.cutAtSeparators(from, restColumn);
    firstCells.push(this.cellCount);
    return end;
  }

  /** Most tables need no more than this, which saves about 5% of a large `expand`. */
  private cutPlainly(from: number): number {
    const { text, delimiter, quote } = this;
    const lineEnd = this.lineEnd(from);
    for (let end = from; ; end++) {
      if (end < lineEnd && text.charCodeAt(end) === quote) {
        const closing = text.indexOf('"', end + 1);
        const isSimple = closing + 1 === lineEnd || (closing < lineEnd && text.charCodeAt(closing + 1) === delimiter);
        if (closing < 0 || !isSimple) return this.cutAtSeparators(end, -1);
        end = closing + 1;
      }
      while (end < lineEnd && text.charCodeAt(end) !== delimiter) end++;
      this.addCell(end);
      if (end === lineEnd) return end;
    }
  }

  private cutAtSeparators(from: number, restColumn: number): number {
    const { text, delimiter, joinsSpaces } = this;
    for (let start = from, column = 0; ; column++) {
      const end = column === restColumn ? this.restEnd(start) : this.cellEnd(start);
      this.addCell(end);
      start = joinsSpaces ? this.afterSpaces(end) : end + 1;
      const isLast = joinsSpaces
        ? this.endsRecord(start)
        : column === restColumn ||
          end === text.length ||
          text.charCodeAt(end) !== delimiter ||
          this.startsInlineComment(end);
      if (isLast) return end;
    }
  }

  private cutAtWidths(from: number, widths: readonly number[], restColumn: number): number {
    const lineEnd = this.plainEnd(from, false);
    let end = from;
    widths.forEach((width, column) => {
      if (column === restColumn) end = lineEnd;
      for (let left = width; left > 0 && end < lineEnd; left--) end += this.text.codePointAt(end)! > 0xffff ? 2 : 1;
      this.addCell(end);
    });
    this.addCell(lineEnd);
    return lineEnd;
  }

  private addCell(end: number): void {
    const { layout } = this;
    if (this.cellCount === layout.cellEnds.length) {
      const full = layout.cellEnds;
      layout.cellEnds = new Uint32Array(2 * full.length);
      layout.cellEnds.set(full);
    }
    layout.cellEnds[this.cellCount++] = end;
  }

  private cellEnd(start: number): number {
    const opening = this.isPadded ? this.afterPadding(start) : start;
    if (opening === this.text.length || this.text.charCodeAt(opening) !== this.quote) return this.plainEnd(start, true);
    const closing = closingQuote(this.text, opening, this.syntax.escape);
    this.noteLineBreak(opening, closing < 0 ? this.text.length : closing);
    const end = closing < 0 ? this.text.length : this.plainEnd(closing + 1, true);
    if (closing < 0 || (end > closing + 1 && this.afterPadding(closing + 1) < end)) {
      const kind = closing < 0 ? "unclosed" : "text-after-quote";
      this.layout.oddCells.push({ kind, record: this.layout.starts.length - 1, start, end });
    }
    return end;
  }

  /** Quotes count here only if they enclose all of it. */
  private restEnd(start: number): number {
    const opening = this.isPadded ? this.afterPadding(start) : start;
    const closing =
      this.text.charCodeAt(opening) === this.quote ? closingQuote(this.text, opening, this.syntax.escape) : -1;
    const isQuoted = closing >= 0 && this.endsRecord(this.afterPadding(closing + 1));
    if (isQuoted) this.noteLineBreak(opening, closing);
    const end = this.plainEnd(isQuoted ? closing + 1 : start, false);
    return this.joinsSpaces ? this.beforeSpaces(end, start) : end;
  }

  private plainEnd(from: number, endsAtSeparator: boolean): number {
    const { text, highestMark } = this;
    let index = from;
    for (; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > highestMark) continue;
      if (code === this.escape) {
        index = this.escapedEnd(index) - 1;
        continue;
      }
      if (this.startsInlineComment(index)) return this.beforeSpaces(index, from);
      if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
      if (endsAtSeparator && (code === this.delimiter || (code === TAB && this.joinsSpaces))) break;
    }
    return index;
  }

  private escapedEnd(escape: number): number {
    const end = Math.min(escape + (this.text.startsWith("\r\n", escape + 1) ? 3 : 2), this.text.length);
    this.noteLineBreak(escape, end);
    return end;
  }

  private noteLineBreak(from: number, to: number): void {
    const { multiline, starts } = this.layout;
    if (this.lineEnd(from) < to && multiline.at(-1) !== starts.length - 1) multiline.push(starts.length - 1);
  }

  /** `from` never goes back, so one search serves all cells of a line. */
  private lineEnd(from: number): number {
    if (from > this.knownLineEnd) {
      LINE_END.lastIndex = from;
      this.knownLineEnd = LINE_END.test(this.text) ? LINE_END.lastIndex - 1 : Math.max(from, this.text.length);
    }
    return this.knownLineEnd;
  }

  private endsLine(index: number): boolean {
    if (index >= this.text.length) return true;
    const code = this.text.charCodeAt(index);
    return code === LINE_FEED || code === CARRIAGE_RETURN;
  }

  private endsRecord(index: number): boolean {
    return this.endsLine(index) || this.startsInlineComment(index);
  }

  private startsComment(lineStart: number): boolean {
    const start = this.afterSpaces(lineStart);
    return this.comments.some((mark) => this.text.startsWith(mark, start));
  }

  private startsInlineComment(index: number): boolean {
    if (this.inlineComment === "" || !this.text.startsWith(this.inlineComment, index)) return false;
    return this.syntax.inlineComment === this.inlineComment || isSpace(this.text.charCodeAt(index - 1));
  }

  /** A space or tab that is the separator stops it, unless runs of them are. */
  private afterSpaces(from: number): number {
    let index = from;
    for (; index < this.text.length; index++) {
      const code = this.text.charCodeAt(index);
      if (!isSpace(code) || (code === this.delimiter && !this.joinsSpaces)) break;
    }
    return index;
  }

  private afterPadding(from: number): number {
    let index = this.afterSpaces(from);
    while (this.text.charCodeAt(index) > SPACE && isPadding(this.text.charCodeAt(index), this.syntax))
      index = this.afterSpaces(index + 1);
    return index;
  }

  private beforeSpaces(end: number, limit: number): number {
    let index = end;
    while (index > limit && isSpace(this.text.charCodeAt(index - 1))) index--;
    return index;
  }
}
