// What a method or function declares of itself. The parser, the evaluator, completion and hover all read this.
import type { CellStyle } from "../renderer";

/** Why a value cannot be had. It continues a sentence that begins with the cell, and says what to do. */
export interface Failure {
  reason: string;
}

export interface Method {
  /** A `pattern` must be written out as a string. A last one with `?` may be left out. */
  parameters: readonly string[];
  /** It is called without a value before it. */
  isFunction?: boolean;
  gives?: "boolean" | "number" | "pieces";
  /** It reads its value as a number. */
  takesNumber?: boolean;
  /** It is worked out for a group of rows, or for a row's table, and so has no `apply`. */
  of?: "group" | "table";
  about: string;
  /** Gets the value, and then the arguments. */
  apply?(texts: readonly string[], style: CellStyle): string | Failure;
  /** Which of them the result depends on, if not all. It leads to the cell of the first. */
  needs?(texts: readonly string[]): number[];
}

export type Apply = (text: string, first: string, second: string) => string | Failure;

export const GUARD = "Mend the cell, or leave such rows out with a condition";

export function method(parameters: string[], about: string, apply: Apply, gives?: Method["gives"]): Method {
  return { parameters, about, gives, apply: (texts) => apply(texts[0]!, texts[1]!, texts[2]!) };
}

export function test(parameters: string[], about: string, holds: (text: string, other: string) => boolean): Method {
  return method(parameters, about, (text, other) => String(holds(text, other)), "boolean");
}
