import type { CellStyle } from "../cells/renderer";
import type { Place } from "../diagnostics/problem";
import type { Source } from "../syntax/tree";
import { Column } from "../table/column";
import { HEADER_ROW, type Table } from "../table/table";
import { Derived, identityOf } from "../text/memo";
import { lastAtMost } from "../text/span";
import type { Steps } from "../text/steps";

export interface Row {
  table: Table;
  row: number;
}

export interface Cell extends Row {
  column: number;
}

const UNITS = new Derived<object>(8);
const COLUMNS = new Derived<Column>(32);

/** The tables of one source as one: the rows of each in turn, with columns matched by header. */
export class Sheet {
  readonly headers: string[] = [];
  readonly rowCount: number;
  readonly style: CellStyle;
  /** Stands for its rows, across edits of the template. What is computed from them is kept under it. */
  readonly units: object;
  /** For each header, its column in each table that has it. */
  private readonly columns: (number | undefined)[][] = [];
  private readonly firstRows = [0];

  constructor(
    readonly source: Source,
    /** At least one. */
    readonly tables: readonly Table[],
    splitsDigits: boolean,
  ) {
    tables.forEach((table, place) => {
      this.match(table, place);
      this.firstRows.push(this.firstRows[place]! + table.rowCount);
    });
    this.rowCount = this.firstRows.at(-1)!;
    const { decimal, thousands } = source.options;
    const impliesDecimalComma = tables.every(({ grid }) => grid.syntax.delimiter === ";");
    this.style = { decimal, thousands, impliesDecimalComma, splitsDigits };
    this.units = UNITS.get(tables[0]!, tables.map(identityOf), () => ({}));
  }

  rowAt(row: number): Row {
    const place = this.placeOf(row);
    return { table: this.tables[place]!, row: row - this.firstRows[place]! };
  }

  /** The other way round, or -1. */
  indexOf({ table, row }: Row): number {
    return this.tables.includes(table) ? this.firstRows[this.tables.indexOf(table)]! + row : -1;
  }

  cellAt(row: number, index: number): Cell | undefined {
    const place = this.placeOf(row);
    const column = this.columns[index]?.[place];
    return column === undefined ? undefined : { table: this.tables[place]!, row: row - this.firstRows[place]!, column };
  }

  text(row: number, index: number): string {
    const cell = this.cellAt(row, index);
    return cell ? cell.table.column(cell.column).cell(cell.row) : "";
  }

  column(index: number): Column {
    if (this.tables.length === 1) return this.tables[0]!.column(index);
    return COLUMNS.get(this.units, index, () => Column.of(this.rowCount, (row) => this.text(row, index)));
  }

  *load(index: number): Steps<void> {
    for (const [place, column] of this.columns[index]!.entries())
      if (column !== undefined) yield* this.tables[place]!.load(column);
  }

  /** In the tables that have a line of headers. */
  headerCells(index: number): Cell[] {
    return this.tables.flatMap((table, place) => {
      const column = this.columns[index]![place];
      return column === undefined || !table.hasHeaderRow ? [] : [{ table, row: HEADER_ROW, column }];
    });
  }

  tablesWithout(index: number): Table[] {
    return this.tables.filter((_, place) => this.columns[index]![place] === undefined);
  }

  /** Which of its tables has the row. */
  placeOf(row: number): number {
    return this.tables.length === 1 ? 0 : lastAtMost(this.tables.length, (place) => this.firstRows[place]!, row);
  }

  /** A header fits its equal, or else one that differs only in case and spacing. Columns without name go by position. */
  private match({ headers }: Table, place: number): void {
    const plain = (header: string): string => header.toLowerCase().replace(/[\s_-]/g, "");
    const known = this.headers.length;
    const left = new Set(headers.keys());
    for (const isSame of [(a: string, b: string) => a === b, (a: string, b: string) => plain(a) === plain(b)]) {
      for (let index = 0; index < known; index++) {
        if (this.columns[index]![place] !== undefined) continue;
        const header = this.headers[index]!;
        const fits = (column: number): boolean =>
          isSame(header, headers[column]!) && (header !== "" || column === index);
        const column = [...left].find(fits);
        this.columns[index]![place] = column;
        left.delete(column ?? -1);
      }
    }
    for (const column of left) {
      this.headers.push(headers[column]!);
      this.columns.push(this.tables.map((_, other) => (other === place ? column : undefined)));
    }
  }
}

export function placeOfCell({ table, row, column }: Cell): Place {
  return table.cellPlace(row, column);
}

export function distinctCells(cells: Cell[]): Cell[] {
  if (cells.length < 2) return cells;
  const seen = new Set<string>();
  return cells.filter(({ table, row, column }) => seen.size < seen.add(`${identityOf(table)} ${row} ${column}`).size);
}
