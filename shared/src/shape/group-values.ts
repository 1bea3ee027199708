// Values of the current group. A unit is in at most one group of a block, so these are columns like any other.
import { addExact, compareExact, type Exact, exactNumber, spellExact } from "../cells/exact";
import { isBlank } from "../cells/blanks";
import { plainStyle, whyNoNumber } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import type { Application } from "../syntax/tree";
import { Column } from "../table/column";
import { once } from "../text/memo";
import { FAILED, type Field, type Relation } from "./relation";

/** By unit, and worked out only when asked for. A unit that is in no group has -1. */
export interface CurrentGroups {
  /** A number that the units of one group share, below the number of units. */
  numbers(): Int32Array;
  /** What `index()` gives. */
  places(): Int32Array;
  /** The one group has no rows. Its values are then those of a unit 0 that stands for it. */
  isEmpty?: boolean;
}

/** What a group comes to, and the unit that decides it, if one does. */
interface Outcome {
  text: string;
  unit?: number;
}

/** In a step, all rows are one group, and `index()` is the place of the row. */
export function allRows(relation: Relation): CurrentGroups {
  return {
    numbers: () => new Int32Array(relation.size),
    places: () => new Int32Array(relation.size).map((_, unit) => unit),
  };
}

export function groupValue(value: Application, input: Field | undefined, home: Relation, groups: CurrentGroups): Field {
  const { name } = value.method;
  const numbers = once(() => (name === "index" ? groups.places() : groups.numbers()));
  const outcomes = once(() => {
    const members: number[][] = [];
    if (name !== "index") numbers().forEach((group, unit) => group >= 0 && (members[group] ??= []).push(unit));
    if (groups.isEmpty) members[0] = [];
    const column = input && home.columnOf(input);
    return members.map((units) =>
      column ? summarize(name, units, column, input.style) : { text: String(units.length) },
    );
  });
  const outcomeAt = (unit: number): Outcome => {
    const number = numbers()[unit] ?? 0;
    return number < 0 ? { text: "" } : name === "index" ? { text: String(number) } : outcomes()[number]!;
  };
  return {
    role: "computed",
    name: value.text,
    home,
    isOfGroup: true,
    isNumber: true,
    style: plainStyle(home.sheet.style),
    read: once(() => Column.of(groups.isEmpty ? 1 : home.size, (unit) => outcomeAt(unit).text)),
    cellAt(unit) {
      const deciding = outcomeAt(unit).unit;
      return deciding === undefined ? undefined : home.cellOf(input!, deciding);
    },
    faultAt(unit) {
      const deciding = outcomeAt(unit).unit!;
      const text = home.columnOf(input!).cell(deciding);
      if (text === FAILED) return home.faultOf(input!, deciding);
      return { value, input: text, cell: home.cellOf(input!, deciding), reason: whyNoNumber(text, input!.style) };
    },
  };
}

function summarize(name: string, units: readonly number[], column: Column, style: CellStyle): Outcome {
  const failed = units.find((unit) => column.cell(unit) === FAILED);
  if (failed !== undefined) return { text: FAILED, unit: failed };
  if (name === "count") return { text: String(new Set(units.map((unit) => column.codes[unit])).size) };

  const numbers = column.derived.get(`exact ${JSON.stringify(style)}`, () =>
    column.values.map((cell) => exactNumber(cell, style)),
  );
  let result: Exact | undefined = name === "sum" ? { digits: 0n, scale: 0 } : undefined;
  let deciding: number | undefined;
  for (const unit of units) {
    const number = numbers[column.codes[unit]!];
    if (!number && isBlank(column.cell(unit))) continue;
    if (!number) return { text: FAILED, unit };
    if (name === "sum") result = addExact(result!, number);
    else if (!result || compareExact(number, result) === (name === "max" ? 1 : -1)) [result, deciding] = [number, unit];
  }
  return { text: result ? spellExact(result) : "", unit: deciding };
}
