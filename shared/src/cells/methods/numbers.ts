// How an operation reads its operands as numbers, and the methods that round.
import { formatCount } from "../../diagnostics/wording";
import { ceil, floor, round } from "../arithmetic";
import { isBlank } from "../blanks";
import { type Exact, exactNumber, inLowestTerms, literalNumber, magnitude, spellExact, wholeOf } from "../exact";
import { whyNoNumber } from "../numbers";
import type { Operand } from "../types";
import { type Failure, isFailure, type Method } from "./method";

/** What an operation can work on. `bits` is a whole number that cannot be taken for hex digits. */
export type Needs = "any" | "whole" | "bits";

export const MAX_BITS = 4096;
export const TOO_LARGE: Failure = {
  reason: `makes a number of more than ${formatCount(MAX_BITS)} bits, which is the limit`,
  code: "limit",
};
export const ROUNDINGS = ["floor()", "round()", "ceil()"];

const LIMIT = 1n << BigInt(MAX_BITS);

export const NUMBER_METHODS: Record<string, Method> = {
  floor: numeric([], "The largest whole number that is not above it", "any", floor),
  ceil: numeric([], "The smallest whole number that is not below it", "any", ceil),
  round: numeric([], "The nearest whole number; a half goes away from zero", "any", round),
};

/** An operation that makes a number of numbers. */
export function numeric(
  parameters: string[],
  about: string,
  needs: Needs,
  compute: (first: Exact, second: Exact) => Exact | Failure,
): Method {
  return {
    parameters,
    about,
    takes: ["number"],
    gives: "number",
    apply(texts, operands) {
      const numbers = numbersIn(texts, operands, needs);
      const result = isFailure(numbers) ? numbers : compute(numbers[0]!, numbers[1]!);
      if (isFailure(result)) return result;
      const reduced = inLowestTerms(result);
      return isTooLarge(reduced) ? TOO_LARGE : spellExact(reduced);
    },
  };
}

export function numbersIn(texts: readonly string[], operands: readonly Operand[], needs: Needs): Exact[] | Failure {
  const numbers: Exact[] = [];
  for (let operand = 0; operand < texts.length; operand++) {
    const number = numberIn(texts[operand]!, operands[operand]!, needs);
    if (isFailure(number)) return { ...number, operand };
    numbers.push(number);
  }
  return numbers;
}

export function numberIn(text: string, { type, style }: Operand, needs: Needs): Exact | Failure {
  const number = exactNumber(text, style) ?? (type === "numeral" ? literalNumber(text) : undefined);
  if (number === undefined) {
    if (isBlank(text))
      return {
        reason: "is blank where a number is needed. Say what a blank counts as with `.or(0)`, or use `#option`",
        remedies: ["or(0)"],
      };
    return /^\s*(?:U\+)?[\dA-F]+\s*$/i.test(text)
      ? { reason: "is not a number. If it is hex, add `.from_hex()`", remedies: ["from_hex()"] }
      : { reason: whyNoNumber(text, style) };
  }
  if (isTooLarge(number)) return TOO_LARGE;
  if (needs !== "any" && typeof number !== "number" && wholeOf(number) === undefined)
    return { reason: "is not a whole number. Round it first, as with `.floor()`", remedies: ROUNDINGS };
  if (needs === "bits" && type !== "numeral" && /^\s*[-+]?0\d/.test(text))
    return {
      reason: "has a leading zero, so it looks like hex. Add `.from_hex()` if it is, and `.floor()` if it is decimal",
      remedies: ["from_hex()", "floor()"],
    };
  return number;
}

function isTooLarge(number: Exact): boolean {
  return typeof number !== "number" && (magnitude(number.numerator) >= LIMIT || number.denominator >= LIMIT);
}
