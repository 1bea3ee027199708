import { MAX_RELATED, type Related } from "../diagnostics/problem";
import { counted, quoted, ticked } from "../diagnostics/wording";
import type { Field, Relation } from "../shape/relation";

/** Cells that share a fault, as one diagnostic tells of them. */
export interface CellReport {
  /** `The cell "x" in `name` (line 3)` */
  subject: string;
  /** A sentence on how many more there are, with a space before it, or nothing. */
  others: string;
  related: Related[];
}

/** `units` must not be empty. Units that share a cell, as under a pivot, count once. */
export function reportCells(
  relation: Relation,
  field: Field,
  units: Iterable<number>,
  describe: (unit: number) => string,
): CellReport {
  const { table } = relation;
  const byCell = new Map<number, number>();
  for (const unit of units) {
    const { row, column } = relation.cellOf(field, unit);
    const key = row * table.headers.length + column;
    if (!byCell.has(key)) byCell.set(key, unit);
  }
  const distinct = [...byCell.values()];
  const { row, column } = relation.cellOf(field, distinct[0]!);
  const cell = quoted(table.cell(row, column));
  const subject =
    field.role === "key"
      ? `The header ${cell}`
      : `The cell ${cell} in ${ticked(table.headers[column] || field.name)} (line ${table.lineOf(row)})`;
  return {
    subject,
    others: distinct.length > 1 ? ` This concerns ${counted(distinct.length, "cell")}.` : "",
    related: distinct
      .slice(0, MAX_RELATED)
      .map((unit) => ({ ...relation.placeOf(field, unit), message: describe(unit) })),
  };
}

/** The units for which `test` holds, among those marked in `reached` if it is given. */
export function unitsWhere(size: number, test: (unit: number) => boolean, reached?: Uint8Array): number[] {
  const units: number[] = [];
  for (let unit = 0; unit < size; unit++) if ((!reached || reached[unit]) && test(unit)) units.push(unit);
  return units;
}
