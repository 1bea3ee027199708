// The functions, which look beyond one row.
import { isBlank } from "../blanks";
import { addExact, compareExact, type Exact, exactNumber, inLowestTerms, spellExact } from "../exact";
import { allOf, listOf } from "../lists";
import { PLAIN_STYLE, whyNoNumber } from "../numbers";
import type { Method, Outcome, Series } from "./method";

export const FUNCTIONS: Record<string, Method> = {
  file: { parameters: [], of: "table", about: "The name of the row's table, without folder and extension" },
  index: {
    parameters: [],
    of: "place",
    gives: "number",
    about: "The place of this group in the nearest block that repeats, from 0",
  },
  count: {
    parameters: ["value?"],
    of: "group",
    takes: ["any"],
    gives: "number",
    about: "The number of rows in this group, or of the distinct values in it",
    summarize: (rows) => ({ result: String(rows.distinctCount()) }),
  },
  min: ofNumbers("The smallest number in this group", (rows) => extreme(rows, -1)),
  max: ofNumbers("The largest number in this group", (rows) => extreme(rows, 1)),
  sum: ofNumbers("The exact sum of the numbers in this group", (rows) => {
    let sum: Exact = 0;
    return forEachNumber(rows, (number) => (sum = addExact(sum, number))) ?? { result: spellExact(sum) };
  }),
  first: {
    ...passingOn("group", "The value in the first row of this group"),
    summarize: (rows) => valueIn(rows, 0),
  },
  last: {
    ...passingOn("group", "The value in the last row of this group"),
    summarize: (rows) => valueIn(rows, rows.length - 1),
  },
  list: {
    parameters: ["value"],
    of: "group",
    takes: ["any"],
    gives: ([item]) => ({ item: item! }),
    collects: true,
    about: "The list of the values in all rows of this group, in their order",
    summarize: ({ length, textAt }) => ({ result: listOf(allOf({ length, at: textAt! })) }),
  },
  previous: {
    ...passingOn("above", "The value in the row above, or blank"),
    follow: (rows, row) => valueIn(rows, row - 1),
  },
  fill_down: {
    ...passingOn("above", "The value, or the nearest one above that is not blank"),
    takes: ["single"],
    follow: (rows, row, above) => (isBlank(rows.textAt!(row)) ? above : valueIn(rows, row)),
  },
  running_sum: {
    parameters: ["value"],
    of: "above",
    takes: ["ordered"],
    gives: "number",
    about: "The exact sum of the numbers up to and including this row",
    follow({ numberAt, textAt, style }, row, above) {
      if (typeof above.result !== "string") return above;
      const number = numberAt(row) ?? (isBlank(textAt!(row)) ? 0 : undefined);
      if (number === undefined) return { result: { reason: whyNoNumber(textAt!(row), style) }, row };
      return { result: spellExact(inLowestTerms(addExact(exactNumber(above.result, PLAIN_STYLE) ?? 0, number))) };
    },
  },
};

/** One that gives the value of some row as it is. */
function passingOn(of: Method["of"], about: string): Method {
  return { parameters: ["value"], of, takes: ["any"], chooses: () => true, about };
}

function valueIn({ length, textAt }: Series, row: number): Outcome {
  return row >= 0 && row < length ? { result: textAt!(row), row } : { result: "" };
}

function ofNumbers(about: string, summarize: Method["summarize"]): Method {
  return { parameters: ["value"], of: "group", takes: ["ordered"], gives: "number", about, summarize };
}

function extreme(rows: Series, sign: number): Outcome {
  let best: { number: Exact; row: number } | undefined;
  const failure = forEachNumber(rows, (number, row) => {
    if (!best || compareExact(number, best.number) === sign) best = { number, row };
  });
  return failure ?? { result: best ? spellExact(best.number) : "", row: best?.row };
}

/** Skips blanks, and stops at a text that is no number. */
function forEachNumber(rows: Series, visit: (number: Exact, row: number) => void): Outcome | undefined {
  for (let row = 0; row < rows.length; row++) {
    const number = rows.numberAt(row);
    if (number !== undefined) visit(number, row);
    else if (!isBlank(rows.textAt!(row)))
      return { result: { reason: whyNoNumber(rows.textAt!(row), rows.style) }, row };
  }
  return undefined;
}
