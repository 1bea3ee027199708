// Finds where records and cells stand. csv-parse reads their values, but its own positions are slow and inexact.
import type { Span } from "../text/span";
import type { Steps } from "../text/steps";

export interface Syntax {
  delimiter: string;
  /** Spaces may stand around a quoted cell. */
  isPadded: boolean;
}

/** A quoted cell that csv-parse would not read as Rust's `csv` does. */
export interface OddCell extends Span {
  kind: "unclosed" | "text-after-quote" | "spaces-around-quote";
  record: number;
  column: number;
  /** As Rust reads it. */
  value: string;
}

/** Empty lines are no records. */
export interface Layout {
  from: number;
  starts: number[];
  ends: number[];
  /** For each record, how many cells come before it; last, how many there are. */
  firstCells: number[];
  oddCells: OddCell[];
}

const QUOTE = 34;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

const RECORDS_PER_STEP = 4096;

export function* scanLayout(text: string, syntax: Syntax, from: number, maxRecords = Infinity): Steps<Layout> {
  const layout: Layout = { from, starts: [], ends: [], firstCells: [0], oddCells: [] };
  const scanner = new CellScanner(text, syntax);
  for (let start = from; start < text.length && layout.starts.length < maxRecords; start++) {
    if (isLineEnd(text.charCodeAt(start))) continue;
    start = scanRecord(text, scanner, start, layout);
    if (layout.starts.length % RECORDS_PER_STEP === 0) yield;
  }
  return layout;
}

/** Adds the record at `from` to the layout, and returns its end. */
function scanRecord(text: string, scanner: CellScanner, from: number, layout: Layout): number {
  const record = layout.starts.push(from) - 1;
  for (let column = 0, start = from; ; column++) {
    const end = scanner.cellEnd(start);
    if (scanner.oddity)
      layout.oddCells.push({ kind: scanner.oddity, record, column, start, end, value: scanner.value(end) });
    if (end === text.length || text.charCodeAt(end) !== scanner.delimiter) {
      layout.firstCells.push(layout.firstCells[record]! + column + 1);
      layout.ends.push(end);
      return end;
    }
    start = end + 1;
  }
}

/** The cells of the record at `start`, with their quotes. */
export function cellSpans(text: string, syntax: Syntax, start: number): Span[] {
  const scanner = new CellScanner(text, syntax);
  const spans: Span[] = [];
  for (let from = start; ; from = spans.at(-1)!.end + 1) {
    const end = scanner.cellEnd(from);
    spans.push({ start: from, end });
    if (text.charCodeAt(end) !== scanner.delimiter) return spans;
  }
}

function isLineEnd(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}

class CellScanner {
  readonly delimiter: number;
  /** Of the cell that was scanned last. */
  oddity?: OddCell["kind"];
  private opening = 0;
  private closing = 0;

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
  ) {
    this.delimiter = syntax.delimiter.charCodeAt(0);
  }

  cellEnd(start: number): number {
    const { text } = this;
    const opening = this.syntax.isPadded ? this.afterSpaces(start) : start;
    this.oddity = undefined;
    if (opening === text.length || text.charCodeAt(opening) !== QUOTE) return this.plainEnd(opening);

    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text.charCodeAt(closing + 1) === QUOTE) closing = text.indexOf('"', closing + 2);
    this.opening = opening;
    this.closing = closing < 0 ? text.length : closing;
    if (closing < 0) {
      this.oddity = "unclosed";
      return text.length;
    }
    const end = this.plainEnd(closing + 1);
    if (end > closing + 1 && this.afterSpaces(closing + 1) < end) this.oddity = "text-after-quote";
    else if (opening > start || end > closing + 1) this.oddity = "spaces-around-quote";
    return end;
  }

  value(end: number): string {
    return (
      this.text.slice(this.opening + 1, this.closing).replaceAll('""', '"') + this.text.slice(this.closing + 1, end)
    );
  }

  private plainEnd(from: number): number {
    const { text, delimiter } = this;
    let index = from;
    for (; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === delimiter || code === LINE_FEED || code === CARRIAGE_RETURN) break;
    }
    return index;
  }

  private afterSpaces(from: number): number {
    let index = from;
    while ((this.text[index] === " " || this.text[index] === "\t") && this.text[index] !== this.syntax.delimiter)
      index++;
    return index;
  }
}
