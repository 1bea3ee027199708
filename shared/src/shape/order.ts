import { compareExact, numbersOf } from "../cells/exact";
import { FAILED } from "../cells/lists";
import type { CellStyle } from "../cells/renderer";
import type { OrderKey } from "../syntax/tree";
import type { Column } from "../table/column";
import { Derived } from "../text/memo";
import type { Field, Relation } from "./relation";

const BLANK = -1;
const RANKS = new Derived<Int32Array>(2);

/** Compares units by `keys`, and last by their place in the file. */
export function orderOf(
  relation: Relation,
  keys: readonly OrderKey[],
  fields: readonly Field[],
): (a: number, b: number) => number {
  const criteria = keys.map((key, index) => {
    const { style } = fields[index]!;
    const column = relation.columnOf(fields[index]!);
    const ranks = RANKS.get(column, style, () => orderRanks(column, style));
    return { codes: column.codes, ranks, sign: key.descending ? -1 : 1 };
  });
  return (a, b) => {
    for (const { codes, ranks, sign } of criteria) {
      const left = ranks[codes[a]!]!;
      const right = ranks[codes[b]!]!;
      if (left !== right) return left === BLANK ? 1 : right === BLANK ? -1 : sign * (left - right);
    }
    return a - b;
  };
}

/** By number if all cells that are not blank are numbers, and else by bytes. */
function orderRanks(column: Column, style: CellStyle): Int32Array {
  const numbers = numbersOf(column, style);
  const filled = column.values.flatMap((cell, code) => (cell.trim() === "" || cell === FAILED ? [] : [code]));
  const ranks = new Int32Array(column.values.length).fill(BLANK);
  if (filled.some((code) => numbers[code] === undefined)) {
    for (const code of filled) ranks[code] = column.ranks[code]!;
    return ranks;
  }
  const compare = (a: number, b: number): number => compareExact(numbers[a]!, numbers[b]!);
  filled.sort(compare).forEach((code, index) => {
    const previous = filled[index - 1];
    ranks[code] = previous !== undefined && compare(previous, code) === 0 ? ranks[previous]! : index;
  });
  return ranks;
}
