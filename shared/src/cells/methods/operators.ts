// What each operator does. How tightly it binds is Rust's, and stands in `rust/operators.ts`.
import { quoted } from "../../diagnostics/wording";
import { compareUtf8 } from "../../text/utf8-order";
import { divide, multiply, negate, subtract } from "../arithmetic";
import { isBlank } from "../blanks";
import { addExact, compareExact, exactNumber, fromInteger, wholeOf } from "../exact";
import { displayed } from "../lists";
import { whyNoNumber } from "../numbers";
import { comparingWith, holds, isEquating, type Operator } from "../order";
import type { LiteralText } from "../types";
import { range } from "./lists";
import { type Failure, GUARD, isFailure, type Method, test } from "./method";
import { MAX_BITS, type Needs, numeric, TOO_LARGE } from "./numbers";

export type Connective = "&&" | "||";

const BY_ZERO: Failure = { reason: "is zero, and nothing can be divided by that. Test for it with `if`", operand: 1 };
const BACKWARDS: Failure = { reason: `is negative, and a shift cannot be. ${GUARD}`, operand: 1 };

export const BINARY_OPERATORS: Record<string, Method> = {
  "==": equating("==", "Whether the two are equal: by spelling, or by value if one was worked out"),
  "!=": equating("!=", "Whether the two differ: in spelling, or in value if one was worked out"),
  "<": ordering("<"),
  "<=": ordering("<="),
  ">": ordering(">"),
  ">=": ordering(">="),
  "+": numeric(["other"], "The exact sum", "any", addExact),
  "-": numeric(["other"], "The exact difference", "any", subtract),
  "*": numeric(["other"], "The exact product", "any", multiply),
  "/": numeric(["other"], "The exact quotient, so `7 / 2` is 3.5", "any", (left, right) =>
    compareExact(right, 0) === 0 ? BY_ZERO : divide(left, right),
  ),
  "%": onIntegers("The remainder, with the sign of the left side", "whole", (a, b) => (b === 0n ? BY_ZERO : a % b)),
  "&": onIntegers("The bits that both have", "bits", (a, b) => a & b),
  "|": onIntegers("The bits that either has", "bits", (a, b) => a | b),
  "^": onIntegers("The bits that only one has", "bits", (a, b) => a ^ b),
  "<<": onIntegers("The bits moved to the left, of which none is lost", "bits", (a, b) =>
    b < 0n ? BACKWARDS : b > MAX_BITS ? { ...TOO_LARGE, operand: 1 } : a << b,
  ),
  ">>": onIntegers("The bits moved to the right", "bits", (a, b) => (b < 0n ? BACKWARDS : a >> b)),
  "..": range(false),
  "..=": range(true),
};

export const PREFIX_OPERATORS: Record<string, Method> = {
  "!": { ...test([], "The opposite truth", (text) => text !== "true"), takes: ["truth"] },
  "-": numeric([], "The number with the other sign", "any", negate),
};

function onIntegers(about: string, needs: Needs, compute: (left: bigint, right: bigint) => bigint | Failure): Method {
  return numeric(["other"], about, needs, (left, right) => {
    const result = compute(wholeOf(left)!, wholeOf(right)!);
    return isFailure(result) ? result : fromInteger(result);
  });
}

function equating(operator: Operator, about: string): Method {
  return {
    ...test(["other"], about, (left, right) => (left === right) === (operator === "==")),
    takes: ["key", "key"],
  };
}

function ordering(operator: Operator): Method {
  return {
    parameters: ["other"],
    about: "Compares two numbers by value, and two other texts by their bytes. A blank never matches",
    takes: ["ordered", "ordered"],
    gives: "truth",
    apply([left = "", right = ""], operands) {
      if (isBlank(left) || isBlank(right)) return "false";
      const [a, b] = [exactNumber(left, operands[0]!.style), exactNumber(right, operands[1]!.style)];
      if (a !== undefined && b !== undefined) return String(holds(operator, compareExact(a, b)));
      if (a === undefined && b === undefined) return String(holds(operator, compareUtf8(left, right)));
      return {
        reason: `is compared with ${quoted(displayed(right))}, but only one of them is a number. Mend the cell, or exclude the row earlier`,
      };
    },
  };
}

/** A comparison with a literal, which is no operand. */
export function comparisonWith(operator: Operator, literal: LiteralText): Method {
  const ofNumber = isEquating(operator) ? "numeral" : "ordered";
  return {
    ...BINARY_OPERATORS[operator]!,
    key: operator + literal.spelling,
    takes: [literal.kind === "number" ? ofNumber : "single"],
    apply([text = ""], [operand]) {
      const isMet = comparingWith(operator, literal, operand!)(text, () => exactNumber(text, operand!.style));
      return isMet === undefined ? { reason: whyNoNumber(text, operand!.style) } : String(isMet);
    },
  };
}

/** `&&` binds tighter than `||`, and an operand is asked only if it can change the result. */
export function connected(connectives: readonly Connective[], isMet: (operand: number) => boolean): boolean {
  let allSoFar = isMet(0);
  for (let index = 0; index < connectives.length; index++) {
    if (connectives[index] === "&&") allSoFar &&= isMet(index + 1);
    else if (allSoFar) return true;
    else allSoFar = isMet(index + 1);
  }
  return allSoFar;
}

/** A run of `&&` and `||`. */
export function connecting(connectives: readonly Connective[]): Method {
  return {
    parameters: ["other"],
    about: "`&&` holds if both sides do, and `||` if one does. The right side can fail only where it is needed",
    key: connectives.join(""),
    takes: ["truth"],
    gives: "truth",
    needs(texts) {
      const asked: number[] = [];
      connected(connectives, (operand) => (asked.push(operand), texts[operand] === "true"));
      return asked;
    },
    apply: (texts) => String(connected(connectives, (operand) => texts[operand] === "true")),
  };
}
