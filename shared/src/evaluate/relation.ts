import type { Place } from "../diagnostics/problem";
import { Column } from "../table/column";
import { HEADER_ROW, type Table } from "../table/table";

/** What a column name in a template stands for. */
export type Field = { name: string } & ({ role: "column"; index: number } | { role: "key" } | { role: "value" });

/**
 * The rows that blocks repeat over, called units. Without a pivot they are the table's rows.
 * With one, each row makes `stride` units in a run, one for each pivoted column.
 */
export class Relation {
  readonly stride: number;
  readonly size: number;

  constructor(
    readonly table: Table,
    /** Indices of the pivoted columns. The crate allows none; a row is then one unit that has no KEY or VALUE. */
    readonly pivoted?: readonly number[],
  ) {
    this.stride = Math.max(1, pivoted?.length ?? 1);
    this.size = table.rowCount * this.stride;
  }

  rowOf(unit: number): number {
    return Math.floor(unit / this.stride);
  }

  columnOf(field: Field): Column {
    const { table, stride, size } = this;
    if (field.role === "column" && stride === 1) return table.column(field.index);
    return table.derived.get(this.keyOf([field]), () => {
      if (field.role !== "column") return Column.of(size, (unit) => table.cell(...this.cellOf(field, unit)));
      const { values, codes } = table.column(field.index);
      return new Column(
        values,
        new Int32Array(size).map((_, unit) => codes[this.rowOf(unit)]!),
      );
    });
  }

  /** A column with one value for each combination of the fields' cells. */
  combined(fields: readonly Field[]): Column {
    if (fields.length === 1) return this.columnOf(fields[0]!);
    const columns = fields.map((field) => this.columnOf(field));
    return this.table.derived.get(this.keyOf(fields), () =>
      Column.of(this.size, (unit) => columns.map(({ codes }) => codes[unit]).join()),
    );
  }

  cellOf(field: Field, unit: number): [row: number, column: number] {
    if (field.role === "column") return [this.rowOf(unit), field.index];
    return [field.role === "key" ? HEADER_ROW : this.rowOf(unit), this.pivoted?.[unit % this.stride] ?? 0];
  }

  placeOf(field: Field, unit: number): Place {
    return this.table.cellPlace(...this.cellOf(field, unit));
  }

  private keyOf(fields: readonly Field[]): string {
    const names = fields.map((field) => (field.role === "column" ? field.index : field.role));
    return `${this.pivoted?.[0]}+${this.stride} ${names.join()}`;
  }
}
