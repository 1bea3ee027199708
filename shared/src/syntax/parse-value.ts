// The one parser of expressions, by precedence. The grammar is in docs/language.md.
import { METHODS } from "../cells/methods";
import { LIST_LITERAL } from "../cells/methods/lists";
import { takenAt } from "../cells/methods/method";
import { BINARY_OPERATORS, connecting, type Connective, PREFIX_OPERATORS } from "../cells/methods/operators";
import { numericSuffix } from "../cells/numbers";
import { isComparing } from "../cells/order";
import { textOfLiteral } from "../cells/types";
import { replacing } from "../diagnostics/problem";
import { closerOf } from "../rust/brackets";
import { COMPARISON, gripOf } from "../rust/operators";
import { join, type Span } from "../text/span";
import { comparisonOf, reportsUnquotedHeader } from "./comparisons";
import type { Cursor } from "./cursor";
import { reportsForeignOperator, reportsItemOfRust, seesIndex } from "./habits";
import { depthOf, MAX_DEPTH, operationOf, takeName, tooDeep, type ValueParser } from "./operations";
import { parseIf, parseMatch, seesIf, seesMatch } from "./parse-choice";
import { columnOf, mention, parseColumn, parseQualified, seesQualifier } from "./parse-column";
import { isLiteralNext, parseLiteral } from "./parse-literal";
import { parseApplication } from "./parse-method";
import { parseFormatMacro, seesFormatMacro } from "./parse-string";
import type { ColumnRef, Expectation, Name, Value } from "./tree";
import { outerSpanOf } from "./walk";

/** At the start of a substitution, a string or a number is a column. In a `list`, a list is wanted. */
type Site = "bare" | "substitution" | "list";

export const ANY_VALUE: Expectation = { kind: "column", site: "bare", takesValue: true };

export const PARSER: ValueParser = {
  value: (cursor) => parseBinary(cursor, 0, "bare"),
  operand: (cursor) => parseUnary(cursor, "bare"),
  primary: (cursor) => nested(cursor, () => parsePrimary(cursor, "bare")),
  list: parseValues,
};

/** The longest first, so that `<=` is not taken for `<`. */
const OPERATORS = [...Object.keys(BINARY_OPERATORS), "&&", "||"].sort((a, b) => b.length - a.length);

export function parseValue(cursor: Cursor, site: Site = "bare"): Value | undefined {
  const value = parseBinary(cursor, 0, site);
  if (!value) cursor.skim(skimValue);
  return value;
}

/** Values with commas between them, up to the closing bracket. */
export function parseValues(cursor: Cursor): Value[] | undefined {
  const values: Value[] = [];
  for (cursor.expect(ANY_VALUE); !cursor.atEnd; cursor.expect(ANY_VALUE)) {
    const value = parseValue(cursor);
    if (!value) return undefined;
    values.push(value);
    if (!cursor.take(","))
      return cursor.atEnd ? values : cursor.expected(`\`,\` or \`${closerOf(cursor.source.textAt(cursor.opener)!)}\``);
  }
  return values;
}

