import { replacing } from "../diagnostics/problem";
import { nearest, ticked } from "../diagnostics/wording";
import { isIdentifier } from "../rust/keywords";
import type { Span } from "../text/span";
import type { Cursor } from "./cursor";
import { takeName } from "./operations";
import { parseBound, parseName } from "./parse-column";
import { forbidGroupValues, parseCondition } from "./parse-condition";
import { takeDirection } from "./parse-header";
import { parseSource, parseSourceOptions } from "./parse-source";
import { parseMessage } from "./parse-string";
import { PARSER, parseValue } from "./parse-value";
import type { Argument, Join, Name, Pivot, PlainStep } from "./tree";
import { aliasesOf } from "./walk";

/** Adds the step to its call: as much of it as could be read, so that its names can be offered. */
export function parseStep(keyword: Name, inside: Cursor, span: Span): void {
  const { call, grammar } = inside.context;
  const problemCount = call.problems.length;
  if (keyword.name === "pivot") {
    const pivot = parsePivot(inside, span, keyword);
    if (pivot) call.steps.push(pivot);
  } else if (!grammar.hasExpressions) refuseStep(inside, keyword);
  else if (keyword.name === "join" || keyword.name === "left_join") parseJoin(inside, span, keyword);
  else parsePlainStep(inside, span, keyword);
  // Without the whole step, names after it may be unknown or mean something else.
  call.isGarbled ||= call.problems.length > problemCount;
}

function refuseStep(cursor: Cursor, { name, span }: Name): void {
  if (!nearest(name, ["pivot"])) return cursor.shapingOnly(span, "Any step but `pivot`");
  const fix = replacing(span, "pivot", "Change to `pivot`");
  cursor.report("syntax", span, `${ticked(name)} is no step. Did you mean \`pivot\`?`, [fix]);
}

function parsePlainStep(cursor: Cursor, span: Span, keyword: Name): void {
  const step: PlainStep = { kind: "plain", span, keyword, arguments: [] };
  cursor.context.call.steps.push(step);
  do {
    const takesMessage = keyword.name === "assert" && step.arguments.length === 1;
    cursor.expect(
      takesMessage ? { kind: "format" } : { kind: "column", site: "bare", takesValue: true, step: keyword.name },
    );
    if (cursor.atEnd) return;
    const message = takesMessage && parseMessage(cursor, PARSER);
    const argument = takesMessage ? message && { value: message, descending: false } : parseArgument(cursor, keyword);
    if (!argument) return;
    step.arguments.push(argument);
  } while (cursor.take(","));
  if (cursor.sees("="))
    cursor.report("syntax", cursor.here, "Write `==` to compare.", [replacing(cursor.here, "==", "Change to `==`")]);
  else if (!cursor.atEnd) cursor.expected("`,` or `)`");
}

function parseArgument(cursor: Cursor, keyword: Name): Argument | undefined {
  const isAssigned = cursor.sees("=", 1) && !cursor.source.spells(cursor.index + 1, "==");
  const isNamed = isIdentifier(cursor.peek()!.text) && (isAssigned || cursor.sees("in", 1));
  const name = isNamed ? parseName(cursor, "a name") : undefined;
  const binder = name && takeName(cursor);
  const value = parseValue(cursor, binder?.name === "in" ? "list" : "bare");
  return value && { name, binder, value, descending: takeDirection(cursor, keyword.name) };
}

function parseJoin(cursor: Cursor, span: Span, keyword: Name): void {
  const { call } = cursor.context;
  const example = 'as in `join(region = "regions.csv", region_id == region.id)`';
  const alias = parseName(cursor, `a name for the other table, ${example}`);
  if (!alias) return undefined;
  if (aliasesOf(call).some((other) => other.name === alias.name))
    return cursor.report("syntax", alias.span, `Another join is named ${ticked(alias.name)} already.`);
  const source = cursor.take("=") && parseSource(cursor);
  if (!source || !(source.tables ?? source.named))
    return call.problems.length > 0 ? undefined : cursor.expected(`\`=\` and the path of the other table, ${example}`);

  const step: Join = { kind: "join", span, keyword, alias, ...source, options: {} };
  step.named?.call.declares!.users.push({ call, source: step });
  // Its own condition names its columns.
  call.steps.push(step);
  let hasComma = cursor.take(",");
  if (hasComma && cursor.sees("options") && cursor.sees("(", 1)) {
    const keyword = cursor.next();
    parseSourceOptions(cursor.enter("(")!, cursor.since(keyword), step);
    hasComma = cursor.take(",");
  }
  step.condition = hasComma
    ? parseCondition(cursor)
    : cursor.expected(`\`,\` and which rows belong together, ${example}`);
  forbidGroupValues(cursor, step.condition, "cannot decide a join. Put it in a `filter(…)` after it");
  forbidGroupValues(cursor, step.condition, "cannot decide a join. Name it in a `compute(…)` before it", "above");
}

function parsePivot(cursor: Cursor, span: Span, keyword: Name): Pivot | undefined {
  const first = cursor.here;
  const from = parseBound(cursor);
  const dots = cursor.takeOperator("..=", "..");
  if (!dots) return cursor.expected('a range of columns, such as `"jan"..="dec"` or `1..`');
  const to = parseBound(cursor);
  const range = cursor.since(first);
  const key = parsePivotName(cursor, "header");
  const value = key && parsePivotName(cursor, "cell");
  if (!key || !value) return undefined;
  cursor.takeLastComma();
  if (!cursor.atEnd) return cursor.expected("`)`: a pivot takes a range and two names");
  return { kind: "pivot", span, keyword, range, from, to, includesEnd: dots === "..=", key, value };
}

function parsePivotName(cursor: Cursor, holds: string): Name | undefined {
  const expected = `\`,\` and a name for the pivoted ${holds}, as in \`pivot(1.., month, total)\``;
  return cursor.take(",") ? parseName(cursor, expected) : cursor.expected(expected);
}
