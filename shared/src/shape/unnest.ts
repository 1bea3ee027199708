import { piecesOf } from "../cells/methods/text";
import type { Pieces, Unnest } from "../syntax/tree";
import { Column } from "../table/column";
import { identityOf, once } from "../text/memo";
import { join } from "../text/span";
import { faultsOf } from "./faults";
import { FAILED, type Field, type Relation } from "./relation";
import type { Shaping } from "./shaping";
import { fieldOfValue } from "./values";

/** A relation with a run of units for each unit of the one before: one for each piece of its list. */
export interface Unnested {
  relation: Relation;
  list: Field;
  /** Where the run of each earlier unit starts, and last how many units there are. */
  starts(): Int32Array;
}

export function applyUnnest({ pieces }: Unnest, before: Relation, shaping: Shaping): Relation {
  return unnest(pieces, before, shaping, true).relation;
}

/** For a block, a list that fails is one piece that does, since its row may never be reached. */
export function unnest(pieces: Pieces, before: Relation, shaping: Shaping, isStep = false): Unnested {
  const { name, separator } = pieces;
  const list = fieldOfValue(pieces.list, shaping.contextOf(before));
  const key = `pieces ${JSON.stringify(separator)}`;
  const lists = once(() => {
    const column = before.columnOf(list);
    const split = (): string[][] => column.values.map((text) => (text === FAILED ? [text] : piecesOf(text, separator)));
    return { column, byCode: column.derived.get(key, split) };
  });
  const piecesAt = (unit: number): string[] => lists().byCode[lists().column.codes[unit]!]!;
  const starts = once(() => {
    const offsets = new Int32Array(before.size + 1);
    for (let unit = 0; unit < before.size; unit++) offsets[unit + 1] = offsets[unit]! + piecesAt(unit).length;
    return offsets;
  });

  const relation = before.next((made) => {
    if (isStep) made.problems.push(...faultsOf(before, list));
    const size = lists().column.codes.reduce((sum, code) => sum + lists().byCode[code]!.length, 0);
    if (!made.allows(size, join(name.span, pieces.list.span), "Filter the rows first")) return new Int32Array(0);
    const from = new Int32Array(size);
    for (let unit = 0; unit < before.size; unit++) from.fill(unit, starts()[unit], starts()[unit + 1]);
    return from;
  });
  const pieceAt = (unit: number): string => {
    const earlier = relation.unitIn(before, unit);
    return piecesAt(earlier)[unit - starts()[earlier]!]!;
  };
  relation.added.push({
    role: "piece",
    name: name.name,
    home: relation,
    declaredAt: name.span,
    style: list.style,
    mixed: relation.mixedOf(list),
    read: once(() =>
      relation.derived.get(`${key} ${identityOf(lists().column)}`, () => Column.of(relation.size, pieceAt)),
    ),
    cellAt: (unit) => relation.cellOf(list, unit),
    faultAt: (unit) => relation.faultOf(list, unit),
  });
  return { relation, list, starts };
}
