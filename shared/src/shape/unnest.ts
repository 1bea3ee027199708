// The items of a list as rows.
import { FAILED, type Items, itemsOf } from "../cells/lists";
import { itemTypeOf } from "../cells/types";
import type { Name } from "../syntax/tree";
import { Column } from "../table/column";
import { Derived, identityOf, once } from "../text/memo";
import type { Span } from "../text/span";
import type { Field, Relation } from "./relation";

/** A relation with a run of units for each unit of the one before: one for each item of its list. */
export interface Unnested {
  relation: Relation;
  list: Field;
  item: Field;
  /** Where the run of each earlier unit starts, and last how many units there are. */
  starts(): Int32Array;
}

const ITEM_COLUMNS = new Derived<Column>(8);
/** A list that fails is one item that does, since its row may never be reached. */
const FAILED_LIST: Items = { length: 1, at: () => FAILED };

/** Only the units that are `chosen` get their items, if that is given. `span` is where too many are reported. */
export function unnest(
  name: Name,
  list: Field,
  span: Span,
  before: Relation,
  chosen?: () => Iterable<number>,
): Unnested {
  const lists: Items[] = [];
  const column = once(() => before.columnOf(list));
  const itemsAt = (unit: number): Items => {
    const text = column().cell(unit);
    return (lists[column().codes[unit]!] ??= text === FAILED ? FAILED_LIST : itemsOf(text));
  };
  const starts = once(() => {
    const { length } = column().codes;
    const counts = new Float64Array(length);
    for (const unit of chosen?.() ?? counts.keys()) counts[unit] = itemsAt(unit).length;
    const offsets = new Int32Array(length + 1);
    const total = counts.reduce((sum, count) => sum + count, 0);
    if (relation.allows(total, span, "Make the list shorter, or filter the rows first"))
      counts.forEach((count, unit) => (offsets[unit + 1] = offsets[unit]! + count));
    return offsets;
  });
  const relation: Relation = before.next(() => {
    const offsets = starts();
    const from = new Int32Array(offsets.at(-1)!);
    for (let unit = 0; unit + 1 < offsets.length; unit++) from.fill(unit, offsets[unit], offsets[unit + 1]);
    return from;
  });
  const itemAt = (unit: number): string => {
    const earlier = relation.unitIn(before, unit);
    return itemsAt(earlier).at(unit - starts()[earlier]!);
  };
  const item: Field = {
    role: "piece",
    name: name.name,
    home: relation,
    declaredAt: name.span,
    type: itemTypeOf(list.type),
    style: list.style,
    mixed: relation.mixedOf(list),
    read: once(() => ITEM_COLUMNS.get(relation.units, identityOf(column()), () => Column.of(relation.size, itemAt))),
    cellsAt: (unit) => relation.cellsOf(list, unit, unit - starts()[relation.unitIn(before, unit)]!),
    faultAt: (unit) => relation.faultOf(list, unit),
  };
  relation.added.push(item);
  return { relation, list, item, starts };
}
