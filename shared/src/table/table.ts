import type { Place } from "../diagnostics/problem";
import { Memo } from "../text/memo";
import { at, lastAtMost, type Span, touches } from "../text/span";
import { Column } from "./column";
import type { Decoded } from "./decode";
import type { Grid } from "./grid";
import type { TableNote } from "./note";

/** Which records and cells of a grid make the table. */
export interface Shape {
  headerRecord: number;
  width: number;
  /** The record of each row. */
  records: Int32Array;
  trims: boolean;
  /** Cells to take as typed, quotes and all, by `record * width + column`. */
  literalCells?: Map<number, string>;
}

export const HEADER_ROW = -1;

export class Table {
  readonly headers: string[];
  /** Columns made from several of the table's own. */
  readonly derived = new Memo(32);
  private readonly columns = new Map<number, Column>();

  constructor(
    readonly decoded: Decoded,
    readonly grid: Grid,
    readonly shape: Shape,
    readonly notes: readonly TableNote[] = [],
  ) {
    this.headers = Array.from({ length: shape.width }, (_, column) => this.cell(HEADER_ROW, column));
  }

  get file(): string {
    return this.decoded.file;
  }

  get rowCount(): number {
    return this.shape.records.length;
  }

  cell(row: number, column: number): string {
    const { literalCells, trims, width } = this.shape;
    const record = this.recordOf(row);
    const cell = literalCells?.get(record * width + column) ?? this.grid.cell(record, column);
    return trims ? trimPadding(cell) : cell;
  }

  column(index: number): Column {
    let column = this.columns.get(index);
    if (!column) this.columns.set(index, (column = Column.of(this.rowCount, (row) => this.cell(row, index))));
    return column;
  }

  /** Takes over the columns that an edit left alone, with all that was computed from them. */
  inherit(previous: Table): void {
    if (previous.rowCount !== this.rowCount) return;
    for (const [index, column] of previous.columns) {
      if (column.codes.every((code, row) => column.values[code] === this.cell(row, index)))
        this.columns.set(index, column);
    }
  }

  rowPlace(row: number): Place {
    return this.place(this.grid.recordSpan(this.recordOf(row)));
  }

  /** With its quotes, without padding. The cell that a short row lacks is at the row's end. */
  cellPlace(row: number, column: number): Place {
    const span = this.grid.cellSpans(this.recordOf(row))[column] ?? at(this.rowPlace(row).span.end);
    if (!this.shape.trims) return this.place(span);
    const raw = this.grid.text.slice(span.start, span.end);
    const start = span.start + raw.indexOf(trimPadding(raw));
    return this.place({ start, end: start + trimPadding(raw).length });
  }

  /** Counted from 1, for messages. */
  lineOf(row: number): number {
    return this.decoded.lines.positionAt(this.rowPlace(row).span.start).line + 1;
  }

  cellAt(offset: number): { row: number; column: number } | undefined {
    const row = lastAtMost(this.rowCount, (index) => this.rowPlace(index).span.start, offset);
    const column = this.grid.cellSpans(this.recordOf(row)).findIndex((span) => touches(span, offset));
    return column < 0 || column >= this.headers.length ? undefined : { row, column };
  }

  private recordOf(row: number): number {
    return row === HEADER_ROW ? this.shape.headerRecord : this.shape.records[row]!;
  }

  private place(span: Span): Place {
    return { file: this.file, lines: this.decoded.lines, span };
  }
}

export function trimPadding(cell: string): string {
  let start = 0;
  let end = cell.length;
  while (cell[start] === " " || cell[start] === "\t") start++;
  while (end > start && (cell[end - 1] === " " || cell[end - 1] === "\t")) end--;
  return cell.slice(start, end);
}
