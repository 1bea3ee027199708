// The methods that make a truth, a number or a character of a text.
import { isBlank } from "../blanks";
import { type Exact, exactNumber, spellExact } from "../exact";
import { type Failure, GUARD, type Method, method } from "./method";

const BOOLEANS = new Map([
  ...["true", "yes", "y", "1"].map((text) => [text, "true"] as const),
  ...["false", "no", "n", "0"].map((text) => [text, "false"] as const),
]);

export const CONVERSIONS: Record<string, Method> = {
  to_bool: method(
    [],
    "`true` or `false`, from true/false, yes/no, y/n or 1/0 in any case",
    (text) =>
      BOOLEANS.get(text.trim().toLowerCase()) ?? {
        reason: isBlank(text)
          ? 'is blank, so neither true nor false. Say which with `.or("no")`'
          : "is none of true/false, yes/no, y/n and 1/0. Mend the cell, or say what it means with `match`",
      },
    "truth",
  ),
  from_hex: method([], "The number that hex digits spell, with or without `0x` or `U+`", fromHex, "number"),
  to_char: {
    parameters: [],
    about: "The character with this number",
    takes: ["ordered"],
    // With a leading zero or an `E`, it is far more likely hex.
    apply: ([text], [operand]) =>
      charOf(/^\s*(?:0\d|\d+e)/i.test(text!) ? undefined : exactNumber(text!, operand!.style)),
  },
};

function fromHex(text: string): string | Failure {
  const digits = /^(?:0x|U\+)?([\da-f]+(?:_[\da-f]+)*)$/i.exec(text.trim())?.[1];
  return digits ? String(BigInt(`0x${digits.replaceAll("_", "")}`)) : { reason: `is not a hex number. ${GUARD}` };
}

function charOf(number: Exact | undefined): string | Failure {
  if (number === undefined)
    return { reason: "is not a plain number. If it is hex, put `.from_hex()` before `.to_char()`" };
  const code = Number(spellExact(number));
  const isChar = Number.isInteger(code) && code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isChar ? String.fromCodePoint(code) : { reason: `is not the number of a character. ${GUARD}` };
}
