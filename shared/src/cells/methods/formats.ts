// `format!`, and a format such as `:04X` after one value.
import { isFraction, spellExact } from "../exact";
import { type Format, formatNumber, padded, readsNumber } from "../formats";
import { interleave } from "../renderer";
import { ENDLESS_FRACTION, isFailure, type Method } from "./method";
import { numberIn } from "./numbers";

/** `texts` stand before, between and after the operands. */
export function filling(texts: readonly string[]): Method {
  return {
    parameters: ["string", "values"],
    about: "The string, with the columns and values put in for its braces",
    key: `format ${JSON.stringify(texts)}`,
    apply: (cells) => interleave(texts, cells),
  };
}

export function formatting(format: Format): Method {
  const shared = { parameters: [], about: "The value, written as Rust's `format!` would", key: JSON.stringify(format) };
  if (!readsNumber(format))
    return {
      ...shared,
      apply: ([text], [operand]) =>
        padded(text!, format, operand!.type === "number" || operand!.type === "numeral" ? ">" : "<"),
    };
  return {
    ...shared,
    takes: ["number"],
    gives: "text",
    apply([text], [operand]) {
      const number = numberIn(text!, operand!, format.radix ? "bits" : "any");
      if (isFailure(number)) return number;
      const decimal = spellExact(number);
      if (isFraction(decimal) && format.precision === undefined) return ENDLESS_FRACTION;
      if (format.radix && decimal.startsWith("-"))
        return {
          reason: "is negative, and has no type that would say how many bits to write. Mask it, as with `& 0xFF`",
        };
      return formatNumber(number, decimal, format);
    },
  };
}
