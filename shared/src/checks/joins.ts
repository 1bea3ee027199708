// Sums and counts that a join has silently changed.
import { type Problem, replacing } from "../diagnostics/problem";
import { counted, ticked } from "../diagnostics/wording";
import type { Plan } from "../evaluate/plan";
import type { TokenList } from "../rust/token-list";
import { lineLabel } from "../shape/cell-links";
import { unitsWhere } from "../shape/distinct";
import type { Relation } from "../shape/relation";
import { NO_MATCH } from "../shape/selection";
import { spellOperand } from "../syntax/spell";
import type { Application, Join, Value } from "../syntax/tree";
import { allValuesOf, blocksOf, columnsOf } from "../syntax/walk";

/** The functions to which a row that stands twice makes a difference. `count(v)` is not among them. */
const ADDING = /^(?:sum|running_sum|list|count\(\))/;

export function checkJoins(source: TokenList, plan: Plan): Problem[] {
  const { call, relations } = plan;
  const functions = allValuesOf(call).filter(
    (value): value is Application => value.kind === "application" && value.form === "function",
  );
  return call.steps.flatMap((step, index) => {
    const relation = relations[index + 1]!;
    if (step.kind !== "join" || !relation.joined) return [];
    const later = functions.filter(({ span }) => span.start > step.span.end);
    const counts = later.filter(({ method }) => method.name === "count");
    const isAdded =
      later.some(({ text }) => ADDING.test(text.replace(/\s/g, ""))) ||
      blocksOf(call).some(({ directive }) => directive === "rows");
    const isSifted = call.steps.slice(index + 1).some(({ keyword }) => keyword.name === "unique_by");
    return [
      ...(isAdded && !isSifted ? repeatedRows(step, relation) : []),
      ...counts.flatMap((count) => countedBlanks(source, plan, step, relation, count)),
    ];
  });
}

/** The units that come from the same row as the one before them. */
function furtherMatches(relation: Relation): number[] {
  const rowOf = (unit: number): number => relation.unitIn(relation.parent!, unit);
  return relation.size === relation.parent!.size
    ? []
    : unitsWhere(relation.size, (unit) => unit > 0 && rowOf(unit) === rowOf(unit - 1));
}

/** Where some key has rows that differ, the table is a list of things, in which two may be alike. */
function repeatedRows({ alias, condition }: Join, relation: Relation): Problem[] {
  const further = furtherMatches(relation);
  if (further.length === 0) return [];
  const { relation: other, units } = relation.joined!;
  const partners = units();
  const columns = other.fields.map((field) => other.columnOf(field));
  // A row that was pasted again often differs by a stray space.
  const differs = (unit: number): boolean =>
    columns.some((column) => column.cell(partners[unit]!).trim() !== column.cell(partners[unit - 1]!).trim());
  if (further.some(differs)) return [];
  const [first, again] = [partners[further[0]! - 1]!, partners[further[0]!]!];
  const lineOf = (unit: number): string => lineLabel(relation, other.rowAt(unit));
  const repeats = new Set(further.map((unit) => partners[unit]!)).size;
  const others = repeats > 1 ? ` This concerns ${counted(repeats, "row")}.` : "";
  return [
    {
      code: "repeated-row",
      span: condition!.span,
      message: `The row of ${ticked(alias.name)} on ${lineOf(again)} repeats the one on ${lineOf(first)}, so each row that matches it counts twice. Remove one of the two.${others}`,
      related: [
        { ...other.rowPlace(again), message: "this row repeats another" },
        { ...other.rowPlace(first), message: "the first of them", isContext: true },
      ],
    },
  ];
}

/** The row of blanks that a left join makes is counted like a match. */
function countedBlanks(source: TokenList, plan: Plan, step: Join, relation: Relation, count: Application): Problem[] {
  const field = plan.shaping.notes.values.get(count);
  const isTheirs = (value: Value): boolean => columnsOf(value).some((one) => one.qualifier?.name === step.alias.name);
  const partners = relation.joined!.units();
  if (!field?.home.has(relation.added[0]!) || !partners.includes(NO_MATCH)) return [];
  if (!count.operands.every(isTheirs) || isArrayLength(source, count)) return [];
  const { home } = field;
  const column = home.columnOf(field);
  const isAlways = (text: string): boolean => column.values.every((value) => value === "" || value === text);
  // Otherwise it may well count the rows on the left, or all rows.
  const isOfMatches =
    count.operands.length > 0 || isAlways("1") || (furtherMatches(relation).length > 0 && !isAlways(`${home.size}`));
  const [unit] = isOfMatches
    ? unitsWhere(home.size, (one) => partners[home.unitIn(relation, one)] === NO_MATCH && column.cell(one) !== "")
    : [];
  if (unit === undefined) return [];
  const key = columnsOf(step.condition!).find(isTheirs);
  const meant = key && count.operands.length === 0 ? `sum(if ${spellOperand(key)} == "" { 0 } else { 1 })` : undefined;
  const line = lineLabel(home, home.rowAt(unit));
  const advice = meant ? `To count only matches, write \`${meant}\`` : "Leave the blank out with a condition";
  return [
    {
      code: "counted-blank",
      span: count.span,
      message: `The row on ${line} has no match in ${ticked(step.alias.name)}, but its blanks count as one. ${advice}.`,
      related: [{ ...home.rowPlace(unit), message: "this row has no match" }],
      fixes: meant ? [replacing(count.span, meant, "Count only matches")] : [],
    },
  ];
}

/** `[T; #({count()})]` must fit the rows that are printed, with blanks or not. */
function isArrayLength(source: TokenList, { span }: Value): boolean {
  const parenthesis = source.parentOf(source.parentOf(source.indexBefore(span.start + 1)));
  return source.textAt(parenthesis - 2) === ";" && source.textAt(source.parentOf(parenthesis)) === "[";
}
