import { displayed } from "../cells/lists";
import { MAX_RELATED, type Related } from "../diagnostics/problem";
import { baseName, counted, quoted, ticked } from "../diagnostics/wording";
import { HEADER_ROW } from "../table/table";
import { identityOf } from "../text/memo";
import type { Field, Relation } from "./relation";
import { type Cell, placeOfCell, type Row } from "./sheet";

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
  const column = relation.columnOf(field);
  return reportOrigins(
    relation,
    units,
    (unit) => ({ cell: relation.cellOf(field, unit), input: column.cell(unit) }),
    describe,
  );
}

/** The same, where each unit has its own way to a cell. `input` is what has been made of that cell. */
export function reportOrigins(
  relation: Relation,
  units: Iterable<number>,
  originOf: (unit: number) => { cell?: Cell; input: string },
  describe: (unit: number) => string,
): CellReport {
  const byCell = new Map<string, number>();
  for (const unit of units) {
    const { cell } = originOf(unit);
    const key = cell ? `${identityOf(cell.table)} ${cell.row} ${cell.column}` : String(relation.rowOf(unit));
    if (!byCell.has(key)) byCell.set(key, unit);
  }
  const distinct = [...byCell.values()];
  return {
    subject: subjectOf(relation, distinct[0]!, originOf(distinct[0]!)),
    others: distinct.length > 1 ? ` This concerns ${counted(distinct.length, "cell")}.` : "",
    related: distinct.slice(0, MAX_RELATED).map((unit) => {
      const { cell } = originOf(unit);
      return { ...(cell ? placeOfCell(cell) : relation.rowPlace(unit)), message: describe(unit) };
    }),
  };
}

/** "line 3", with the table's name if the call reads several. */
export function lineLabel({ sheets }: Relation, { table, row }: Row): string {
  const isOneOfSeveral = sheets.some(({ tables }) => tables.some(({ file }) => file !== table.file));
  return `line ${table.lineOf(row)}${isOneOfSeveral ? ` of ${baseName(table.file)}` : ""}`;
}

function subjectOf(relation: Relation, unit: number, origin: { cell?: Cell; input: string }): string {
  const { cell } = origin;
  const input = displayed(origin.input);
  if (!cell && relation.sheet.rowCount === 0) return `The value ${quoted(input)}`;
  if (!cell) return `The value ${quoted(input)} (${lineLabel(relation, relation.rowAt(unit))})`;
  const { table, row, column } = cell;
  const text = table.cell(row, column);
  const subject =
    row === HEADER_ROW
      ? `The header ${quoted(text)}`
      : `The cell ${quoted(text)} in ${ticked(table.headers[column] || `column ${column}`)} (${lineLabel(relation, cell)})`;
  return text === input ? subject : `${subject} gives ${quoted(input)}, which`;
}

/** The start of a message's reason, which is enough to stand on a cell. */
export function firstSentence(reason: string): string {
  return reason.split(/\. (?=[A-Z])/, 1)[0]!;
}
