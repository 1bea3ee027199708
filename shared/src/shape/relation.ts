import type { Place } from "../diagnostics/problem";
import type { Column } from "../table/column";
import { HEADER_ROW, type Table } from "../table/table";
import { type Memo, once } from "../text/memo";
import type { Span } from "../text/span";
import type { Selection } from "./selection";

export interface Row {
  table: Table;
  row: number;
}

export interface Cell extends Row {
  column: number;
}

/** What a column name in a template stands for. */
export interface Field {
  name: string;
  role: "column" | "key" | "value";
  /** The relation that brought it in. `read` and `cellAt` go by the units of that one. */
  home: Relation;
  /** Where it gets its name: in the header of a table, or in the call. */
  headers: Cell[];
  declaredAt?: Span;
  read(): Column;
  cellAt(unit: number): Cell;
}

/**
 * The rows that blocks repeat over, called units: at first those of the table, then what each step makes of them.
 * It is known by its names at once, and by its rows only when they are asked for.
 */
export class Relation {
  /** The names that the step which made it adds. */
  readonly added: Field[] = [];
  /** Right after a pivot, its columns. Each row has a run of `stride` units. */
  pivot?: { columns: readonly number[]; stride: number };

  private constructor(
    readonly table: Table,
    private readonly parent?: Relation,
    private readonly selection?: () => Selection,
  ) {}

  static of(table: Table): Relation {
    const relation = new Relation(table);
    table.headers.forEach((name, column) =>
      relation.added.push({
        role: "column",
        name: name || `column ${column}`,
        home: relation,
        headers: [{ table, row: HEADER_ROW, column }],
        read: () => table.column(column),
        cellAt: (row) => ({ table, row, column }),
      }),
    );
    return relation;
  }

  /** The relation after a step. `select` gives, for each of its units, the unit of this one that it comes from. */
  next(select: () => Selection): Relation {
    return new Relation(this.table, this, once(select));
  }

  get size(): number {
    return this.selection?.().from.length ?? this.table.rowCount;
  }

  /** Outlives an edit of the template, so a key must say all that its value depends on. */
  get derived(): Memo {
    return this.selection?.().derived ?? this.table.derived;
  }

  get fields(): Field[] {
    return [...(this.parent?.fields ?? []), ...this.added];
  }

  columnOf(field: Field): Column {
    return field.home === this ? field.read() : this.selection!().gather(this.parent!.columnOf(field));
  }

  cellOf(field: Field, unit: number): Cell {
    return field.home === this ? field.cellAt(unit) : this.parent!.cellOf(field, this.selection!().from[unit]!);
  }

  rowOf(unit: number): number {
    return this.parent ? this.parent.rowOf(this.selection!().from[unit]!) : unit;
  }

  placeOf(field: Field, unit: number): Place {
    return placeOfCell(this.cellOf(field, unit));
  }

  rowPlace(unit: number): Place {
    return this.table.rowPlace(this.rowOf(unit));
  }
}

export function placeOfCell({ table, row, column }: Cell): Place {
  return table.cellPlace(row, column);
}
