// The values that are no methods, in the shape of one.
import { isBlank } from "../cells/blanks";
import type { Method } from "../cells/methods/method";
import { cellNumber, literalNumber, tidyNumber } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import { quoted } from "../diagnostics/wording";
import { holds } from "../dialect/standalone";
import { textOfLiteral } from "../syntax/parse-literal";
import type { Literal, Match, Operator } from "../syntax/tree";
import { compareUtf8 } from "../text/utf8-order";
import type { Field } from "./relation";

export type Operation = Required<Pick<Method, "apply">> & Pick<Method, "needs" | "gives"> & { key: string };

/** Gets the subject, and then the value of each arm. */
export function matching({ arms }: Match, subject: Field): Operation {
  const inputFor = (text: string): number =>
    1 + arms.findIndex(({ patterns }) => patterns?.some((pattern) => isEqual(pattern, text, subject)) ?? true);
  return {
    key: JSON.stringify([subject.isNumber, arms.map(({ patterns }) => patterns?.map(({ spelling }) => spelling))]),
    needs: ([text]) => [inputFor(text!), 0],
    apply(texts) {
      const input = inputFor(texts[0]!);
      return input > 0 ? texts[input]! : { reason: "fits no arm of this `match`. Add one for it, or `_` for all else" };
    },
  };
}

/** As in a condition: a number is equal to the cell that is spelled the same, and to a computed one of its value. */
export function isEqual(pattern: Literal, text: string, { style, isNumber }: Field): boolean {
  if (pattern.kind === "number" && isNumber) {
    const [number, wanted] = [cellNumber(text, style), literalNumber(pattern.spelling)];
    return number !== undefined && wanted !== undefined && number >= wanted && number <= wanted;
  }
  if (pattern.kind === "number") return (tidyNumber(text, style) ?? text) === pattern.spelling;
  return (pattern.kind === "boolean" ? text.trim().toLowerCase() : text) === textOfLiteral(pattern);
}

/** Two values are equal if their texts are. Numbers are ordered by value, and other texts by their bytes. */
export function comparing(operator: Operator, rightStyle: CellStyle): Operation {
  return {
    key: JSON.stringify([operator, rightStyle]),
    apply([left = "", right = ""], leftStyle) {
      if (operator === "==" || operator === "!=") return String((left === right) === (operator === "=="));
      if (isBlank(left) || isBlank(right)) return "false";
      const [a, b] = [cellNumber(left, leftStyle), cellNumber(right, rightStyle)];
      if (a !== undefined && b !== undefined) return String(holds(a, operator, b));
      if (a === undefined && b === undefined) return String(holds(compareUtf8(left, right), operator, 0));
      return {
        reason: `is compared with ${quoted(right)}, but only one of them is a number. Mend the cell, or exclude the row earlier`,
      };
    },
  };
}
