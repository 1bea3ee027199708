import { replacing } from "../diagnostics/problem";
import { nearest, ticked } from "../diagnostics/wording";
import type { Token } from "../rust/lexer";
import type { Span } from "../text/span";
import type { Cursor } from "./cursor";
import { parseBound, parseName } from "./parse-column";
import { parseCondition } from "./parse-condition";
import { parseSourceOptions, parseTables } from "./parse-source";
import { forbidGroupValues, parsePieces, parseValue, parseValues } from "./parse-value";
import type { Compute, Filter, Join, Name, Pivot, Step, UniqueBy, Unnest } from "./tree";
import { joinsOf, leavesOf } from "./walk";

type StepParser = (inside: Cursor, whole: Span) => Step | undefined;

/** By the word that a step begins with. */
const STEP_PARSERS = new Map<string, StepParser>([
  ["compute", parseCompute],
  ["filter", parseFilter],
  ["unique_by", parseUniqueBy],
  ["unnest", parseUnnest],
  ["join", (inside, span) => parseJoin(inside, span, false)],
  ["left_join", (inside, span) => parseJoin(inside, span, true)],
  ["pivot", parsePivot],
]);

export function isStepName(word: string): boolean {
  return STEP_PARSERS.has(word);
}

/** Adds the step to its call: as much of it as could be read, so that its names can be offered. */
export function parseStep(keyword: Token, inside: Cursor, whole: Span): void {
  const { call, dialect } = inside.context;
  const parse = STEP_PARSERS.get(keyword.text);
  const problemCount = call.problems.length;
  if (!parse) {
    const names = ["options", ...STEP_PARSERS.keys()];
    const meant = keyword.text === "where" ? "filter" : nearest(keyword.text, names);
    const advice = meant
      ? `Did you mean \`${meant}\`?`
      : `Before the body, a call takes ${names.map(ticked).join(", ")}.`;
    const fixes = meant ? [replacing(keyword, meant, `Change to \`${meant}\``)] : [];
    inside.report("syntax", keyword, `${ticked(keyword.text)} is no step. ${advice}`, fixes);
  } else if (keyword.text !== "pivot" && dialect === "crate") inside.shapingOnly(keyword, `\`${keyword.text}(…)\``);
  else {
    const step = parse(inside, whole);
    if (step && !call.steps.includes(step)) call.steps.push(step);
  }
  // Without the whole step, names after it may be unknown or mean something else.
  call.isGarbled ||= call.problems.length > problemCount;
}

function parseCompute(cursor: Cursor, span: Span): Compute {
  const step: Compute = { kind: "compute", span, columns: [] };
  do {
    const name = parseName(cursor, 'a name for the new column, as in `compute(short = name.before(" ("))`');
    const value = name && (cursor.take("=") ? parseValue(cursor) : cursor.expected("`=` and a value"));
    if (!name || !value) return step;
    step.columns.push({ ...name, value });
  } while (cursor.take(",") && !cursor.atEnd);
  if (!cursor.atEnd) cursor.expected("`,` or `)`");
  return step;
}

function parseFilter(cursor: Cursor, span: Span): Filter | undefined {
  const condition = parseCondition(cursor);
  return condition && { kind: "filter", span, condition };
}

function parseUniqueBy(cursor: Cursor, span: Span): UniqueBy | undefined {
  const values = cursor.atEnd ? cursor.expected("a column, as in `unique_by(code)`") : parseValues(cursor);
  return values && { kind: "unique_by", span, values };
}

function parseUnnest(cursor: Cursor, span: Span): Unnest | undefined {
  const pieces = parsePieces(cursor);
  return pieces && { kind: "unnest", span, pieces };
}

function parseJoin(cursor: Cursor, span: Span, keepsUnmatched: boolean): Join | undefined {
  const { call } = cursor.context;
  const example = 'as in `join(region = "regions.csv", region_id == region.id)`';
  const alias = parseName(cursor, `a name for the other table, ${example}`);
  if (!alias) return undefined;
  if (joinsOf(call).some((other) => other.alias.name === alias.name))
    return cursor.report("syntax", alias.span, `Another join is named ${ticked(alias.name)} already.`);
  const tables = cursor.take("=") && parseTables(cursor);
  if (!tables)
    return call.problems.length > 0 ? undefined : cursor.expected(`\`=\` and the path of the other table, ${example}`);

  const step: Join = { kind: "join", span, alias, keepsUnmatched, tables, options: {} };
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
  forbidGroupValues(
    cursor,
    leavesOf(step.condition).map(({ value }) => value),
    "cannot decide a join. Put it in a `filter(…)` after it",
  );
  return step;
}

function parsePivot(cursor: Cursor, span: Span): Pivot | undefined {
  const first = cursor.here;
  const from = parseBound(cursor);
  const dots = cursor.takeOperator("..=", "..");
  if (!dots) return cursor.expected('a range of columns, such as `"jan"..="dec"` or `1..`');
  const to = parseBound(cursor);
  const range = cursor.since(first);
  const key = parsePivotName(cursor, "header");
  const value = key && parsePivotName(cursor, "cell");
  if (!key || !value) return undefined;
  if (cursor.context.dialect === "standalone") cursor.take(",");
  if (!cursor.atEnd) return cursor.expected("`)`: a pivot takes a range and two names");
  return { kind: "pivot", span, range, from, to, includesEnd: dots === "..=", key, value };
}

function parsePivotName(cursor: Cursor, holds: string): Name | undefined {
  const expected = `\`,\` and a name for the pivoted ${holds}, as in \`pivot(1.., month, total)\``;
  return cursor.take(",") ? parseName(cursor, expected) : cursor.expected(expected);
}
