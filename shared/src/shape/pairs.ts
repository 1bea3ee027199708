// Which rows of two relations agree on their keys. The cost is that of the rows and of the pairs that are found.
import type { Predicate } from "../dialect/dialect";
import type { Column } from "../table/column";
import { unitsWhere } from "./distinct";
import { NO_MATCH } from "./selection";

/** For each pair, its unit on the left, in ascending order, and on the right. */
export interface Pairs {
  left: Int32Array;
  right: Int32Array;
}

export type SideName = keyof Pairs;

/** The number is known before any memory is taken for them. */
export interface CountedPairs {
  count: number;
  make(): Pairs;
}

export const SIDES: readonly SideName[] = ["left", "right"];
export const NO_PAIRS: Pairs = { left: new Int32Array(0), right: new Int32Array(0) };

export function bySide<Result>(make: (side: SideName, index: number) => Result): Record<SideName, Result> {
  return { left: make("left", 0), right: make("right", 1) };
}

export function otherSide(side: SideName): SideName {
  return side === "left" ? "right" : "left";
}

/** For each unit, a small number that it shares with the units of equal group and keys, or `NO_MATCH`. */
export function sharedKeys(
  columns: Record<SideName, readonly Column[]>,
  sizes: Record<SideName, number>,
  groups = bySide((side): Int32Array => new Int32Array(sizes[side])),
): Record<SideName, Int32Array> {
  return columns.right.reduce((earlier, right, index) => {
    const left = columns.left[index]!;
    const codes = new Map<string, number>();
    right.values.forEach((key, code) => codes.set(key, code));
    const partners = left.values.map((key) => codes.get(key) ?? NO_MATCH);
    const own = { left: left.codes.map((code) => partners[code]!), right: right.codes };
    const known = new Map<number, number>();
    return bySide((side) =>
      own[side].map((code, unit) => {
        const before = earlier[side][unit]!;
        if (code === NO_MATCH || before === NO_MATCH) return NO_MATCH;
        if (before === 0) return code;
        const both = before * codes.size + code;
        if (!known.has(both)) known.set(both, codes.size + known.size);
        return known.get(both)!;
      }),
    );
  }, groups);
}

export function pairsByKey({ left, right }: Record<SideName, Int32Array>): CountedPairs {
  const starts = startsOf(right, right.reduce((most, key) => Math.max(most, key), NO_MATCH) + 1);
  const partnersOf = (key: number): number =>
    key === NO_MATCH || key + 1 >= starts.length ? 0 : starts[key + 1]! - starts[key]!;
  const count = left.reduce((sum, key) => sum + partnersOf(key), 0);
  const make = (): Pairs => {
    const sorted = new Int32Array(right.length);
    const places = starts.slice();
    right.forEach((key, unit) => key !== NO_MATCH && (sorted[places[key]!++] = unit));
    const pairs = bySide(() => new Int32Array(count));
    let next = 0;
    left.forEach((key, unit) => {
      for (let partner = 0; partner < partnersOf(key); partner++, next++) {
        pairs.left[next] = unit;
        pairs.right[next] = sorted[starts[key]! + partner]!;
      }
    });
    return pairs;
  };
  return { count, make };
}

/** Where the run of each number below `limit` would start if `numbers` were sorted, and last where they end. */
export function startsOf(numbers: Int32Array, limit: number): Int32Array {
  const starts = new Int32Array(limit + 1);
  for (const number of numbers) if (number !== NO_MATCH) starts[number + 1]!++;
  for (let number = 1; number <= limit; number++) starts[number]! += starts[number - 1]!;
  return starts;
}

/** All of these pairs, by their left unit and then their right one. */
export function inOrder(parts: readonly Pairs[], leftSize: number): Pairs {
  const all = bySide((side) => {
    const units = new Int32Array(parts.reduce((sum, part) => sum + part[side].length, 0));
    parts.reduce((offset, part) => (units.set(part[side], offset), offset + part[side].length), 0);
    return units;
  });
  const starts = startsOf(all.left, leftSize);
  const places = starts.slice();
  const right = new Int32Array(all.right.length);
  all.left.forEach((unit, pair) => (right[places[unit]!++] = all.right[pair]!));
  for (let unit = 0; unit < leftSize; unit++) {
    all.left.fill(unit, starts[unit], starts[unit + 1]);
    if (starts[unit + 1]! - starts[unit]! > 1) right.subarray(starts[unit], starts[unit + 1]).sort();
  }
  return { left: all.left, right };
}

export function pairsWhere({ left, right }: Pairs, keeps: Predicate): Pairs {
  const kept = Int32Array.from(unitsWhere(left.length, keeps));
  return { left: kept.map((pair) => left[pair]!), right: kept.map((pair) => right[pair]!) };
}

export function unpairedUnits({ left }: Pairs, size: number): number[] {
  const isPaired = new Uint8Array(size);
  for (const unit of left) isPaired[unit] = 1;
  return unitsWhere(size, (unit) => !isPaired[unit]);
}

/** With each of `unpaired`, which ascend, in its place. */
export function withUnpaired(pairs: Pairs, unpaired: readonly number[]): Pairs {
  const total = pairs.left.length + unpaired.length;
  const all = { left: new Int32Array(total), right: new Int32Array(total) };
  for (let pair = 0, lone = 0; pair + lone < total;) {
    const isLone = (unpaired[lone] ?? Infinity) < (pairs.left[pair] ?? Infinity);
    all.left[pair + lone] = isLone ? unpaired[lone]! : pairs.left[pair]!;
    all.right[pair + lone] = isLone ? NO_MATCH : pairs.right[pair]!;
    if (isLone) lone++;
    else pair++;
  }
  return all;
}
