// A list as one text, so that it is a cell of a column like any other value.
import { Cache } from "../text/memo";
import { isFraction } from "./exact";

/** Halves of surrogate pairs, which no cell has, mark the two forms. A range is kept as its start and its length. */
const LISTED = "\udffd";
const RANGE = "\udffc";
/** Stands in a column where its value cannot be had. That is an error only on a row that reaches it. */
export const FAILED = "\udfff(error)";
/** Reading a shorter list again costs less than looking it up. */
const LONG_LIST = 200;

/** Steps and lists may make this many rows or items, or as many as the tables have cells. */
export const MAX_ROWS = 5_000_000;

export interface Items {
  length: number;
  at(index: number): string;
  /** Known for a range. */
  start?: bigint;
}

const longLists = new Cache<Items>(8);

/** Each item follows its length, so nothing needs an escape, however deep lists are nested. */
export function listOf(items: readonly string[]): string {
  return LISTED + items.map((item) => `${item.length}:${item}`).join("");
}

export function rangeOf(start: bigint, end: bigint): string {
  return end > start ? `${RANGE}${start}:${end - start}` : LISTED;
}

/** A blank, such as a missing item, is an empty list. */
export function itemsOf(list: string): Items {
  return list.length < LONG_LIST ? readItems(list) : longLists.get(list, () => readItems(list));
}

export function allOf({ length, at }: Items): string[] {
  return Array.from({ length }, (_, index) => at(index));
}

/** Any value as a message or a hover shows it. */
export function displayed(text: string): string {
  if (isFraction(text) || text === FAILED) return text.slice(1);
  if (text[0] !== LISTED && text[0] !== RANGE) return text;
  const { length, at, start } = itemsOf(text);
  if (start !== undefined) return `${start}..${start + BigInt(text.slice(text.indexOf(":") + 1))}`;
  const shown = allOf({ length: Math.min(length, 20), at }).map(displayed);
  return `[${shown.join(", ")}${length > shown.length ? ", …" : ""}]`;
}

function readItems(list: string): Items {
  if (list[0] === RANGE) {
    const [start, length] = list.slice(1).split(":").map(BigInt) as [bigint, bigint];
    const first = Number(start);
    const isShort = Number.isSafeInteger(first) && Number.isSafeInteger(Number(start + length));
    return { start, length: Number(length), at: (index) => String(isShort ? first + index : start + BigInt(index)) };
  }
  const items: string[] = [];
  for (let offset = 1; offset < list.length;) {
    const start = list.indexOf(":", offset) + 1;
    offset = start + Number(list.slice(offset, start - 1));
    items.push(list.slice(start, offset));
  }
  return { length: items.length, at: (index) => items[index]! };
}
