import type { ColumnRef, Pivot } from "../../syntax/tree";
import { Column } from "../../table/column";
import { HEADER_ROW } from "../../table/table";
import { Derived, once } from "../../text/memo";
import type { Names } from "../names";
import type { Relation } from "../relation";
import type { Shaping } from "../shaping";
import type { Cell, Sheet } from "../sheet";
import type { StepDefinition } from "./step";

export const PIVOT: StepDefinition<Pivot> = {
  label: "pivot",
  body: "pivot($1..=$2, ${3:key}, ${4:value}), $0",
  detail: "Turn a range of columns into rows",
  more: "The first name holds the header, and the second the cell.",
  example: 'pivot("jan"..="dec", month, sold)',
  apply: applyPivot,
};

const PIVOTED = new Derived<Column>(4);

/** Each row becomes a run of units, one for each column in the range. */
function applyPivot(pivot: Pivot, before: Relation, { names }: Shaping): Relation {
  const { sheet } = before;
  const columns = pivotedColumns(pivot, sheet, names);
  // The crate allows a range without columns; a row is then one unit that has no KEY or VALUE.
  const stride = Math.max(1, columns.length);
  const relation = before.next((made) => {
    const size = made.allows(before.size * stride, pivot.span, "Pivot fewer columns, or filter the rows first")
      ? before.size * stride
      : 0;
    return new Int32Array(size).map((_, unit) => Math.floor(unit / stride));
  });
  relation.pivot = { columns, stride };
  const indexAt = (unit: number): number => columns[unit % stride] ?? 0;
  const add = (
    role: "key" | "value",
    textAt: (unit: number) => string,
    cellAt: (unit: number) => Cell | undefined,
  ): void => {
    const read = (): Column => PIVOTED.get(relation.units, [role, columns], () => Column.of(relation.size, textAt));
    const { name, span } = pivot[role];
    relation.added.push({
      role,
      name,
      home: relation,
      declaredAt: span,
      type: "text",
      style: sheet.style,
      read: once(read),
      cellsAt: (unit) => [cellAt(unit) ?? []].flat(),
    });
  };
  const valueCell = (unit: number): Cell | undefined => sheet.cellAt(relation.rowOf(unit), indexAt(unit));
  add(
    "key",
    (unit) => sheet.headers[indexAt(unit)] ?? "",
    (unit) => {
      const cell = valueCell(unit);
      return cell?.table.hasHeaderRow ? { ...cell, row: HEADER_ROW } : undefined;
    },
  );
  add("value", (unit) => sheet.text(relation.rowOf(unit), indexAt(unit)), valueCell);
  for (const index of columns) names.requireEverywhere(sheet, index, pivot.range);
  return relation;
}

function pivotedColumns(pivot: Pivot, sheet: Sheet, names: Names): number[] {
  const indexOf = (bound: ColumnRef | undefined, open: number): number | undefined =>
    bound ? names.resolve(bound)?.origin?.index : open;
  const from = indexOf(pivot.from, 0);
  const to = indexOf(pivot.to, sheet.headers.length - 1);
  if (from === undefined || to === undefined) return [];
  const last = pivot.to && !pivot.includesEnd ? to - 1 : to;
  if (last < from) {
    const cause = to < from ? "its end stands before its start in the table" : "`..` leaves its end out, unlike `..=`";
    const { code, effect } = names.dialect.emptyPivot(last < 0);
    names.problems.push({ code, span: pivot.range, message: `This range has no column: ${cause}.${effect}` });
  }
  return Array.from({ length: Math.max(0, last - from + 1) }, (_, offset) => from + offset);
}
