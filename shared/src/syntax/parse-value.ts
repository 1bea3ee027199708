// Values: columns, literals, `match`, and the methods and functions on them.
import { METHODS } from "../cells/methods";
import { Pattern } from "../cells/patterns";
import { replacing } from "../diagnostics/problem";
import { MAX_NESTING } from "../diagnostics/settings";
import { counted, nearest, ticked } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import { at, join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { columnOf, mention, parseColumn, parseName, parseQualified, seesQualifier } from "./parse-column";
import { parseLiteral, textOfLiteral } from "./parse-literal";
import type { Application, Literal, Match, Name, Pieces, Value } from "./tree";
import { isOfGroup, joinsOf, partsOfValue } from "./walk";

/** At the start of a substitution, a string or a number is a column. Elsewhere it is itself. */
export function parseValue(cursor: Cursor, site: "bare" | "substitution" = "bare"): Value | undefined {
  const value = parseChain(cursor, site);
  if (!value || !givesPieces(value)) return value;
  const message = `\`${value.method.name}\` gives several pieces, which only \`#items(piece in …)\` and \`unnest(piece in …)\` can take.`;
  return cursor.report("syntax", value.method.span, message);
}

/** `tag in tags.split(";")`, which must be all that is there. */
export function parsePieces(cursor: Cursor): Pieces | undefined {
  const example = 'as in `tag in tags.split(";")`';
  const name = parseName(cursor, `a name for each piece, ${example}`);
  if (!name) return undefined;
  if (!cursor.take("in")) return cursor.expected(`\`in\`, ${example}`);
  const value = parseChain(cursor, "bare");
  if (!value) return undefined;
  if (!givesPieces(value))
    return cursor.expected('`.split(";")` or `.split_whitespace()`, to say where the pieces end');
  if (!cursor.atEnd) return cursor.expected("`)`. A method for each piece goes where the piece is used");
  const [list, separator] = value.operands as [Value, Value | undefined];
  if (separator && separator.kind !== "constant")
    return cursor.report("syntax", separator.span, "Write the separator as a string.");
  forbidGroupValues(cursor, [list], "cannot be split");
  return { name, list, separator: separator?.text };
}

/** Values with commas between them, up to the closing bracket. */
export function parseValues(cursor: Cursor): Value[] | undefined {
  const values: Value[] = [];
  while (!cursor.atEnd) {
    const value = parseValue(cursor);
    if (!value) return undefined;
    values.push(value);
    if (!cursor.take(",") && !cursor.atEnd) return cursor.expected("`,` or `)`");
  }
  return values;
}

/** `only` narrows it to one function. */
export function forbidGroupValues(cursor: Cursor, values: readonly Value[], why: string, only?: string): void {
  const found = values
    .flatMap(partsOfValue)
    .filter((value) => value.kind === "application")
    .find((value) => isOfGroup(value) && (only === undefined || value.method.name === only));
  if (found) cursor.report("syntax", found.span, `${ticked(found.text)} ${why}.`);
}

/** More than a column by its name, as far as the next tokens tell. */
export function seesValue(cursor: Cursor): boolean {
  const isCall = cursor.peek()?.kind === "word" && cursor.sees("(", 1);
  return (
    isCall ||
    seesMatch(cursor) ||
    seesQualifier(cursor) ||
    (cursor.sees(".", 1) && (cursor.peek(2)?.kind === "word" || !cursor.peek(2)))
  );
}

function givesPieces(value: Value): value is Application {
  return value.kind === "application" && METHODS.get(value.method.name)?.gives === "pieces";
}

function parseChain(cursor: Cursor, site: "bare" | "substitution"): Value | undefined {
  const first = cursor.here;
  let value = parseStart(cursor, site);
  for (let length = 0; value && !givesPieces(value) && cursor.take("."); length++) {
    if (length === MAX_NESTING)
      return cursor.report("limit", cursor.here, `A value takes at most ${MAX_NESTING} methods.`);
    value = parseApplication(cursor, first, value);
  }
  return value;
}

function parseStart(cursor: Cursor, site: "bare" | "substitution"): Value | undefined {
  if (seesMatch(cursor)) return parseMatch(cursor);
  if (seesQualifier(cursor)) return parseQualified(cursor);
  if (cursor.peek()?.kind === "word" && cursor.sees("(", 1)) return parseApplication(cursor, cursor.here);
  const column = site === "substitution" ? columnOf(cursor.peek(), site) : undefined;
  if (column) {
    cursor.next();
    return mention(cursor, column);
  }
  const literal = parseLiteral(cursor);
  return literal ? { kind: "constant", span: literal.span, text: textOfLiteral(literal) } : parseColumn(cursor);
}

function parseApplication(cursor: Cursor, first: Span, receiver?: Value): Application | undefined {
  const token = cursor.peek();
  if (token?.kind !== "word") return cursor.expected("a method, such as `trim()`");
  const method = { span: join(token, cursor.next()), name: token.text };
  const known = METHODS.get(method.name);
  const inside = cursor.enter("(");
  cursor.shapingOnly(cursor.since(first), receiver ? "A method" : "A function");
  if (!known) return unknownMethod(cursor, method, receiver, inside !== undefined);
  const usage = `\`${known.isFunction ? "" : "value."}${method.name}(${known.parameters.join(", ").replace("?", "")})\``;
  const fixes = !inside && known.parameters.length === 0 ? [replacing(at(method.span.end), "()", "Add `()`")] : [];
  if (!inside || (known.isFunction ?? false) === (receiver !== undefined))
    return cursor.report("syntax", method.span, `Write ${usage}.`, fixes);
  const given = parseValues(inside);
  if (!given) return undefined;
  const fewest = known.parameters.filter((name) => !name.endsWith("?")).length;
  if (given.length < fewest || given.length > known.parameters.length)
    return cursor.report(
      "syntax",
      inside.span,
      `\`${method.name}\` takes ${counted(known.parameters.length, "argument")}: ${usage}.`,
    );
  if (known.parameters[0] === "pattern" && !isSoundPattern(cursor, given)) return undefined;
  const span = cursor.since(first);
  return {
    kind: "application",
    span,
    text: cursor.textOf(span),
    method,
    operands: receiver ? [receiver, ...given] : given,
  };
}

function unknownMethod(
  cursor: Cursor,
  { name, span }: Name,
  receiver: Value | undefined,
  isCalled: boolean,
): undefined {
  if (receiver?.kind === "column" && !isCalled) {
    // It was meant as the name of a join, not of a column.
    cursor.context.call.columns.pop();
    const aliases = joinsOf(cursor.context.call).map(({ alias }) => alias.name);
    const alias = nearest(receiver.name, aliases);
    const whole = join(receiver.span, span);
    const advice = alias
      ? `Did you mean \`${alias}\`?`
      : `For a header with a dot, write \`{${stringLiteral(cursor.textOf(whole))}}\`.`;
    const fixes = alias ? [replacing(receiver.span, alias, `Change to \`${alias}\``)] : [];
    return cursor.report("syntax", whole, `No join before this is named ${ticked(receiver.name)}. ${advice}`, fixes);
  }
  const names = [...METHODS]
    .filter(([, { isFunction }]) => !isFunction === (receiver !== undefined))
    .map(([known]) => known);
  const meant = nearest(name, names);
  const advice = meant ? `Did you mean \`${meant}\`?` : `There are ${names.map(ticked).join(", ")}.`;
  const fixes = meant ? [replacing(span, meant, `Change to \`${meant}\``)] : [];
  return cursor.report(
    "syntax",
    span,
    `There is no ${receiver ? "method" : "function"} ${ticked(name)}. ${advice}`,
    fixes,
  );
}

function isSoundPattern(cursor: Cursor, [source, replacement]: readonly Value[]): boolean {
  const pattern = source!.kind === "constant" ? Pattern.of(source!.text) : 'it must be written out, as in `r"\\d+"`';
  if (typeof pattern === "string")
    return cursor.report("syntax", source!.span, `This is no pattern: ${pattern}.`) ?? false;
  const unknown = replacement?.kind === "constant" ? pattern.unknownGroupIn(replacement.text) : undefined;
  if (unknown === undefined) return true;
  const message = `The pattern has no group for ${ticked(unknown)}. Write \`\${1}\` where letters follow, and \`$$\` for a dollar sign.`;
  return cursor.report("syntax", replacement!.span, message) ?? false;
}

/** A column may be named `match` too. */
function seesMatch(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  return (
    cursor.sees("match") &&
    next !== undefined &&
    (next.text === "{" || (next.kind !== "punct" && !/^(?:asc|desc)$/.test(next.text)))
  );
}

function parseMatch(cursor: Cursor): Match | undefined {
  const keyword = cursor.next();
  cursor.shapingOnly(keyword, "`match`");
  const subject = parseValue(cursor);
  if (!subject) return undefined;
  const inside = cursor.enter("{");
  if (!inside) return cursor.expected('the arms in braces, as in `match kind { "a" => "x", _ => kind }`');
  const arms: Match["arms"] = [];
  while (!inside.atEnd) {
    const arm = parseArm(inside);
    if (!arm) return undefined;
    arms.push(arm);
    if (!inside.take(",") && !inside.atEnd && arm.value.kind !== "match")
      return inside.expected("`,` before the next arm");
  }
  const span = cursor.since(keyword);
  return { kind: "match", span, text: cursor.textOf(span), subject, arms, body: inside.span };
}

function parseArm(cursor: Cursor): Match["arms"][number] | undefined {
  const first = cursor.here;
  const patterns: Literal[] | undefined = cursor.take("_") ? undefined : [];
  while (patterns && (cursor.take("|") || patterns.length === 0)) {
    const literal = parseLiteral(cursor);
    if (!literal) return cursor.expected("a string, a number or `_`");
    patterns.push(literal);
  }
  if (!cursor.takeOperator("=>")) return cursor.expected("`=>` and what the arm gives");
  if (cursor.peek()?.kind === "word" && cursor.source.spells(cursor.index + 1, "::"))
    return cursor.report(
      "syntax",
      cursor.here,
      'An arm gives text, which `#(…)` then prints as code. Put it in quotes: `"Kind::X"`.',
    );
  const value = parseValue(cursor);
  return value && { span: cursor.since(first), patterns, value };
}
