// Among semicolons, the point in `1.200` is a decimal one only if another cell, such as `0.25`, shows that.
import type { Problem } from "../diagnostics/problem";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import { reportCells } from "../shape/cell-links";
import { unitsWhere } from "../shape/distinct";
import type { Field, Relation } from "../shape/relation";
import type { Span } from "../text/span";
import { sourceOf } from "./number-fixes";
import { pinning } from "./option-fixes";

const EITHER_MARK = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

export function printedMarks(
  plan: Plan,
  { node, fields, owner }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  if (node.form !== "tokens") return undefined;
  return fields.map((field) => unsureMarks(plan, field, owner.relation, node.span, printed)).find(Boolean);
}

/** For the values that are compared, sorted or summed up. A column that is also printed has an error of its own. */
export function checkReadMarks(plan: Plan, found: readonly Problem[]): Problem[] {
  const seen = new Set(found.map(({ message }) => message));
  return [...plan.shaping.notes.readAsNumbers].flatMap(([{ span }, { field, relation }]): Problem[] => {
    const problem = unsureMarks(plan, field, relation, span);
    return problem && seen.size < seen.add(problem.message).size ? [{ ...problem, code: "not-a-number" }] : [];
  });
}

function unsureMarks(
  plan: Plan,
  whole: Field,
  relation: Relation,
  span: Span,
  reached?: Uint8Array,
): Problem | undefined {
  for (const field of whole.mixed?.parts ?? [whole]) {
    const { style } = field;
    const sheet = relation.sheets.find((candidate) => candidate.style === style);
    const hasSemicolons = sheet?.tables.some(({ grid }) => grid.syntax.delimiter === ";");
    if (!hasSemicolons || style.decimal !== undefined || style.thousands !== undefined) continue;
    const column = relation.columnOf(field);
    const cells = column.values.map((cell) => cell.trim());
    const withPoint = cells.filter((cell) => /^[-+]?\d*\.\d+$/.test(cell));
    const hasComma = cells.some((cell) => /^[-+]?[\d.]*,\d+$/.test(cell));
    if (withPoint.length === 0 || (!hasComma && !withPoint.every((cell) => EITHER_MARK.test(cell)))) continue;
    const units = unitsWhere(relation.size, (unit) => EITHER_MARK.test(cells[column.codes[unit]!]!), reached);
    if (units.length === 0) continue;
    const describe = (): string => "this mark could be a decimal or a thousands separator";
    const { subject, others, related } = reportCells(relation, field, units, describe);
    const message = `${subject} could have a decimal or a thousands separator. Say which with \`options(decimal = …, thousands = …)\`.${others}`;
    const source = sourceOf(plan, field);
    const fixes = [
      pinning(source, { decimal: ",", thousands: "." }),
      pinning(source, { decimal: ".", thousands: "," }),
    ];
    return { code: "bad-number", span, message, related, fixes };
  }
  return undefined;
}
