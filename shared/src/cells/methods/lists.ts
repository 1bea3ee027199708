// Lists: how they are written, and their methods.
import { formatCount } from "../../diagnostics/wording";
import { Derived } from "../../text/memo";
import { equalityOf, keyOf } from "../equality";
import { isFraction, wholeOf } from "../exact";
import { allOf, type Items, itemsOf, listOf, MAX_ROWS, rangeOf } from "../lists";
import { commonType, itemTypeOf, type Operand } from "../types";
import { ENDLESS_FRACTION, type Failure, isFailure, type Method } from "./method";
import { numberIn, numbersIn } from "./numbers";

export const TOO_MANY: Failure = {
  reason: `makes more than ${formatCount(MAX_ROWS)} items, which is the limit`,
  code: "limit",
};

const ITEM_KEYS = new Derived<Set<string>>(2);

export const LIST_LITERAL: Method = {
  parameters: ["items"],
  about: "A list of these values",
  takes: ["any"],
  gives(types) {
    const item = commonType(types);
    return item && { item };
  },
  collects: true,
  apply: listOf,
};

export const LIST_METHODS: Record<string, Method> = {
  len: {
    parameters: [],
    about: "The number of its items",
    takes: ["list"],
    gives: "number",
    apply: ([list]) => String(itemsOf(list!).length),
  },
  nth: picking(["index"], "The item at this place, from 0, or blank", (_, [, index], [, operand]) => {
    const number = numberIn(index!, operand!, "whole");
    return isFailure(number) ? { ...number, operand: 1 } : Number(wholeOf(number));
  }),
  first: picking([], "Its first item, or blank", () => 0),
  last: picking([], "Its last item, or blank", ({ length }) => length - 1),
  contains: {
    parameters: ["item"],
    about: "Whether one of its items is equal to this, as with `==`",
    takes: ["list", "numeral"],
    gives: "truth",
    apply: ([list, text], [ofList, sought]) => String(contains(itemsOf(list!), ofList!, text!, sought!)),
  },
  join: {
    parameters: ["separator"],
    about: "Its items as one text, with the separator between them",
    takes: ["texts", "text"],
    apply([list, separator]) {
      const items = itemsOf(list!);
      if (items.length > MAX_ROWS) return TOO_MANY;
      const texts = allOf(items);
      return texts.some(isFraction) ? ENDLESS_FRACTION : texts.join(separator);
    },
  },
  map: {
    parameters: ["|item| value"],
    about: "The list of what the closure gives for each item",
    takes: ["list", "any"],
    gives: ([, result]) => ({ item: result! }),
  },
  filter: {
    parameters: ["|item| condition"],
    about: "The list of the items that meet the condition",
    takes: ["list", "truth"],
    gives: ([list]) => list,
    sifts: true,
  },
};

export function range(includesEnd: boolean): Method {
  return {
    parameters: ["end"],
    about: `The list of the whole numbers from the left one up to the right one, ${includesEnd ? "with" : "without"} it`,
    takes: ["number"],
    gives: { item: "number" },
    apply(texts, operands) {
      const bounds = numbersIn(texts, operands, "whole");
      if (isFailure(bounds)) return bounds;
      const [start, end] = [wholeOf(bounds[0]!)!, wholeOf(bounds[1]!)! + (includesEnd ? 1n : 0n)];
      // Its items are made only when they are asked for, so it only needs a length that can be counted.
      return end - start > Number.MAX_SAFE_INTEGER ? { ...TOO_MANY, operand: 1 } : rangeOf(start, end);
    },
  };
}

function picking(
  parameters: string[],
  about: string,
  indexIn: (items: Items, texts: readonly string[], operands: readonly Operand[]) => number | Failure,
): Method {
  return {
    parameters,
    about,
    takes: ["list", "number"],
    gives: ([list]) => itemTypeOf(list!),
    picks(texts, operands) {
      const index = indexIn(itemsOf(texts[0]!), texts, operands);
      return isFailure(index) ? undefined : index;
    },
    apply(texts, operands) {
      const items = itemsOf(texts[0]!);
      const index = indexIn(items, texts, operands);
      return isFailure(index) ? index : index >= 0 && index < items.length ? items.at(index) : "";
    },
  };
}

function contains(items: Items, list: Operand, text: string, sought: Operand): boolean {
  const item = { type: itemTypeOf(list.type), style: list.style };
  const equality = equalityOf(item.type, sought.type);
  const key = keyOf(text, sought, equality);
  const { start, length } = items;
  if (start !== undefined) return /^-?\d+$/.test(key) && BigInt(key) >= start && BigInt(key) - start < length;
  const keys = (): Set<string> => new Set(allOf(items).map((other) => keyOf(other, item, equality)));
  return ITEM_KEYS.get(items, [item, equality], keys).has(key);
}
