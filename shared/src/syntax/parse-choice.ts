// `match` and `if`, which choose one of several values.
import { IF, matching } from "../cells/methods/choices";
import type { Cursor } from "./cursor";
import { reportsRichPattern } from "./habits";
import { operationOf, takeName, type ValueParser } from "./operations";
import { parseLiteral } from "./parse-literal";
import type { Application, Literal, Match, Value } from "./tree";

/** A column may be named `match` too. */
export function seesMatch(cursor: Cursor): boolean {
  return seesKeyword(cursor, "match");
}

/** So may one be named `if`, and then be the subject of a `match`. */
export function seesIf(cursor: Cursor): boolean {
  return seesKeyword(cursor, "if") && (!cursor.sees("{", 1) || cursor.sees("}", 3));
}

function seesKeyword(cursor: Cursor, keyword: string): boolean {
  const next = cursor.peek(1);
  if (!cursor.sees(keyword) || !next || /^(?:asc|desc)$/.test(next.text)) return false;
  return next.kind !== "punct" || (/^[-!]$/.test(next.text) && !cursor.sees("=", 2) && cursor.seesLater("{"));
}

export function parseIf(cursor: Cursor, parser: ValueParser): Application | undefined {
  const keyword = takeName(cursor);
  cursor.shapingOnly(keyword.span, "`if`");
  const condition = parser.value(cursor);
  const then = condition && parseBranch(cursor, parser);
  if (!then) return undefined;
  if (!cursor.take("else"))
    return cursor.expected('`else`, since a value is needed either way. For nothing, write `else { "" }`');
  const otherwise = seesIf(cursor) ? parser.primary(cursor) : parseBranch(cursor, parser);
  if (!otherwise) return undefined;
  const operation = operationOf(cursor, keyword.span, keyword, [IF], [condition, then, otherwise]);
  return { kind: "application", form: "keyword", ...operation };
}

function parseBranch(cursor: Cursor, parser: ValueParser): Value | undefined {
  const inside = cursor.enter("{");
  if (!inside) return cursor.expected("a value in braces, as in `if size > 9 { 1 } else { 0 }`");
  const value = reportsPath(inside, "A branch") ? undefined : parser.value(inside);
  return !value || inside.atEnd ? value : inside.expected("an operator or `}`");
}

function reportsPath(cursor: Cursor, owner: string): boolean {
  if (cursor.peek()?.kind !== "word" || !cursor.source.spells(cursor.index + 1, "::")) return false;
  const message = `${owner} gives text, which \`#(…)\` then prints as code. Put it in quotes: \`"Kind::X"\`.`;
  cursor.report("syntax", cursor.here, message);
  return true;
}

export function parseMatch(cursor: Cursor, parser: ValueParser): Match | undefined {
  const keyword = takeName(cursor);
  cursor.shapingOnly(keyword.span, "`match`");
  const subject = parser.value(cursor);
  if (!subject) return undefined;
  const inside = cursor.enter("{");
  if (!inside) return cursor.expected('the arms in braces, as in `match kind { "a" => "x", _ => kind }`');
  const arms: Match["arms"] = [];
  const taken: Literal[] = [];
  const nextArm = (from: Cursor): Arm | undefined => parseArm(from, parser, subject, taken);
  while (!inside.atEnd) {
    const arm = nextArm(inside);
    if (!arm) return void inside.skim(nextArm);
    arms.push(arm);
  }
  if (arms.length === 0) inside.expect({ kind: "arm", subject, taken, isAlternative: false });
  const meaning = matching(arms.map(({ patterns }) => patterns));
  const operands = [subject, ...arms.map(({ value }) => value)];
  return {
    kind: "match",
    ...operationOf(cursor, keyword.span, keyword, [meaning], operands),
    subject,
    arms,
    body: inside.span,
  };
}

type Arm = Match["arms"][number];

/** With the comma after it. */
function parseArm(cursor: Cursor, parser: ValueParser, subject: Value, taken: Literal[]): Arm | undefined {
  const first = cursor.here;
  const expectPattern = (isAlternative: boolean): void => cursor.expect({ kind: "arm", subject, taken, isAlternative });
  expectPattern(false);
  const patterns: Literal[] | undefined = cursor.take("_") ? undefined : [];
  while (patterns && (cursor.take("|") || patterns.length === 0)) {
    expectPattern(true);
    const literal = parseLiteral(cursor);
    if (!literal) return reportsRichPattern(cursor) ? undefined : cursor.expected("a string, a number or `_`");
    patterns.push(literal);
    taken.push(literal);
  }
  if (!cursor.takeOperator("=>"))
    return reportsRichPattern(cursor) ? undefined : cursor.expected("`=>` and what the arm gives");
  if (reportsPath(cursor, "An arm")) return undefined;
  // As in Rust, an arm that ends in a brace needs no comma, so a `-` or a `|` after it begins the next.
  const endsInBrace = seesMatch(cursor) || seesIf(cursor);
  const value = endsInBrace ? parser.operand(cursor) : parser.value(cursor);
  if (!value) return undefined;
  const span = cursor.since(first);
  if (cursor.take(",")) expectPattern(false);
  else if (!cursor.atEnd && !endsInBrace) return cursor.expected("`,` before the next arm");
  return { span, patterns, value };
}
