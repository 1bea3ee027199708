import type { Place } from "../diagnostics/problem";
import { at, lastAtMost, sliceOf, type Span, touches } from "../text/span";
import type { Steps } from "../text/steps";
import { Column } from "./column";
import type { Decoded } from "./decode";
import type { Grid } from "./grid";
import type { TableNote } from "./note";

/** Which records and cells of a grid make the table. */
export interface Shape {
  /** The names of the first columns, if the first record is no header. */
  names?: readonly string[];
  width: number;
  /** The record of each row. */
  records: Int32Array;
  /** A cell such as `"Big" Joe` is taken as typed, quotes and all. */
  keepsOddQuotes: boolean;
}

export const HEADER_ROW = -1;

/** So many rows are read at once, whatever the size of the table. */
const FEW_ROWS = 1000;

export class Table {
  /** Blank for a column without name. */
  readonly headers: string[];
  /** If not, the places of `HEADER_ROW` are empty, at the start of the first row. */
  readonly hasHeaderRow: boolean;
  private readonly columns = new Map<number, Column>();
  private readonly patches = new Map<number, () => Column>();

  constructor(
    readonly decoded: Decoded,
    readonly grid: Grid,
    readonly shape: Shape,
    readonly notes: readonly TableNote[] = [],
  ) {
    this.hasHeaderRow = shape.names === undefined;
    const names = shape.names ?? (grid.recordCount > 0 ? grid.record(0, shape.keepsOddQuotes) : []);
    this.headers = Array.from({ length: shape.width }, (_, column) => names[column] ?? "");
  }

  get file(): string {
    return this.decoded.file;
  }

  get rowCount(): number {
    return this.shape.records.length;
  }

  /** For many cells of a column, `column` is far quicker. */
  cell(row: number, column: number): string {
    if (row === HEADER_ROW) return this.headers[column] ?? "";
    const { grid, shape } = this;
    return (
      this.columns.get(column)?.cell(row) ??
      grid.values([grid.typed(shape.records[row]!, column)], shape.keepsOddQuotes)[0]!
    );
  }

  /** Whether the quotes of a cell show that the white space at its ends is meant. */
  quotesSpaces(row: number, column: number): boolean {
    const { grid } = this;
    const isQuoted = (record: number): boolean => !grid.syntax.ignoresQuotes && grid.typed(record, column)[0] === '"';
    const value = this.cell(row, column);
    if (value === value.trim() || !isQuoted(this.recordOf(row))) return false;
    // Quotes show nothing where the text needs them anyway, or where every cell has them.
    return value.trim() === "" || (grid.spell(value.trim()) === value.trim() && !(this.hasHeaderRow && isQuoted(0)));
  }

  /** The distinct cells in the first rows of a column, without reading the others. */
  firstValues(column: number, rowCount: number): readonly string[] {
    return this.grid.column(this.shape.records.subarray(0, rowCount), column, this.shape.keepsOddQuotes).values;
  }

  column(index: number): Column {
    let column = this.columns.get(index);
    if (!column) {
      column = this.patches.get(index)?.() ?? this.grid.column(this.shape.records, index, this.shape.keepsOddQuotes);
      this.patches.delete(index);
      this.columns.set(index, column);
    }
    return column;
  }

  /** Does in steps what `column` would do at once. */
  *load(index: number): Steps<void> {
    if (this.columns.has(index) || this.patches.has(index)) return;
    const column = yield* this.grid.readColumn(this.shape.records, index, this.shape.keepsOddQuotes);
    // Other work may have read it meanwhile, and built on that.
    if (!this.columns.has(index)) this.columns.set(index, column);
  }

  /**
   * Takes over the columns that an edit left alone, with all that was computed from them, and of the others the cells
   * in rows that it left alone. Both tables have one syntax.
   */
  inherit(previous: Table): void {
    if (previous.columns.size === 0) return;
    const origins = this.originsIn(previous);
    const edited: number[] = [];
    origins.forEach((origin, row) => origin < 0 && edited.push(row));
    if (2 * edited.length > Math.max(this.rowCount, FEW_ROWS)) return;
    const records = edited.map((row) => this.shape.records[row]!);
    for (const [index, old] of previous.columns) {
      const fresh = this.grid.column(records, index, this.shape.keepsOddQuotes);
      const isSame = previous.rowCount === this.rowCount && edited.every((row, at) => fresh.cell(at) === old.cell(row));
      if (isSame) this.columns.set(index, old);
      else this.patches.set(index, patch(old, origins, fresh));
    }
  }

  rowPlace(row: number): Place {
    const span = this.grid.recordSpan(this.recordOf(row));
    return this.place(this.exists(row) ? span : at(span.start));
  }

  /** With its quotes, without padding. The cell that a short row lacks is at the row's end. */
  cellPlace(row: number, column: number): Place {
    const record = this.recordOf(row);
    return this.exists(row) && record < this.grid.recordCount
      ? this.place(this.grid.typedSpan(record, column))
      : this.rowPlace(row);
  }

  /** Counted from 1, for messages. */
  lineOf(row: number): number {
    return this.decoded.lines.positionAt(this.rowPlace(row).span.start).line + 1;
  }

  cellAt(offset: number): { row: number; column: number } | undefined {
    const row = lastAtMost(this.rowCount, (index) => this.rowPlace(index).span.start, offset);
    if (!this.exists(row)) return undefined;
    const spans = this.grid.cellSpans(this.recordOf(row));
    // Under `widths`, one cell starts where another ends.
    const inside = spans.findIndex(({ start, end }) => start <= offset && offset < end);
    const column = inside >= 0 ? inside : spans.findIndex((span) => touches(span, offset));
    return column < 0 || column >= this.headers.length ? undefined : { row, column };
  }

  private exists(row: number): boolean {
    return row !== HEADER_ROW || this.hasHeaderRow;
  }

  private recordOf(row: number): number {
    return row === HEADER_ROW ? 0 : this.shape.records[row]!;
  }

  /** For each row, the row of `previous` that is typed alike, or -1: in its place, or counted from the end. */
  private originsIn(previous: Table): Int32Array {
    const origins = new Int32Array(this.rowCount);
    const added = this.rowCount - previous.rowCount;
    const isAlike = (row: number, origin: number): boolean =>
      origin >= 0 && origin < previous.rowCount && this.typedRow(row) === previous.typedRow(origin);
    for (let row = 0; row < origins.length; row++)
      origins[row] = isAlike(row, row) ? row : added !== 0 && isAlike(row, row - added) ? row - added : -1;
    return origins;
  }

  private typedRow(row: number): string {
    return sliceOf(this.grid.text, this.grid.recordSpan(this.shape.records[row]!));
  }

  private place(span: Span): Place {
    return { file: this.file, lines: this.decoded.lines, span };
  }
}

/** `fresh` holds, in order, the cells of the rows without origin. */
function patch(old: Column, origins: Int32Array, fresh: Column): () => Column {
  // A slice would keep its version of the whole text alive, through all later edits.
  const values = structuredClone(fresh.values);
  const { codes } = fresh;
  return () => {
    let next = 0;
    return Column.of(origins.length, (row) => (origins[row]! < 0 ? values[codes[next++]!]! : old.cell(origins[row]!)));
  };
}