/** More than a column by its name, as far as the next tokens tell. */
export function seesValue(cursor: Cursor): boolean {
  const isCall = cursor.peek()?.kind === "word" && cursor.sees("(", 1);
  return (
    isCall ||
    /^(?:[-!([]|\d.*\..*)$/.test(cursor.peek()?.text ?? "") ||
    operatorAt(cursor, 1) !== undefined ||
    (cursor.sees("as", 1) && numericSuffix(cursor.peek(2)?.text ?? "") !== undefined) ||
    (!cursor.peek(1) && (cursor.sees("if") || cursor.sees("match"))) ||
    seesIndex(cursor, 1) ||
    (cursor.sees("!", 1) && cursor.peek(2)?.kind === "open") ||
    seesIf(cursor) ||
    seesFormatMacro(cursor) ||
    seesMatch(cursor) ||
    seesQualifier(cursor) ||
    (cursor.sees(".", 1) && (cursor.peek(2)?.kind === "word" || !cursor.peek(2)))
  );
}

function skimValue(cursor: Cursor): void {
  if (cursor.next().kind === "punct") parseBinary(cursor, 0, "bare");
}

function operatorAt(cursor: Cursor, ahead = 0): string | undefined {
  return cursor.peek(ahead) && OPERATORS.find((operator) => cursor.source.spells(cursor.index + ahead, operator));
}

/** Takes the operators that bind tighter than `weakest`. */
function parseBinary(cursor: Cursor, weakest: number, site: Site): Value | undefined {
  const first = cursor.here;
  let left = parseUnary(cursor, site);
  while (left && !reportsForeignOperator(cursor)) {
    const name = operatorAt(cursor);
    const precedence = name === undefined ? 0 : gripOf(name)!;
    if (precedence <= weakest) return left;
    if (depthOf(left) >= MAX_DEPTH) return tooDeep(cursor);
    if (precedence < COMPARISON && name !== ".." && name !== "..=") {
      left = parseChain(cursor, first, left);
      continue;
    }
    const method = takeOperator(cursor, name!);
    if (precedence !== COMPARISON) cursor.shapingOnly(method.span, `\`${name}\``);
    if (name!.startsWith("..") && (cursor.atEnd || cursor.sees(",")))
      return (cursor.expect(ANY_VALUE), cursor.expected("the end of the range, as in `0..8` or `0..=max(code)`"));
    if (precedence === COMPARISON && left.kind !== "constant") cursor.expect({ kind: "value", subject: left });
    const right = parseBinary(cursor, precedence, "bare");
    if (!right) return undefined;
    if (precedence === COMPARISON && isComparing(operatorAt(cursor) ?? ""))
      return cursor.report("syntax", cursor.here, "Comparisons cannot be chained. Write `a < b && b < c`.");
    left = (precedence === COMPARISON ? comparisonOf : binaryOf)(cursor, first, left, method, right);
  }
  return undefined;
}

function binaryOf(cursor: Cursor, first: Span, left: Value, method: Name, right: Value): Value {
  const operation = operationOf(cursor, first, method, [BINARY_OPERATORS[method.name]!], [left, right]);
  return { kind: "application", form: "binary", ...operation };
}

function takeOperator(cursor: Cursor, name: string): Name {
  const first = cursor.here;
  cursor.takeOperator(name);
  return { name, span: cursor.since(first) };
}

/** A whole run of `&&` and `||`, however long. */
function parseChain(cursor: Cursor, first: Span, left: Value): Value | undefined {
  const operands = [left];
  const connectives: Name[] = [];
  for (let name = operatorAt(cursor); name === "&&" || name === "||"; name = operatorAt(cursor)) {
    const connective = takeOperator(cursor, name);
    cursor.expect(ANY_VALUE);
    // The crate lets a condition end in a connective, so both dialects do.
    if (cursor.atEnd && cursor.source.textAt(cursor.opener) === "(") break;
    const operand = parseBinary(cursor, gripOf("&&")!, "bare");
    if (!operand) return undefined;
    operands.push(operand);
    connectives.push(connective);
  }
  if (!connectives[0]) return left;
  const names = connectives.map(({ name }) => name as Connective);
  const operation = operationOf(cursor, first, connectives[0], [connecting(names)], operands);
  return { kind: "chain", ...operation, span: join(first, outerSpanOf(operands.at(-1)!)), connectives: names };
}

function parseUnary(cursor: Cursor, site: Site): Value | undefined {
  cursor.expect({ kind: "column", site: site === "substitution" ? site : "bare", takesValue: true });
  return nested(cursor, () => (seesPrefix(cursor) ? parsePrefixed(cursor) : parsePostfix(cursor, site)));
}

function nested(cursor: Cursor, parse: () => Value | undefined): Value | undefined {
  const { context } = cursor;
  if (context.depth >= MAX_DEPTH) return tooDeep(cursor);
  context.depth++;
  const value = parse();
  context.depth--;
  return value;
}

function seesPrefix(cursor: Cursor): boolean {
  // A sign belongs to its number, unless a method comes first: `-2.5.floor()` is `-(2.5.floor())`.
  const isSign = cursor.peek(1)?.kind === "number" && !(cursor.sees(".", 2) && !cursor.sees(".", 3));
  return cursor.sees("!") || (cursor.sees("-") && !isSign);
}

function parsePrefixed(cursor: Cursor): Value | undefined {
  const method = takeName(cursor);
  cursor.shapingOnly(method.span, `\`${method.name}\` before a value`);
  if (method.name === "!" && cursor.take("!")) return parseUnary(cursor, "bare");
  const operand = parseUnary(cursor, "bare");
  const meanings = [PREFIX_OPERATORS[method.name]!];
  return (
    operand && { kind: "application", form: "prefix", ...operationOf(cursor, method.span, method, meanings, [operand]) }
  );
}

function parsePostfix(cursor: Cursor, site: Site): Value | undefined {
  const first = cursor.here;
  let value = parsePrimary(cursor, site);
  while (value && !cursor.source.spells(cursor.index, "..") && cursor.take(".")) {
    if (depthOf(value) >= MAX_DEPTH) return tooDeep(cursor);
    cursor.expect({ kind: "method", receiver: value, wantsList: site === "list" });
    value = parseApplication(cursor, PARSER, first, value);
  }
  return value;
}

function parsePrimary(cursor: Cursor, site: Site): Value | undefined {
  if (cursor.sees("(")) return parseParenthesized(cursor.enter("(")!);
  if (cursor.sees("[")) return parseList(cursor);
  if (seesMatch(cursor)) return parseMatch(cursor, PARSER);
  if (seesIf(cursor)) return parseIf(cursor, PARSER);
  // It is a column so far, and may yet become a keyword.
  if (cursor.sees("if") || cursor.sees("match")) cursor.expect(ANY_VALUE, cursor.index);
  if (seesFormatMacro(cursor)) return parseFormatMacro(cursor, PARSER);
  if (reportsItemOfRust(cursor)) return undefined;
  if (seesQualifier(cursor)) return parseQualified(cursor);
  if (cursor.peek()?.kind === "word" && cursor.sees("(", 1)) return parseApplication(cursor, PARSER, cursor.here);
  const column = site === "substitution" ? columnOf(cursor.peek(), site) : undefined;
  if (column && !startsCalculation(cursor, column)) {
    cursor.next();
    // Before an operator, a quoted name would need its braces.
    return mention(cursor, column.form === "word" && operatorAt(cursor) ? { ...column, site: "bare" } : column);
  }
  const literal = parseLiteral(cursor);
  if (literal && column) literal.mayBeColumn = /^\d+$/.test(literal.spelling);
  if (literal) return { kind: "constant", span: literal.span, text: textOfLiteral(literal), literal };
  if (cursor.sees("&"))
    return cursor.report("syntax", cursor.here, "A value needs no `&`.", [
      replacing(cursor.here, "", "Remove the `&`"),
    ]);
  if (cursor.peek()?.kind !== "word" && !cursor.sees("{")) return cursor.expected("a column, a string or a number");
  return reportsUnquotedHeader(cursor) ? undefined : parseColumn(cursor);
}

/** Whether what would name a column at the start of a substitution is a literal, as in `1 << bit`. */
function startsCalculation(cursor: Cursor, { form }: ColumnRef): boolean {
  const operator = operatorAt(cursor, 1);
  const method = cursor.sees(".", 1) ? METHODS.get(cursor.peek(2)?.text ?? "")?.[0] : undefined;
  const takesNumber = (meaning = BINARY_OPERATORS[operator ?? ""]): boolean =>
    !!meaning && takenAt(meaning, 0) === "number";
  if (form === "index") return operator !== undefined || takesNumber(method);
  return form === "quoted" ? takesNumber() : operator !== undefined && isLiteralNext(cursor);
}

function parseList(cursor: Cursor): Value | undefined {
  const inside = cursor.enter("[")!;
  const method = { name: "[…]", span: { start: inside.span.start, end: inside.span.start + 1 } };
  cursor.shapingOnly(inside.span, "A list");
  const items = parseValues(inside);
  return (
    items && { kind: "application", form: "list", ...operationOf(cursor, inside.span, method, [LIST_LITERAL], items) }
  );
}

function parseParenthesized(inside: Cursor): Value | undefined {
  const value = parseValue(inside);
  const advice = "It groups to the right: `a && b || c` means `a && (b || c)`.";
  if (!inside.hasExpressions)
    inside.standaloneOnly("standalone-parentheses", inside.span, "Grouping a condition with parentheses", advice);
  if (!value) return undefined;
  inside.takeLastComma();
  if (!inside.atEnd) return inside.expected("an operator or `)`");
  value.outer = inside.span;
  return value;
}
