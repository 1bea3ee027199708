import type { ColumnRef, Pivot } from "../syntax/tree";
import { Column } from "../table/column";
import { HEADER_ROW } from "../table/table";
import { once } from "../text/memo";
import type { Names } from "./names";
import type { Cell, Relation } from "./relation";
import { Selection } from "./selection";

/** Each row becomes a run of units, one for each column in the range. */
export function applyPivot(pivot: Pivot, before: Relation, names: Names): Relation {
  const { table } = before;
  const columns = pivotedColumns(pivot, before, names);
  // The crate allows a range without columns; a row is then one unit that has no KEY or VALUE.
  const stride = Math.max(1, columns.length);
  const relation = before.next(() =>
    before.derived.get(
      `runs of ${stride}`,
      () => new Selection(new Int32Array(before.size * stride).map((_, unit) => Math.floor(unit / stride))),
    ),
  );
  relation.pivot = { columns, stride };
  for (const role of ["key", "value"] as const) {
    const cellAt = (unit: number): Cell => ({
      table,
      row: role === "key" ? HEADER_ROW : relation.rowOf(unit),
      column: columns[unit % stride] ?? 0,
    });
    const read = (): Column =>
      relation.derived.get(`${role} from ${columns[0]}`, () =>
        Column.of(relation.size, (unit) => {
          const { row, column } = cellAt(unit);
          return table.cell(row, column);
        }),
      );
    const { name, span } = pivot[role];
    relation.added.push({ role, name, home: relation, headers: [], declaredAt: span, read: once(read), cellAt });
  }
  return relation;
}

function pivotedColumns(pivot: Pivot, relation: Relation, names: Names): number[] {
  const indexOf = (bound: ColumnRef | undefined, open: number): number | undefined =>
    bound ? names.resolve(bound, relation)?.headers[0]?.column : open;
  const from = indexOf(pivot.from, 0);
  const to = indexOf(pivot.to, relation.table.headers.length - 1);
  if (from === undefined || to === undefined) return [];
  const last = pivot.to && !pivot.includesEnd ? to - 1 : to;
  if (last < from) {
    const cause = to < from ? "its end stands before its start in the table" : "`..` leaves its end out, unlike `..=`";
    const isCrate = names.dialect.name === "crate";
    const isTolerated = isCrate && last >= 0;
    const effect = isTolerated
      ? " The crate silently prints nothing for the blocks that use the pivot's names."
      : isCrate
        ? " The crate panics on it."
        : "";
    names.problems.push({
      code: isTolerated ? "pivot-empty" : "pivot-range",
      span: pivot.range,
      message: `This range has no column: ${cause}.${effect}`,
    });
  }
  return Array.from({ length: Math.max(0, last - from + 1) }, (_, offset) => from + offset);
}
