// Which of two values comes first: numbers by value, and other texts by their bytes.
import { compareUtf8 } from "../text/utf8-order";
import { isBlank } from "./blanks";
import { equalTo } from "./equality";
import { compareExact, type Exact, literalNumber } from "./exact";
import type { LiteralText, Operand } from "./types";

export type Operator = "==" | "!=" | "<" | "<=" | ">" | ">=";

export const MIRRORED: Record<Operator, Operator> = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export function isComparing(operator: string): operator is Operator {
  return Object.hasOwn(MIRRORED, operator);
}

export function isEquating(operator: string): boolean {
  return operator === "==" || operator === "!=";
}

/** `order` is negative if the left side comes first. */
export function holds(operator: Operator, order: number): boolean {
  return order === 0
    ? operator !== "!=" && operator.endsWith("=")
    : operator === "!=" || operator[0] === (order < 0 ? "<" : ">");
}

/** Compares a text with a literal. It gives nothing where that is a number, and the text is neither one nor blank. */
export function comparingWith(
  operator: Operator,
  literal: LiteralText,
  operand: Operand,
): (text: string, numberOf: () => Exact | undefined) => boolean | undefined {
  if (isEquating(operator)) {
    const isEqual = equalTo(literal, operand);
    return (text) => isEqual(text) === (operator === "==");
  }
  if (literal.kind === "string") return (text) => holds(operator, compareUtf8(text, literal.value));
  const bound = literalNumber(literal.spelling)!;
  return (text, numberOf) => {
    const number = numberOf();
    if (number !== undefined) return holds(operator, compareExact(number, bound));
    return isBlank(text) ? false : undefined;
  };
}
