import { cellLiteral } from "../cells/cell-literal";
import { whyNoNumber } from "../cells/numbers";
import { type Problem, replacing } from "../diagnostics/problem";
import { listed, nearest, quoted, ticked } from "../diagnostics/wording";
import { Verdict } from "../dialect/dialect";
import type { ComparisonPlan, Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { placeOfCell } from "../shape/relation";
import { spellValue } from "../syntax/spell";
import { comparisonsOf } from "../syntax/walk";
import { encloses } from "../text/span";
import { reportCells, unitsWhere } from "./cell-links";

/** Suggesting a value is not worth a noticeable pause. */
const MAX_SUGGESTION_CANDIDATES = 2000;

/** Comparisons that fail on a cell, or that no cell can meet. Those that a trap explains are left out. */
export function checkComparisons(plan: Plan, survey: Survey, traps: readonly Problem[]): Problem[] {
  return plan.comparisons.flatMap((comparison) => {
    if (comparison.failures.size > 0) return [failed(plan, comparison)];
    if (traps.some(({ span }) => encloses(comparison.node.span, span))) return [];
    const hasOwnError = survey.tally({ node: comparison.block }).none !== undefined;
    const problem = straySpaces(plan, comparison) ?? (hasOwnError ? undefined : neverMatches(plan, comparison));
    return problem ? [problem] : [];
  });
}

function failed({ relation, dialect, style }: Plan, { node, field, column, failures }: ComparisonPlan): Problem {
  const units = [...failures].sort((a, b) => a - b);
  const cell = column.cell(units[0]!);
  if (dialect.name === "standalone") {
    const { subject, others, related } = reportCells(
      relation,
      field,
      units,
      (unit) => `${quoted(column.cell(unit))} is not a number`,
    );
    return {
      code: "bad-number",
      span: node.span,
      message: `\`${node.operator}\` compares numbers here. ${subject} ${whyNoNumber(cell, style)}.${others}`,
      related,
    };
  }
  const { subject, others, related } = reportCells(
    relation,
    field,
    units,
    (unit) => `${quoted(column.cell(unit))} makes rustc fail when it is compared`,
  );
  const message = `${subject} makes rustc fail, since the crate lexes each compared cell as Rust. ${cellLiteral(cell).lexerError}. Exclude the row by an earlier comparison, change the cell, or use a .csvt template.${others}`;
  return { code: "compare-lexer", span: node.span, message, related };
}

function straySpaces(
  { relation }: Plan,
  { node, block, field, column, verdicts }: ComparisonPlan,
): Problem | undefined {
  const { literal, operator } = node;
  if (literal.kind !== "string" || (operator !== "==" && operator !== "!=")) return undefined;
  const differs = operator === "==" ? Verdict.no : Verdict.yes;
  const spelledOut = comparisonsOf(block.condition).map((other) => other.literal.value);
  const isNearMiss = column.values.map(
    (cell, code) => verdicts[code] === differs && cell.trim() === literal.value && !spelledOut.includes(cell),
  );
  if (!isNearMiss.includes(true)) return undefined;
  const units = unitsWhere(relation.size, (unit) => isNearMiss[column.codes[unit]!]!);
  const { subject, others, related } = reportCells(
    relation,
    field,
    units,
    () => `only spaces keep this from being ${literal.spelling}`,
  );
  const message = `${subject} is not equal to ${literal.spelling}, but only because of spaces. Remove them, or compare with that spelling too.${others}`;
  return { code: "stray-spaces", span: node.span, message, related };
}

function neverMatches(
  { relation, dialect, style }: Plan,
  { node, field, column, verdicts }: ComparisonPlan,
): Problem | undefined {
  if (relation.size === 0 || verdicts.includes(Verdict.yes)) return undefined;
  const { literal, operator } = node;
  const meant =
    operator === "==" ? nearest(literal.value, column.values.slice(0, MAX_SUGGESTION_CANDIDATES)) : undefined;
  const spelled = meant === undefined ? undefined : spellValue(meant, dialect.name, style);
  const advice =
    spelled === undefined
      ? `It holds ${listed(column.values.slice(0, 5).map(quoted))}${column.values.length > 5 ? " and more" : ""}.`
      : `Did you mean ${ticked(spelled)}?`;
  return {
    code: "never-matches",
    span: node.span,
    message: `No cell of ${ticked(field.name)} meets this comparison. ${advice}`,
    related: field.headers.map((header) => ({ ...placeOfCell(header), message: "the column", isContext: true })),
    fixes: spelled ? [replacing(literal.span, spelled, `Change to ${ticked(spelled)}`)] : [],
  };
}
