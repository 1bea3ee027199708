import { METHODS } from "../cells/methods";
import { literalNumber } from "../cells/numbers";
import { replacing } from "../diagnostics/problem";
import { stringLiteral } from "../rust/strings";
import { join, sliceOf, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { columnOf, mention, seesQualifier } from "./parse-column";
import { isLiteralNext, parseLiteral } from "./parse-literal";
import { parseValue, seesValue } from "./parse-value";
import type { Comparison, Condition, Connective, Name, Operator, Test, Value } from "./tree";

const MIRRORED: Record<Operator, Operator> = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** Reads all that is inside a pair of parentheses. */
export function parseCondition(cursor: Cursor): Condition | undefined {
  if (cursor.usesMacroArgument()) return mentionColumnsOnly(cursor);
  const first = cursor.here;
  const operands: Condition[] = [];
  const connectives: Connective[] = [];
  let end: number;
  for (;;) {
    const operand = parseOperand(cursor);
    if (!operand) return undefined;
    operands.push(operand);
    end = cursor.since(first).end;
    // A step that is laid out over several lines ends in a comma.
    if (cursor.context.dialect === "standalone" && !cursor.peek(1)) cursor.take(",");
    if (cursor.atEnd) break;
    const connective = cursor.takeOperator<Connective>("&&", "||");
    if (!connective) return cursor.expected("`&&`, `||` or the end of the condition");
    // The crate lets a condition end in a connective, so both dialects do.
    if (cursor.atEnd) break;
    connectives.push(connective);
  }
  return operands.length === 1
    ? operands[0]
    : { kind: "chain", span: { start: first.start, end }, operands, connectives };
}

function parseOperand(cursor: Cursor): Condition | undefined {
  const first = cursor.here;
  let negations = 0;
  while (cursor.take("!")) negations++;
  if (negations > 0) cursor.shapingOnly(first, "`!` before a condition");
  const group = cursor.enter("(");
  if (group)
    cursor.standaloneOnly(
      "standalone-parentheses",
      group.span,
      "Grouping a condition with parentheses",
      "It groups to the right: `a && b || c` means `a && (b || c)`.",
    );
  const operand = group ? parseCondition(group) : parseComparison(cursor);
  if (!operand || negations % 2 === 0) return operand;
  if (group || (operand.kind === "test" && isBoolean(operand.value)))
    return { kind: "negation", span: cursor.since(first), operand };
  const fix = replacing(operand.span, `(${cursor.textOf(operand.span)})`, "Put the comparison in parentheses");
  return cursor.report("syntax", first, "`!` binds tighter than a comparison. Write `!(a == b)`.", [fix]);
}

function isBoolean(value: Value): boolean {
  if (value.kind === "match") return value.arms.length > 0 && value.arms.every((arm) => isBoolean(arm.value));
  if (value.kind === "constant") return value.text === "true" || value.text === "false";
  return value.kind === "application" && METHODS.get(value.method.name)?.gives === "boolean";
}

function parseComparison(cursor: Cursor): Comparison | Test | undefined {
  const first = cursor.here;
  if (cursor.atEnd) return cursor.expected('a comparison, such as `kind == "rocky"`');
  if (!seesQualifier(cursor) && cursor.peek()?.text !== "match" && reportsUnquotedHeader(cursor)) return undefined;
  const leftLiteral = cursor.sees(".", 1) ? undefined : parseLiteral(cursor);
  const left = leftLiteral ? undefined : parseValue(cursor);
  const standsAlone = /^[&|,]?$/.test(cursor.peek()?.text ?? "");
  if (left && standsAlone && isBoolean(left)) return { kind: "test", span: cursor.since(first), value: left };
  const operatorStart = cursor.here;
  const operator = (leftLiteral ?? left) && parseOperator(cursor);
  if (!operator) return undefined;
  const method = { name: operator, span: cursor.since(operatorStart) };
  if (leftLiteral && isLiteralNext(cursor)) {
    const advice =
      cursor.context.dialect === "standalone"
        ? `To name a column, write \`{${leftLiteral.spelling}}\`.`
        : "Name the column without quotes.";
    return cursor.report("syntax", leftLiteral.span, `One side of a comparison must be a column. ${advice}`);
  }
  if (left && !isLiteralNext(cursor)) return parseOtherSide(cursor, first, left, method);
  const value = left ?? parseValue(cursor);
  const literal = value && (leftLiteral ?? parseLiteral(cursor));
  if (!value || !literal) return undefined;
  const span = cursor.since(first);
  if (
    operator !== "==" &&
    operator !== "!=" &&
    literal.kind !== "string" &&
    literalNumber(literal.spelling) === undefined
  ) {
    return cursor.report("syntax", literal.span, `\`${operator}\` compares with a number or a string.`);
  }
  return { kind: "comparison", span, value, operator: leftLiteral ? MIRRORED[operator] : operator, literal };
}

/** `Region Name == …` or `ISO3166-1 == …`: a header that needs quotes here. */
function reportsUnquotedHeader(cursor: Cursor): boolean {
  let length = 0;
  while (/^[\p{L}\d_./-]+$/u.test(cursor.peek(length)?.text ?? "")) length++;
  if (length < 2 || cursor.peek()!.kind !== "word" || !/^[=!<>]$/.test(cursor.peek(length)?.text ?? "")) return false;
  const span = join(cursor.peek()!, cursor.peek(length - 1)!);
  const meant = `{${stringLiteral(sliceOf(cursor.source.text, span))}}`;
  if (cursor.context.dialect === "crate")
    cursor.standaloneOnly("standalone-column", span, "A header with spaces or punctuation");
  else
    cursor.report("syntax", span, `A header with spaces or punctuation needs braces and quotes: \`${meant}\`.`, [
      replacing(span, meant, `Change to \`${meant}\``),
    ]);
  return true;
}

function parseOperator(cursor: Cursor): Operator | undefined {
  const first = cursor.here;
  const operator = cursor.takeOperator<Operator>("==", "!=", "<=", ">=", "<", ">");
  if (!operator) {
    if (!cursor.sees("=")) return cursor.expected("`==` or `!=`, and a value to compare with");
    return cursor.report("syntax", first, "Write `==` to compare.", [replacing(first, "==", "Change to `==`")]);
  }
  if (operator !== "==" && operator !== "!=") {
    cursor.standaloneOnly(
      "standalone-comparison",
      cursor.since(first),
      `\`${operator}\``,
      "It has only `==` and `!=`.",
    );
  }
  return operator;
}

/** After the operator, when no literal follows. */
function parseOtherSide(cursor: Cursor, first: Span, left: Value, method: Name): Test | undefined {
  const token = cursor.peek();
  if (token?.kind !== "word" && token?.text !== "{")
    return cursor.expected("a string, number or boolean to compare with");
  const isWord = token.kind === "word" && !seesValue(cursor);
  if (isWord && cursor.context.dialect === "crate") {
    const message = `A column is compared with a literal. For the text, write \`"${token.text}"\`.`;
    return cursor.report("syntax", token, message, [replacing(token, `"${token.text}"`, "Put it in quotes")]);
  }
  cursor.shapingOnly(token, "A value on both sides of a comparison");
  const right = parseValue(cursor);
  if (!right) return undefined;
  if (isWord && right.kind === "column") right.mayBeText = true;
  const span = cursor.since(first);
  return {
    kind: "test",
    span,
    value: { kind: "application", span, text: cursor.textOf(span), method, operands: [left, right] },
  };
}

/** A condition with a macro argument has no known meaning, but the columns written out in it can be checked. */
function mentionColumnsOnly(cursor: Cursor): undefined {
  while (!cursor.atEnd) {
    const isArgument = cursor.take("$") && !cursor.atEnd;
    if (cursor.atEnd) break;
    const column = columnOf(cursor.next(), "bare");
    if (!isArgument && column?.form === "word" && cursor.takeOperator("==", "!=")) mention(cursor, column);
  }
  return undefined;
}
