import { literalNumber } from "../cells/numbers";
import { replacing } from "../diagnostics/problem";
import { isLiteral, isPlainString } from "../rust/lexer";
import { stringLiteral, unquote } from "../rust/strings";
import { join, sliceOf } from "../text/span";
import type { Cursor } from "./cursor";
import { columnOf, mention, parseColumn } from "./parse-column";
import type { Comparison, Condition, Connective, Literal, Operator } from "./tree";

const MIRRORED: Record<Operator, Operator> = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** Reads all that is inside a pair of parentheses. */
export function parseCondition(cursor: Cursor): Condition | undefined {
  if (cursor.usesMacroArgument()) return mentionColumnsOnly(cursor);
  const first = cursor.here;
  const operands: Condition[] = [];
  const connectives: Connective[] = [];
  for (;;) {
    const group = cursor.enter("(");
    if (group)
      cursor.standaloneOnly(
        "standalone-parentheses",
        group.span,
        "Grouping a condition with parentheses",
        "It groups to the right: `a && b || c` means `a && (b || c)`.",
      );
    const operand = group ? parseCondition(group) : parseComparison(cursor);
    if (!operand) return undefined;
    operands.push(operand);
    if (cursor.atEnd) break;
    const connective = cursor.takeOperator<Connective>("&&", "||");
    if (!connective) return cursor.expected("`&&`, `||` or the end of the condition");
    // The crate lets a condition end in a connective, so both dialects do.
    if (cursor.atEnd) break;
    connectives.push(connective);
  }
  return operands.length === 1 ? operands[0] : { kind: "chain", span: cursor.since(first), operands, connectives };
}

function parseComparison(cursor: Cursor): Comparison | undefined {
  const first = cursor.here;
  if (cursor.atEnd) return cursor.expected('a comparison, such as `kind == "rocky"`');
  if (reportsUnquotedHeader(cursor)) return undefined;
  const leftLiteral = parseLiteral(cursor);
  const leftColumn = leftLiteral ? undefined : parseColumn(cursor);
  const operator = (leftLiteral ?? leftColumn) && parseOperator(cursor);
  if (!operator) return undefined;
  if (leftLiteral && leftLiteral.kind === "string" && isLiteralNext(cursor)) {
    const advice =
      cursor.context.dialect === "standalone"
        ? `To name a column, write \`{${leftLiteral.spelling}}\`.`
        : "Name the column without quotes.";
    return cursor.report("syntax", leftLiteral.span, `One side of a comparison must be a column. ${advice}`);
  }
  const column = leftColumn ?? parseColumn(cursor);
  const literal = column && (leftLiteral ?? parseLiteral(cursor) ?? expectedLiteral(cursor));
  if (!column || !literal) return undefined;
  const span = cursor.since(first);
  if (
    operator !== "==" &&
    operator !== "!=" &&
    literal.kind !== "string" &&
    literalNumber(literal.spelling) === undefined
  ) {
    return cursor.report("syntax", literal.span, `\`${operator}\` compares with a number or a string.`);
  }
  return { kind: "comparison", span, column, operator: leftLiteral ? MIRRORED[operator] : operator, literal };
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

function isLiteralNext(cursor: Cursor): boolean {
  const token = cursor.peek(cursor.sees("-") && cursor.peek(1)?.kind === "number" ? 1 : 0);
  return token !== undefined && (isLiteral(token) || token.text === "true" || token.text === "false");
}

function parseLiteral(cursor: Cursor): Literal | undefined {
  if (!isLiteralNext(cursor)) return undefined;
  const first = cursor.here;
  const sign = cursor.take("-")?.text ?? "";
  const token = cursor.next();
  const span = cursor.since(first);
  const spelling = sign + token.text.replaceAll("\r\n", "\n");
  if (isPlainString(token)) return { span, kind: "string", spelling, value: unquote(token.text).value };
  const kind = token.kind === "number" ? "number" : token.kind === "word" ? "boolean" : "other";
  return { span, kind, spelling, value: spelling };
}

function expectedLiteral(cursor: Cursor): undefined {
  const token = cursor.peek();
  if (token?.kind !== "word") return cursor.expected("a string, number or boolean to compare with");
  const fix = replacing(token, `"${token.text}"`, "Put it in quotes");
  return cursor.report(
    "syntax",
    token,
    `A column is compared with a literal. For the text, write \`"${token.text}"\`.`,
    [fix],
  );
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
