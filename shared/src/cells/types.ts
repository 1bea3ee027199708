// The kinds of value. Each is kept as a text, and its kind is known from the template alone.
import { unquote } from "../rust/strings";
import type { CellStyle } from "./renderer";

/**
 * A `number` was worked out, so it has no spelling of its own. A `numeral` is a number as the template spells it.
 * `unknown` goes with any other: it is the kind of a blank, and of a name that is no column.
 */
export type Type = "text" | "number" | "numeral" | "truth" | "unknown" | { item: Type };

/** What an operation knows of an operand before it sees a row. */
export interface Operand {
  type: Type;
  style: CellStyle;
}

export interface LiteralText {
  kind: "string" | "number" | "boolean" | "other";
  spelling: string;
  /** For a string, its content; otherwise its spelling. */
  value: string;
}

export function isList(type: Type): type is { item: Type } {
  return typeof type !== "string";
}

export function itemTypeOf(type: Type): Type {
  return isList(type) ? type.item : "unknown";
}

/** The kind of a value that is one of these. Nothing if only some are lists. */
export function commonType(types: readonly Type[]): Type | undefined {
  const known = types.filter((type) => type !== "unknown");
  if (known.some(isList)) {
    const item = known.every(isList) ? commonType(known.map(itemTypeOf)) : undefined;
    return item && { item };
  }
  if (known.includes("number")) return "number";
  return known.every((type) => type === known[0]) ? (known[0] ?? "unknown") : "text";
}

export function typeOfLiteral({ kind, value }: LiteralText): Type {
  if (value === "true" || value === "false") return "truth";
  return kind === "number" ? "numeral" : value === "" ? "unknown" : "text";
}

/** As a value, a char is its text. */
export function textOfLiteral({ spelling, value }: LiteralText): string {
  return spelling.startsWith("'") ? unquote(spelling).value : value;
}

export function nameOfType(type: Type): string {
  if (isList(type)) return "a list";
  return type === "truth" ? "a truth" : type === "number" || type === "numeral" ? "a number" : "a text";
}
