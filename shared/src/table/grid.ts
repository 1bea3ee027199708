import { parse } from "csv-parse/sync";
import { applyEdits, lastAtMost, type Span } from "../text/span";
import type { Steps } from "../text/steps";
import { cellSpans, type Layout, type Syntax } from "./layout";

/** Small enough that csv-parse's arrays die young, and that a pause is never far. */
const CHUNK_LENGTH = 32 * 1024;

/** All records of a text, before any is taken for the header. */
export class Grid {
  private constructor(
    readonly text: string,
    readonly syntax: Syntax,
    readonly layout: Layout,
    /** All cells in one string, and where each starts: a million strings of their own would keep the collector busy. */
    private readonly values: string,
    private readonly offsets: Uint32Array,
  ) {}

  /** Records at the start and the end that `previous` has too are not parsed again. */
  static *read(text: string, syntax: Syntax, layout: Layout, previous?: Grid): Steps<Grid> {
    const { starts, firstCells } = layout;
    const { head, tail } = previous?.sharedWith(text, layout) ?? { head: 0, tail: 0 };
    const parsedEnd = starts.length - tail;
    const offsets = new Uint32Array(firstCells.at(-1)! + 1);
    const parts = previous ? [previous.copy(0, head, offsets, 0)] : [];
    for (let from = head; from < parsedEnd;) {
      const to = lastAtMost(parsedEnd, (index) => starts[index]!, starts[from]! + CHUNK_LENGTH) + 1;
      parts.push(pack(parseRecords(text, syntax, layout, from, to), offsets, firstCells[from]!));
      from = to;
      yield;
    }
    if (previous)
      parts.push(previous.copy(previous.recordCount - tail, previous.recordCount, offsets, firstCells[parsedEnd]!));
    return new Grid(text, syntax, layout, parts.join(""), offsets);
  }

  get recordCount(): number {
    return this.layout.starts.length;
  }

  get hasLineBreakInCell(): boolean {
    return this.values.includes("\n") || this.values.includes("\r");
  }

  width(record: number): number {
    return this.layout.firstCells[record + 1]! - this.layout.firstCells[record]!;
  }

  /** Blank beyond the end of a record. */
  cell(record: number, column: number): string {
    const index = this.layout.firstCells[record]! + column;
    return column < this.width(record) ? this.values.slice(this.offsets[index], this.offsets[index + 1]) : "";
  }

  record(record: number): string[] {
    return Array.from({ length: this.width(record) }, (_, column) => this.cell(record, column));
  }

  recordSpan(record: number): Span {
    return { start: this.layout.starts[record] ?? 0, end: this.layout.ends[record] ?? 0 };
  }

  cellSpans(record: number): Span[] {
    return cellSpans(this.text, this.syntax, this.recordSpan(record).start);
  }

  /** As `pack`, for records of this grid. */
  private copy(fromRecord: number, toRecord: number, offsets: Uint32Array, firstCell: number): string {
    const kept = this.offsets.subarray(this.layout.firstCells[fromRecord], this.layout.firstCells[toRecord]! + 1);
    const shift = offsets[firstCell]! - kept[0]!;
    for (let index = 1; index < kept.length; index++) offsets[firstCell + index] = kept[index]! + shift;
    return this.values.slice(kept[0], kept.at(-1));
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

/** Joins the cells of `records`, and continues `offsets` with them from `firstCell` on. */
function pack(records: readonly string[][], offsets: Uint32Array, firstCell: number): string {
  const cells = ([] as string[]).concat(...records);
  for (let index = 0; index < cells.length; index++)
    offsets[firstCell + index + 1] = offsets[firstCell + index]! + cells[index]!.length;
  return cells.join("");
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
  const { firstCells } = layout;
  const isAsScanned = (record: string[], index: number): boolean =>
    record.length === firstCells[from + index + 1]! - firstCells[from + index]!;
  if (records.length !== to - from || !records.every(isAsScanned)) {
    throw new Error(`csv-parse and the layout disagree on the records from offset ${start}`);
  }
  return records;
}
