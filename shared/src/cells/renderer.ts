// What all ways of making code of cells have in common.
import type { Code } from "../diagnostics/catalogue";

/** How one table spells numbers, and how one call wants its words. */
export interface CellStyle {
  decimal?: string;
  thousands?: string;
  /** A comma in a number is a decimal one, since semicolons separate the cells. */
  impliesDecimalComma: boolean;
  splitsDigits: boolean;
}

/** Makes code of one cell for each column of a substitution. */
export type Renderer = (cells: readonly string[]) => string | Flawed;

export interface Flawed {
  text: string;
  code: Code;
  /** Continues a sentence that begins with the cell, and says what to do. */
  reason: string;
}

export function textOf(rendered: string | Flawed): string {
  return typeof rendered === "string" ? rendered : rendered.text;
}

export function interleave(texts: readonly string[], cells: readonly string[]): string {
  let result = texts[0]!;
  for (let index = 0; index < cells.length; index++) result += cells[index]! + texts[index + 1]!;
  return result;
}
