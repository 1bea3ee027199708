import { parse } from "csv-parse/sync";
import { applyEdits, lastAtMost, type Span } from "../text/span";
import type { Steps } from "../text/steps";
import { cellSpans, type Layout, type Syntax } from "./layout";

/** Small enough that csv-parse's arrays die young, and that a pause is never far. */
const CHUNK_LENGTH = 64 * 1024;

/** All records of a text, before any is taken for the header. */
export class Grid {
  private constructor(
    readonly text: string,
    readonly syntax: Syntax,
    readonly layout: Layout,
    /** Record after record, in one array: an array for each would double the memory. */
    private readonly cells: string[],
    private readonly firstCells: Uint32Array,
  ) {}

  /** Records at the start and the end that `previous` has too are not parsed again. */
  static *read(text: string, syntax: Syntax, layout: Layout, previous?: Grid): Steps<Grid> {
    const count = layout.starts.length;
    const { head, tail } = previous?.sharedWith(text, layout) ?? { head: 0, tail: 0 };
    const firstCells = new Uint32Array(count + 1);
    let cells: string[] = [];
    if (previous) {
      firstCells.set(previous.firstCells.subarray(0, head + 1));
      cells = previous.cells.slice(0, firstCells[head]);
    }
    for (let from = head; from < count - tail;) {
      const fitting = lastAtMost(count - tail, (index) => layout.starts[index]!, layout.starts[from]! + CHUNK_LENGTH);
      for (const record of parseRecords(text, syntax, layout, from, fitting + 1)) {
        for (const cell of record) cells.push(cell);
        firstCells[++from] = cells.length;
      }
      yield;
    }
    if (previous && tail > 0) {
      const firstKept = previous.recordCount - tail;
      const shift = cells.length - previous.firstCells[firstKept]!;
      for (let index = 1; index <= tail; index++)
        firstCells[count - tail + index] = previous.firstCells[firstKept + index]! + shift;
      cells = cells.concat(previous.cells.slice(previous.firstCells[firstKept]));
    }
    return new Grid(text, syntax, layout, cells, firstCells);
  }

  get recordCount(): number {
    return this.layout.starts.length;
  }

  width(record: number): number {
    return this.firstCells[record + 1]! - this.firstCells[record]!;
  }

  /** Blank beyond the end of a record. */
  cell(record: number, column: number): string {
    const index = this.firstCells[record]! + column;
    return index < this.firstCells[record + 1]! ? this.cells[index]! : "";
  }

  record(record: number): string[] {
    return this.cells.slice(this.firstCells[record], this.firstCells[record + 1]);
  }

  recordSpan(record: number): Span {
    return { start: this.layout.starts[record] ?? 0, end: this.layout.ends[record] ?? 0 };
  }

  cellSpans(record: number): Span[] {
    return cellSpans(this.text, this.syntax, this.recordSpan(record).start);
  }

  private sharedWith(text: string, { starts, ends }: Layout): { head: number; tail: number } {
    const isSame = (ours: number, theirs: number): boolean =>
      this.text.slice(this.layout.starts[ours], this.layout.ends[ours]) === text.slice(starts[theirs], ends[theirs]);
    const most = Math.min(this.recordCount, starts.length);
    let head = 0;
    while (head < most && isSame(head, head)) head++;
    let tail = 0;
    while (head + tail < most && isSame(this.recordCount - 1 - tail, starts.length - 1 - tail)) tail++;
    return { head, tail };
  }
}

function parseRecords(text: string, syntax: Syntax, layout: Layout, from: number, to: number): string[][] {
  const start = layout.starts[from]!;
  const oddBefore = (record: number): number =>
    lastAtMost(layout.oddCells.length, (index) => layout.oddCells[index]!.record, record - 1) + 1;
  const repairs = layout.oddCells.slice(oddBefore(from), oddBefore(to)).map((odd) => ({
    span: { start: odd.start - start, end: odd.end - start },
    text: `"${odd.value.replaceAll('"', '""')}"`,
  }));
  const chunk = applyEdits(text.slice(start, layout.ends[to - 1]), repairs);
  const records = parse(chunk, {
    delimiter: syntax.delimiter,
    // Each further line end that csv-parse must look for slows it down.
    record_delimiter: chunk.includes("\r") ? ["\r\n", "\n", "\r"] : "\n",
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
  });
  if (records.length !== to - from)
    throw new Error(`Found ${to - from} records from offset ${start}, but read ${records.length}`);
  return records;
}
