// Columns that are meant as numbers, where a cell would silently be something else.
import { isBlank } from "../cells/blanks";
import { numbersOf } from "../cells/exact";
import { FAILED } from "../cells/lists";
import type { CellStyle } from "../cells/renderer";
import type { Problem } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { reportCells } from "../shape/cell-links";
import { unitsWhere } from "../shape/distinct";
import { faultsOf } from "../shape/faults";
import { type Field, Relation } from "../shape/relation";
import { stepNamed } from "../shape/steps";
import type { Value } from "../syntax/tree";
import { applying } from "../syntax/value-fixes";
import { allValuesOf, valuesOfStep } from "../syntax/walk";
import type { Column } from "../table/column";
import { separatorFixes } from "./number-fixes";

const GROUPED = /^\s*[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\s*$/;
const SUFFIXED = /^-?\d[\d_.]*_?[iuf](?:\d+|size)$/;
/** Only a numeric suffix makes a Rust number of this. */
const CAPITAL_BASE = /^-?0[XOB]/;

/** Whether at least half of the filled cells are numbers, if only with commas between thousands. */
function isNumeric(column: Column, style: CellStyle): boolean {
  const numbers = numbersOf(column, style);
  let numberCount = 0;
  let textCount = 0;
  column.values.forEach((cell, code) => {
    if (numbers[code] !== undefined || GROUPED.test(cell)) numberCount += column.counts[code]!;
    else if (cell.trim() !== "" && cell !== FAILED) textCount += column.counts[code]!;
  });
  return numberCount > 0 && numberCount >= textCount;
}

export function nonNumbers(
  plan: Plan,
  { node, rendering, fields, owner: { relation } }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  const { style } = fields[0]!;
  const column = rendering.variants;
  if (node.form !== "tokens" || fields.length !== 1 || node.texts.join("") !== "" || !isNumeric(column, style))
    return undefined;
  const numbers = numbersOf(column, style);
  // A text that the template itself gives, as in `limit.or("u32::MAX")`, is meant.
  const given = fields[0]!.role === "computed" ? allValuesOf(plan.call) : [];
  const isMeant = (text: string): boolean =>
    SUFFIXED.test(text) ||
    (node.isOptional === true && isBlank(text)) ||
    given.some((part) => part.kind === "constant" && part.text === text && text !== "");
  const odd = unitsWhere(
    relation.size,
    (unit) =>
      (numbers[column.codes[unit]!] === undefined || CAPITAL_BASE.test(rendering.textAt(unit))) &&
      !isMeant(column.cell(unit)),
    printed,
  );
  if (odd[0] === undefined) return undefined;
  const isNumber = (unit: number): boolean => numbers[column.codes[unit]!] !== undefined;
  const faultOf = (unit: number): string =>
    isNumber(unit) ? "has a capital in its prefix, which Rust refuses" : "is not one number, in a column of numbers";
  const describe = (unit: number): string => `${quoted(column.cell(unit))} ${faultOf(unit)}`;
  const { subject, others, related } = reportCells(relation, fields[0]!, odd, describe);
  const result = rendering.textAt(odd[0]);
  let fixes = separatorFixes(plan, fields[0]!, column.cell(odd[0]));
  let advice =
    fixes.length > 0 ? "Name its separators in `options(…)`" : "Mend it, or leave such rows out with a condition";
  if (plan.dialect.hasExpressions && odd.every(isNumber)) {
    fixes = [applying("to_lowercase()", node.values[0]!)];
    advice = "Add a suffix such as `_u32`, or `.to_lowercase()`";
  }
  const effect = isNumber(odd[0]) ? "" : `, and gives ${result === "" ? "nothing" : ticked(result)}`;
  const message = `${subject} ${faultOf(odd[0])}${effect}. ${advice}.${others}`;
  return { code: "not-a-number", span: node.span, message, related, fixes };
}

/** The keys of blocks that fail, and those of blocks and steps that sort by bytes against all appearance. */
export function checkOrderKeys(plan: Plan, survey: Survey): Problem[] {
  const ofBlocks = plan.blocks.flatMap((block) => {
    const { relation, node, orderKeys, orderFields } = block;
    const reached = survey.tally(block).reached[0] ?? new Set<number>();
    const faults = [...(node.groupKeys ? block.keyFields : []), ...orderFields].flatMap((field) =>
      faultsOf(relation, field, reached),
    );
    if (faults.length > 0) return faults;
    return orderFields.flatMap((field, index) => sortedAsText(plan, relation, field, orderKeys![index]!.value) ?? []);
  });
  const ofSteps = plan.call.steps
    .flatMap((step) => (stepNamed(step.keyword.name)!.takes?.hasDirections ? valuesOfStep(step) : []))
    .flatMap((value) => {
      const { relation, field } = plan.shaping.notes.readAsNumbers.get(value)!;
      return sortedAsText(plan, relation, field, value) ?? [];
    });
  return [...ofBlocks, ...ofSteps];
}

/** One cell of text makes `order_by` put 10 before 9. */
function sortedAsText(plan: Plan, relation: Relation, field: Field, { span }: Value): Problem | undefined {
  const { style } = field;
  const column = relation.columnOf(field);
  const numbers = numbersOf(column, style);
  const isText = (unit: number): boolean =>
    numbers[column.codes[unit]!] === undefined && column.cell(unit).trim() !== "" && column.cell(unit) !== FAILED;
  const odd = isNumeric(column, style) ? unitsWhere(relation.size, isText) : [];
  if (odd[0] === undefined) return undefined;
  const describe = (unit: number): string => `${quoted(column.cell(unit))} makes its column sort as text`;
  const { subject, others, related } = reportCells(relation, field, odd, describe);
  const message = `${subject} is not a number, so the whole column is sorted as text, with 10 before 9. Mend the cell, or use \`in_file_order\`.${others}`;
  return { code: "not-a-number", span, message, related, fixes: separatorFixes(plan, field, column.cell(odd[0])) };
}
