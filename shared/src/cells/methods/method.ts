// What a method or function declares of itself. The parser, the evaluator, completion and hover all read this.
import type { Code } from "../../diagnostics/catalogue";
import type { Exact } from "../exact";
import type { CellStyle } from "../renderer";
import type { Operand, Type } from "../types";

/** Why a value cannot be had. */
export interface Failure {
  /** Continues a sentence that begins with the cell, and says what to do. */
  reason: string;
  /** The operand that it is about, if not the first. */
  operand?: number;
  /** Methods, such as `floor()`, that would mend it if that operand had one of them. */
  remedies?: readonly string[];
  code?: Code;
}

/**
 * What an operand must be, and how it is handed over.
 *
 * - `text`: no list, and no fraction without a decimal spelling. `single`: no list.
 * - `number`: no list and no truth. `ordered`: no list, and its size matters if it is a number.
 * - `numeral`: no list, and its spelling matters if it is a number.
 * - `texts`: a list that holds no lists.
 * - `key`: no list. It comes as its key under the equality of the two operands.
 */
export type Takes = "text" | "single" | "number" | "ordered" | "numeral" | "key" | "truth" | "list" | "texts" | "any";

export interface Method {
  /** A `pattern` must be written out as a string. A last one with `?` may be left out. One in `|…|` is a closure. */
  parameters: readonly string[];
  about: string;
  /** For each operand, from the value before the dot on. The last holds for all further ones. Without it, `text`. */
  takes?: readonly Takes[];
  /** Without it, a text that spells its numbers as the first operand does. */
  gives?: Type | ((operands: readonly Type[]) => Type | undefined);
  /** Tells the operands of which it gives one as it is. It then has their kind. */
  chooses?(operand: number, count: number): boolean;
  /** Its operands are the items of the list that it gives. */
  collects?: boolean;
  /** Which item of its list it gives. */
  picks?(texts: readonly string[], operands: readonly Operand[]): number | undefined;
  /** Its closure chooses among the items, and does not replace them. */
  sifts?: boolean;
  /** Tells it from others, if it was made for one place in a template. */
  key?: string;
  /** Gets the value, and then the arguments. */
  apply?(texts: readonly string[], operands: readonly Operand[]): string | Failure;
  /** The operands that the result depends on, if not all. It leads to their cells, in this order. */
  needs?(texts: readonly string[], operands: readonly Operand[]): number[];
  /** A function is worked out for the row's table, its group's place, the rows of its group, or the rows above. */
  of?: "table" | "place" | "group" | "above";
  summarize?(rows: Series): Outcome;
  /** What a row gets, after the row above it got `above`. */
  follow?(rows: Series, row: number, above: Outcome): Outcome;
}

/** The argument of a function, in the rows that the function sees. */
export interface Series {
  length: number;
  style: CellStyle;
  /** Absent without an argument. */
  textAt?: (row: number) => string;
  numberAt(row: number): Exact | undefined;
  /** Without an argument, every row counts. */
  distinctCount(): number;
}

export interface Outcome {
  result: string | Failure;
  /** The row that decides it, if one does. */
  row?: number;
}

export function takenAt({ takes = ["text"] }: Method, operand: number): Takes {
  return takes[operand] ?? takes.at(-1)!;
}

export function takesList(method: Method): boolean {
  return takenAt(method, 0) === "list" || takenAt(method, 0) === "texts";
}

export function isFailure(result: unknown): result is Failure {
  return typeof result === "object" && result !== null && "reason" in result;
}

export const ENDLESS_FRACTION: Failure = {
  reason: "has endless decimals. Give it a float suffix or a precision such as `:.3`, or round it",
};

export type Apply = (text: string, first: string, second: string) => string | Failure;

export const GUARD = "Mend the cell, or leave such rows out with a condition";

export function method(parameters: string[], about: string, apply: Apply, gives?: Method["gives"]): Method {
  return { parameters, about, gives, apply: (texts) => apply(texts[0]!, texts[1]!, texts[2]!) };
}

export function test(parameters: string[], about: string, holds: (text: string, other: string) => boolean): Method {
  return method(parameters, about, (text, other) => String(holds(text, other)), "truth");
}
