// A comparison, and the slips that are common in one.
import { literalNumber } from "../cells/exact";
import { BINARY_OPERATORS, comparisonWith } from "../cells/methods/operators";
import { isEquating, MIRRORED, type Operator } from "../cells/order";
import { replacing } from "../diagnostics/problem";
import { stringLiteral } from "../rust/strings";
import { join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { operationOf } from "./operations";
import type { Name, Value } from "./tree";
import { isNegation, operandsOf, outerSpanOf } from "./walk";

const MAX_HEADER_TOKENS = 40;

/** `first` is where `left` starts. */
export function comparisonOf(cursor: Cursor, first: Span, left: Value, method: Name, right: Value): Value | undefined {
  const operator = method.name as Operator;
  if (isNegation(left) && !left.outer && operandsOf(left)[0]!.kind === "column") {
    const span = cursor.since(outerSpanOf(operandsOf(left)[0]!));
    const fix = replacing(span, `(${cursor.textOf(span)})`, "Put the comparison in parentheses");
    return cursor.report("syntax", first, "`!` binds tighter than a comparison. Write `!(a == b)`.", [fix]);
  }
  if (left.kind === "constant" && right.kind === "constant") {
    const standalone = `To name a column, write \`{${left.literal.spelling}}\`.`;
    const advice = cursor.say({ crate: "Name the column without quotes.", standalone });
    return cursor.report("syntax", left.span, `One side of a comparison must be a column. ${advice}`);
  }
  if (!isEquating(operator))
    cursor.standaloneOnly("standalone-comparison", method.span, `\`${operator}\``, "It has only `==` and `!=`.");
  const [value, constant] = left.kind === "constant" ? [right, left] : [left, right];
  if (constant.kind !== "constant") return comparisonOfValues(cursor, first, left, method, right);
  const { literal } = constant;
  if (!isEquating(operator) && literal.kind !== "string" && literalNumber(literal.spelling) === undefined)
    return cursor.report("syntax", literal.span, `\`${operator}\` compares with a number or a string.`);
  const facing = value === left ? operator : MIRRORED[operator];
  const operation = operationOf(cursor, first, method, [comparisonWith(facing, literal)], [value]);
  if (value.kind !== "column") cursor.shapingOnly(value.span, "Comparing anything but a column");
  return { kind: "comparison", ...operation, value, operator: facing, literal };
}

function comparisonOfValues(cursor: Cursor, first: Span, left: Value, method: Name, right: Value): Value | undefined {
  if (right.kind === "column" && !right.outer) {
    right.mayBeText = true;
    if (!cursor.context.grammar.hasExpressions && left.kind === "column") {
      cursor.context.call.columns.pop();
      const message = `A column is compared with a literal. For the text, write \`"${right.name}"\`.`;
      return cursor.report("syntax", right.span, message, [
        replacing(right.span, `"${right.name}"`, "Put it in quotes"),
      ]);
    }
  }
  cursor.shapingOnly(outerSpanOf(right), "A value on both sides of a comparison");
  const operation = operationOf(cursor, first, method, [BINARY_OPERATORS[method.name]!], [left, right]);
  return { kind: "application", form: "binary", ...operation };
}

/** `Region Name == …` or `ISO3166-1 == …`: a header that needs quotes here. */
export function reportsUnquotedHeader(cursor: Cursor): boolean {
  let length = 0;
  while (length < MAX_HEADER_TOKENS && /^[\p{L}\d_./-]+$/u.test(cursor.peek(length)?.text ?? "")) length++;
  if (length < 2 || cursor.peek()!.kind !== "word" || !/^[=!<>]$/.test(cursor.peek(length)?.text ?? "")) return false;
  const span = join(cursor.peek()!, cursor.peek(length - 1)!);
  const written = cursor.textOf(span);
  if (!cursor.context.grammar.hasExpressions) {
    cursor.standaloneOnly("standalone-column", span, "A header with spaces or punctuation");
    return true;
  }
  // Without two words side by side, it is an expression.
  if (!/[\p{L}\d_]\s+[\p{L}\d_]/u.test(written) || /\sas\s+[iuf](?:\d+|size)\b/.test(written)) return false;
  const meant = `{${stringLiteral(written)}}`;
  const message = `A header with spaces or punctuation needs braces and quotes: \`${meant}\`.`;
  cursor.report("syntax", span, message, [replacing(span, meant, `Change to \`${meant}\``)]);
  return true;
}
