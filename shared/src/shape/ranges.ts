// Pairs by a range, as in `lo <= x && x <= hi`: the points are sorted, and each range finds its own by bisection.
import { isBlank } from "../cells/blanks";
import { compareExact, type Exact, numbersOf } from "../cells/exact";
import { FAILED } from "../cells/lists";
import type { Value } from "../syntax/tree";
import { isSameValue } from "../syntax/walk";
import { lastAtMost } from "../text/span";
import { compareUtf8 } from "../text/utf8-order";
import type { ValueContext } from "./context";
import { unitsWhere } from "./distinct";
import { bySide, type CountedPairs, inOrder, otherSide, type Pairs, type SideName } from "./pairs";
import type { Field } from "./relation";
import { NO_MATCH } from "./selection";
import { fieldTaken } from "./values";

/** A value of one side that the other side bounds from below, from above, or both. */
export interface RangeTest {
  /** The terms that the pairs meet, so that they need no test. */
  terms: Value[];
  fields: Record<SideName, Field[]>;
  /** Whether comparing the unit fails, or goes by another order than that of most. */
  isOdd(side: SideName, unit: number): boolean;
  side: SideName;
  point: Positions;
  lower?: Limit;
  upper?: Limit;
}

/** For a unit, its number or its text. A blank has none, and never matches. */
type Positions = (unit: number) => Position | undefined;
type Position = Exact | string;

interface Limit {
  at: Positions;
  isStrict: boolean;
}

interface Bound {
  term: Value;
  point: Value;
  limit: Value;
  isLower: boolean;
  isStrict: boolean;
}

export function rangeIn(
  terms: readonly Value[],
  sideOf: (value: Value) => SideName | undefined,
  contexts: Record<SideName, ValueContext>,
): RangeTest | undefined {
  const bounds = terms.flatMap(boundsIn).filter(({ point, limit }) => {
    const [own, other] = [sideOf(point), sideOf(limit)];
    return own && other && own !== other;
  });
  const oppositeOf = (bound: Bound): Bound | undefined =>
    bounds.find(({ point, isLower }) => isLower !== bound.isLower && isSameValue(point, bound.point));
  const first = bounds.find(oppositeOf) ?? bounds[0];
  if (!first) return undefined;
  const used = [first, oppositeOf(first)].filter((bound) => bound !== undefined);
  const side = sideOf(first.point)!;
  const fields = bySide((name) =>
    (name === side ? [first.point] : used.map(({ limit }) => limit)).map((value) =>
      fieldTaken(value, "ordered", contexts[name]),
    ),
  );
  const read = bySide((name) =>
    fields[name].map((field) => {
      const column = contexts[name].relation.columnOf(field);
      return { column, numbers: numbersOf(column, field.style) };
    }),
  );
  const { column, numbers } = read[side][0]!;
  const isNumeric =
    2 * numbers.filter((number) => number !== undefined).length >=
    column.values.filter((text) => !isBlank(text)).length;
  const positions = bySide((name) =>
    read[name].map(({ column, numbers }): Positions => (unit) => {
      const text = column.cell(unit);
      return numbers[column.codes[unit]!] ?? (isBlank(text) ? undefined : text);
    }),
  );
  const isOddAt = (position: Position | undefined): boolean =>
    position !== undefined && (position === FAILED || (typeof position === "string") === isNumeric);
  const limitOf = (isLower: boolean): Limit | undefined => {
    const index = used.findIndex((bound) => bound.isLower === isLower);
    return index < 0 ? undefined : { at: positions[otherSide(side)][index]!, isStrict: used[index]!.isStrict };
  };
  return {
    terms: used.map(({ term }) => term),
    fields,
    isOdd: (name, unit) => positions[name].some((at) => isOddAt(at(unit))),
    side,
    point: positions[side][0]!,
    lower: limitOf(true),
    upper: limitOf(false),
  };
}

/** Either side of a comparison may be the point. */
function boundsIn(term: Value): Bound[] {
  if (term.kind !== "application" || !/^[<>]=?$/.test(term.method.name)) return [];
  const [left, right] = term.operands as [Value, Value];
  const { name } = term.method;
  return [
    { term, point: left, limit: right, isLower: name[0] === ">", isStrict: name.length === 1 },
    { term, point: right, limit: left, isLower: name[0] === "<", isStrict: name.length === 1 },
  ];
}

/** Only units with equal `keys` are paired. */
export function pairsInRanges(
  keys: Record<SideName, Int32Array>,
  { side, point, lower, upper }: RangeTest,
): CountedPairs {
  const [pointKeys, rangeKeys] = [keys[side], keys[otherSide(side)]];
  const positions = Array.from(pointKeys, (key, unit) => (key === NO_MATCH ? undefined : point(unit)));
  const compare = (unit: number, key: number, position: Position): number =>
    pointKeys[unit]! - key || comparePositions(positions[unit]!, position);
  const sorted = unitsWhere(pointKeys.length, (unit) => positions[unit] !== undefined).sort((a, b) =>
    compare(a, pointKeys[b]!, positions[b]!),
  );
  /** How many of the sorted points come before the limit, or with `isPast` not after it. */
  const placeOf = (key: number, position: Position | undefined, isPast: boolean): number => {
    const orderAt = (index: number): number =>
      position === undefined ? pointKeys[sorted[index]!]! - key : compare(sorted[index]!, key, position);
    return lastAtMost(sorted.length, orderAt, isPast ? 0 : -1) + 1;
  };
  const [starts, ends] = [new Int32Array(rangeKeys.length), new Int32Array(rangeKeys.length)];
  let count = 0;
  rangeKeys.forEach((key, unit) => {
    const [low, high] = [lower?.at(unit), upper?.at(unit)];
    if (key === NO_MATCH || (lower && low === undefined) || (upper && high === undefined)) return;
    starts[unit] = placeOf(key, low, lower?.isStrict === true);
    ends[unit] = Math.max(starts[unit], placeOf(key, high, upper?.isStrict !== true));
    count += ends[unit] - starts[unit];
  });
  const make = (): Pairs => {
    const pairs = bySide(() => new Int32Array(count));
    let next = 0;
    starts.forEach((start, unit) => {
      for (let index = start; index < ends[unit]!; index++, next++) {
        pairs[side][next] = sorted[index]!;
        pairs[otherSide(side)][next] = unit;
      }
    });
    return inOrder([pairs], keys.left.length);
  };
  return { count, make };
}

function comparePositions(a: Position, b: Position): number {
  return typeof a === "string" ? compareUtf8(a, b as string) : compareExact(a, b as Exact);
}
