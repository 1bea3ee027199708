import { FAILED } from "../cells/lists";
import { differenceOf, Spellings } from "../cells/nearness";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { listed, nearest, quoted, ticked } from "../diagnostics/wording";
import { type Dialect, Verdict } from "../dialect/dialect";
import type { Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { reportCells } from "../shape/cell-links";
import { faultsOf } from "../shape/faults";
import type { ComparisonPlan } from "../shape/predicates";
import { headersOf } from "../shape/relation";
import { placeOfCell } from "../shape/sheet";
import type { Value } from "../syntax/tree";
import { encloses } from "../text/span";
import { checkNearMatches } from "./near-matches";

/** Suggesting a value is not worth a noticeable pause. */
const MAX_SUGGESTION_CANDIDATES = 2000;
/** Tests that hold a text or a pattern, in which one can slip. */
const SEARCHES = /^(?:contains|starts_with|ends_with|matches|==)$/;

/** Comparisons that fail on a cell, or that no cell can meet. Those that a trap explains are left out. */
export function checkComparisons(plan: Plan, survey: Survey, traps: readonly Problem[]): Problem[] {
  const nearMatches = checkNearMatches(plan);
  const problems = plan.comparisons.flatMap((comparison) => {
    const { node, block, failures } = comparison;
    if (failures.size > 0) return failuresOf(comparison, plan.dialect);
    if (traps.some(({ span }) => encloses(node.span, span))) return [];
    const hasOwnError = block !== undefined && survey.tally({ node: block }).none !== undefined;
    const isSpaces = nearMatches.some(({ code, span }) => code === "stray-spaces" && span === node.span);
    return (hasOwnError || isSpaces ? undefined : neverMatches(plan, comparison)) ?? [];
  });
  const isExplained = ({ span }: Problem): boolean =>
    [...traps, ...problems].some((other) => encloses(span, other.span));
  return [...problems, ...nearMatches.filter((problem) => !isExplained(problem))];
}

export function failuresOf({ node, relation, field, column, failures }: ComparisonPlan, dialect: Dialect): Problem[] {
  if (failures.size === 0) return [];
  const faults = faultsOf(relation, field, failures);
  const units = [...failures].filter((unit) => column.cell(unit) !== FAILED).sort((a, b) => a - b);
  if (units.length === 0 || node.kind !== "comparison") return faults;
  const cell = column.cell(units[0]!);
  const explained = (subject: string): ReturnType<Dialect["uncomparable"]> =>
    dialect.uncomparable(cell, subject, node.operator, field.style);
  const describe = (unit: number): string => `${quoted(column.cell(unit))} ${explained("").fault}`;
  const { subject, others, related } = reportCells(relation, field, units, describe);
  const { code, message } = explained(subject);
  return [...faults, { code, span: node.span, message: message + others, related }];
}

function neverMatches(plan: Plan, comparison: ComparisonPlan): Problem | undefined {
  const { node, field } = comparison;
  if (!rulesOut(plan, comparison) || field.isOfGroup) return undefined;
  if (node.kind !== "comparison") {
    const isSearch = node.kind === "application" && SEARCHES.test(node.method.name);
    return isSearch ? { code: "never-matches", span: node.span, message: "No row meets this condition." } : undefined;
  }
  // A threshold in `#if` loses no row. It provides for cells that the table may yet get.
  if (comparison.block?.directive === "if" && /[<>]/.test(node.operator)) return undefined;
  const values = comparison.column.values.filter((value) => value !== FAILED);
  const { advice, fixes } = suggestionFor(plan, comparison) ?? {
    advice: `It holds ${listed(values.slice(0, 5).map(quoted))}${values.length > 5 ? " and more" : ""}.`,
    fixes: [],
  };
  const related = headersOf(field).map((header) => ({
    ...placeOfCell(header),
    message: "the column",
    isContext: true,
  }));
  return {
    code: "never-matches",
    span: node.span,
    message: `No cell of ${ticked(field.name)} meets this comparison. ${advice}`,
    related,
    fixes,
  };
}

/** Whether no cell meets the comparison, and so no row meets its condition: after `||`, the other half may. */
export function rulesOut({ comparisons, dialect }: Plan, { node, whole, relation, verdicts }: ComparisonPlan): boolean {
  if (relation.size === 0 || verdicts.includes(Verdict.yes)) return false;
  const mayHold = (part: Value): boolean => {
    if (part.kind === "chain")
      return dialect.connect(
        part.operands.map((operand) => () => mayHold(operand)),
        part.connectives,
      )(0);
    return comparisons.find((other) => other.node === part)?.verdicts.includes(Verdict.yes) ?? true;
  };
  const isCause = (part: Value): boolean =>
    part === node || (part.kind === "chain" && !mayHold(part) && part.operands.some(isCause));
  return isCause(whole);
}

/** The value that was probably meant. */
export function suggestionFor(
  { dialect }: Plan,
  { node, field, column }: ComparisonPlan,
): { advice: string; fixes: Fix[] } | undefined {
  if (node.kind !== "comparison" || node.operator !== "==") return undefined;
  const values = column.values.filter((value) => value !== FAILED);
  const typed = { text: node.literal.value, style: field.style };
  const [near] = new Spellings(values, field.style).near(typed).filter((value) => value !== typed.text);
  const meant = near ?? nearest(typed.text, values.slice(0, MAX_SUGGESTION_CANDIDATES));
  const spelled = meant === undefined ? undefined : dialect.spellValue(meant, field.style);
  if (spelled === undefined) return undefined;
  const difference = near === undefined ? undefined : differenceOf({ ...typed, text: near }, typed);
  return {
    advice: `Did you mean ${ticked(spelled)}?${difference ? ` It differs only by ${difference.words}.` : ""}`,
    fixes: [replacing(node.literal.span, spelled, `Change to ${ticked(spelled)}`)],
  };
}
