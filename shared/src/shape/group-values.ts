// Values of the current group, and of the rows above. A unit is in at most one group of a block, so these are columns
// like any other.
import { numbersOf } from "../cells/exact";
import { FAILED } from "../cells/lists";
import type { Failure, Method, Outcome, Series } from "../cells/methods/method";
import { plainStyle } from "../cells/numbers";
import type { Operation } from "../syntax/tree";
import { Column } from "../table/column";
import { Derived, once } from "../text/memo";
import type { CurrentGroups, GroupedRows, Numbering } from "./context";
import { typeGiven } from "./kinds";
import type { Field, Relation } from "./relation";

const IN_NO_GROUP: PlacedOutcome = { outcome: { result: "" }, units: [] };
const UNITS_BY_GROUP = new Derived<number[][]>(1);

/** `index()` */
export function placesOf({ text }: Operation, { places, isEmpty }: CurrentGroups): Field {
  const read = (): Column => {
    const numbers = isEmpty ? [0] : places.numbers();
    return Column.of(numbers.length, (unit) => (numbers[unit]! < 0 ? "" : String(numbers[unit])));
  };
  const { relation: home } = places;
  const style = plainStyle(home.sheet.style);
  return {
    role: "computed",
    name: text,
    home,
    type: "number",
    isOfGroup: true,
    style,
    read: once(read),
    cellsAt: () => [],
  };
}

/** `count()`, `sum(v)` and their like. */
export function summaryOf(value: Operation, meaning: Method, input: Field | undefined, rows: GroupedRows): Field {
  const { members, owners } = rows;
  const { relation } = members;
  const isEmpty = owners === members && rows.context.groups.isEmpty;
  const groups = once(() => unitsByGroup(members));
  const outcomes: PlacedOutcome[] = [];
  const summarize = (units: readonly number[]): Outcome => {
    const series = seriesOf(relation, input, units);
    // One that passes on the value of one row fails only with that row.
    const column = input?.faultAt && !meaning.chooses && relation.columnOf(input);
    const failed = column ? units.findIndex((unit) => column.cell(unit) === FAILED) : -1;
    return failed < 0 ? meaning.summarize!(series) : { result: FAILED, row: failed };
  };
  const outcomeAt = (unit: number): PlacedOutcome => {
    const group = owners.numbers()[unit] ?? 0;
    if (group < 0) return IN_NO_GROUP;
    if (outcomes[group]) return outcomes[group];
    const units = groups()[group] ?? [];
    return (outcomes[group] = { outcome: summarize(units), units });
  };
  const size = (): number => (isEmpty ? 1 : owners.relation.size);
  return { ...fieldOfOutcomes(value, meaning, { input, relation }, owners.relation, size, outcomeAt), isOfGroup: true };
}

function unitsByGroup(members: Numbering): number[][] {
  return UNITS_BY_GROUP.get(members, "", () => {
    const units: number[][] = [];
    members.numbers().forEach((group, unit) => group >= 0 && (units[group] ??= []).push(unit));
    return units;
  });
}

/** `previous(v)` and its like, which go down the rows of each table. */
export function followerOf(value: Operation, meaning: Method, input: Field, relation: Relation): Field {
  const placed = once(() => {
    const byTable: number[][] = [];
    for (let unit = 0; unit < relation.size; unit++)
      (byTable[relation.sheet.placeOf(relation.rowOf(unit))] ??= []).push(unit);
    const found = new Array<PlacedOutcome>(relation.size);
    byTable.forEach((units) => {
      const series = seriesOf(relation, input, units);
      let outcome: Outcome = { result: "" };
      units.forEach(
        (unit, row) => (found[unit] = { outcome: (outcome = meaning.follow!(series, row, outcome)), units }),
      );
    });
    return found;
  });
  return fieldOfOutcomes(
    value,
    meaning,
    { input, relation },
    relation,
    () => relation.size,
    (unit) => placed()[unit]!,
  );
}

/** `units` are the rows that the outcome counts. */
interface PlacedOutcome {
  outcome: Outcome;
  units: readonly number[];
}

function seriesOf(relation: Relation, input: Field | undefined, units: readonly number[]): Series {
  const { length } = units;
  if (!input) return { length, style: relation.sheet.style, numberAt: () => undefined, distinctCount: () => length };
  const column = relation.columnOf(input);
  const numbers = once(() => numbersOf(column, input.style));
  return {
    length,
    style: input.style,
    textAt: (row) => column.cell(units[row]!),
    distinctCount() {
      const codes = new Int32Array(units).map((unit) => column.codes[unit]!).sort();
      return codes.reduce((count, code, row) => count + Number(code !== codes[row - 1]), 0);
    },
    numberAt: (row) => numbers()[column.codes[units[row]!]!],
  };
}

/** The column of a function that looks at other rows. `input` is its argument, in `relation`. */
function fieldOfOutcomes(
  value: Operation,
  meaning: Method,
  { input, relation }: { input?: Field; relation: Relation },
  home: Relation,
  size: () => number,
  outcomeAt: (unit: number) => PlacedOutcome,
): Field {
  const textAt = (unit: number): string => {
    const { result } = outcomeAt(unit).outcome;
    return typeof result === "string" ? result : FAILED;
  };
  const decidingAt = (unit: number, item?: number): number | undefined => {
    const { outcome, units } = outcomeAt(unit);
    return units[outcome.row ?? (meaning.collects ? item : undefined) ?? -1];
  };
  const passed = meaning.gives === "number" ? undefined : input;
  return {
    role: "computed",
    name: value.text,
    home,
    type: typeGiven(meaning, input ? [input] : [])!,
    style: passed?.style ?? plainStyle(home.sheet.style),
    mixed: passed?.mixed && {
      ...passed.mixed,
      styleAt: (unit) => (decidingAt(unit) === undefined ? passed.style : relation.styleOf(passed, decidingAt(unit)!)),
    },
    read: once(() => Column.of(size(), textAt)),
    cellsAt(unit, item) {
      const deciding = decidingAt(unit, item);
      return deciding === undefined ? [] : relation.cellsOf(input!, deciding, meaning.chooses && item);
    },
    faultAt(unit) {
      const deciding = decidingAt(unit)!;
      const text = relation.columnOf(input!).cell(deciding);
      if (text === FAILED) return relation.faultOf(input!, deciding);
      return {
        ...(outcomeAt(unit).outcome.result as Failure),
        value,
        input: text,
        cell: relation.cellOf(input!, deciding),
      };
    },
  };
}
