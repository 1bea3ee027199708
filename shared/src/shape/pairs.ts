// Which rows of two relations agree on their keys. The cost is that of the rows and of the pairs that are found.
import type { Predicate } from "../dialect/dialect";
import { Column } from "../table/column";
import { combine, mapDistinct, unitsWhere } from "./distinct";
import { NO_MATCH } from "./selection";

/** For each pair, its unit on the left, in ascending order, and on the right. */
export interface Pairs {
  left: Int32Array;
  right: Int32Array;
}

export interface Side {
  size: number;
  keys: readonly Column[];
}

/** Without keys, each unit pairs with every other. `allows` is asked before any memory is taken. */
export function pairsOf(left: Side, right: Side, allows: (count: number) => boolean): Pairs | undefined {
  const [leftKeys, rightKeys] = [keyOf(left), keyOf(right)];
  const codes = new Map<string, number>();
  rightKeys.values.forEach((key, code) => codes.set(key, code));
  const partners = Int32Array.from(leftKeys.values, (key) => codes.get(key) ?? NO_MATCH);
  const { counts } = rightKeys;
  const total = leftKeys.codes.reduce((sum, code) => sum + (counts[partners[code]!] ?? 0), 0);
  if (!allows(total)) return undefined;

  // The units of the right side in one array, sorted by key.
  const ends = new Int32Array(counts.length);
  for (let code = 1; code < counts.length; code++) ends[code] = ends[code - 1]! + counts[code - 1]!;
  const sorted = new Int32Array(right.size);
  rightKeys.codes.forEach((code, unit) => (sorted[ends[code]!++] = unit));

  const pairs = { left: new Int32Array(total), right: new Int32Array(total) };
  for (let unit = 0, next = 0; unit < left.size; unit++) {
    const code = partners[leftKeys.codes[unit]!]!;
    if (code === NO_MATCH) continue;
    for (let index = ends[code]! - counts[code]!; index < ends[code]!; index++, next++) {
      pairs.left[next] = unit;
      pairs.right[next] = sorted[index]!;
    }
  }
  return pairs;
}

function keyOf({ size, keys }: Side): Column {
  if (keys.length === 0) return new Column([""], new Int32Array(size));
  return keys.length === 1
    ? keys[0]!
    : mapDistinct(combine(keys), (unit) => JSON.stringify(keys.map((key) => key.cell(unit))));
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
