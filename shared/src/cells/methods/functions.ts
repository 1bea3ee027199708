// The functions, which look beyond one row.
import { isBlank } from "../blanks";
import { addExact, compareExact, type Exact, spellExact } from "../exact";
import { allOf } from "../lists";
import { whyNoNumber } from "../numbers";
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
    summarize: ({ length, textAt }) => ({
      result: String(textAt ? new Set(allOf({ length, at: textAt })).size : length),
    }),
  },
  min: ofNumbers("The smallest number in this group", (rows) => extreme(rows, -1)),
  max: ofNumbers("The largest number in this group", (rows) => extreme(rows, 1)),
  sum: ofNumbers("The exact sum of the numbers in this group", (rows) => {
    let sum: Exact = 0;
    return forEachNumber(rows, (number) => (sum = addExact(sum, number))) ?? { result: spellExact(sum) };
  }),
};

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
