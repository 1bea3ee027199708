// Columns that are meant as numbers, where a cell would silently be something else.
import { numberTypeOf } from "../cells/cell-tokens";
import { isFloat, misfit, NUMBER_TYPES, numbersOf, tidyNumber } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import { spellColumn } from "../syntax/spell";
import type { Column } from "../table/column";
import { sliceOf } from "../text/span";
import { reportCells, unitsWhere } from "./cell-links";
import { pinning } from "./table-notes";

const GROUPED = /^\s*[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\s*$/;
const SUFFIXED = /^-?\d[\d_.]*_?[iuf](?:\d+|size)$/;
const EITHER_MARK = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Whether at least half of the filled cells are numbers, if only with commas between thousands. */
function isNumeric(column: Column, style: CellStyle): boolean {
  const numbers = numbersOf(column, style);
  let numberCount = 0;
  let textCount = 0;
  column.values.forEach((cell, code) => {
    if (numbers[code] !== undefined || GROUPED.test(cell)) numberCount += column.counts[code]!;
    else if (cell.trim() !== "") textCount += column.counts[code]!;
  });
  return numberCount > 0 && numberCount >= textCount;
}

export function nonNumbers(
  plan: Plan,
  { node, rendering, fields }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  const { relation, style } = plan;
  const column = rendering.variants;
  if (node.form !== "tokens" || fields.length !== 1 || node.texts.join("") !== "" || !isNumeric(column, style))
    return undefined;
  const numbers = numbersOf(column, style);
  const odd = unitsWhere(
    relation.size,
    (unit) => numbers[column.codes[unit]!] === undefined && !SUFFIXED.test(column.cell(unit)),
    printed,
  );
  if (odd[0] === undefined) return undefined;
  const describe = (unit: number): string => `${quoted(column.cell(unit))} is not one number, in a column of numbers`;
  const { subject, others, related } = reportCells(relation, fields[0]!, odd, describe);
  const result = rendering.textAt(odd[0]);
  const fixes = separatorFixes(plan, column.cell(odd[0]));
  const advice =
    fixes.length > 0 ? "Name its separators in `options(…)`" : "Mend it, or leave such rows out with a condition";
  const message = `${subject} is not one number, in a column of numbers, and gives ${result === "" ? "nothing" : ticked(result)}. ${advice}.${others}`;
  return { code: "not-a-number", span: node.span, message, related, fixes };
}

/** One cell of text makes `order_by` put 10 before 9. */
export function checkOrderKeys(plan: Plan): Problem[] {
  const { relation, style, fields } = plan;
  return plan.blocks
    .flatMap(({ node }) => node.order ?? [])
    .flatMap(({ column: name }): Problem[] => {
      const field = fields.get(name)!;
      const column = relation.columnOf(field);
      const numbers = numbersOf(column, style);
      const isText = (unit: number): boolean =>
        numbers[column.codes[unit]!] === undefined && column.cell(unit).trim() !== "";
      const odd = isNumeric(column, style) ? unitsWhere(relation.size, isText) : [];
      if (odd[0] === undefined) return [];
      const describe = (unit: number): string => `${quoted(column.cell(unit))} makes its column sort as text`;
      const { subject, others, related } = reportCells(relation, field, odd, describe);
      const message = `${subject} is not a number, so the whole column is sorted as text, with 10 before 9. Mend the cell, or use \`in_file_order\`.${others}`;
      return [
        { code: "not-a-number", span: name.span, message, related, fixes: separatorFixes(plan, column.cell(odd[0])) },
      ];
    });
}

/** Among semicolons, the point in `1.200` is a decimal one only if another cell, such as `0.25`, shows that. */
export function mixedMarks(
  { relation, style, call }: Plan,
  { node, rendering, fields }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  const isGuessing = style.impliesDecimalComma && style.decimal === undefined && style.thousands === undefined;
  if (!isGuessing || node.form !== "tokens" || fields.length !== 1) return undefined;
  const column = rendering.variants;
  const cells = column.values.map((cell) => cell.trim());
  const withPoint = cells.filter((cell) => /^[-+]?\d*\.\d+$/.test(cell));
  const hasComma = cells.some((cell) => /^[-+]?[\d.]*,\d+$/.test(cell));
  if (withPoint.length === 0 || (!hasComma && !withPoint.every((cell) => EITHER_MARK.test(cell)))) return undefined;
  const units = unitsWhere(relation.size, (unit) => EITHER_MARK.test(column.cell(unit).trim()), printed);
  if (units.length === 0) return undefined;
  const { subject, others, related } = reportCells(
    relation,
    fields[0]!,
    units,
    () => "this mark could be a decimal or a thousands separator",
  );
  const message = `${subject} could have a decimal or a thousands separator. Say which with \`options(decimal = …, thousands = …)\`.${others}`;
  const fixes = [pinning(call, { decimal: ",", thousands: "." }), pinning(call, { decimal: ".", thousands: "," })];
  return { code: "bad-number", span: node.span, message, related, fixes };
}

/** For a substitution with a numeric suffix that fails on `cell`. */
export function numberFixes(plan: Plan, substitution: SubstitutionPlan, cell: string, template: string): Fix[] {
  const { node, fields, rendering } = substitution;
  const typed = node.form === "tokens" && fields.length === 1 ? numberTypeOf(node.texts) : undefined;
  if (!typed) return [];
  const written = sliceOf(template, node.span);
  if (cell === "") {
    const column = spellColumn(fields[0]!.name, "bare", plan.dialect.name);
    const optional = `#find(${column} != "") { Some(${written}) } #else { None }`;
    return column && node.columns[0]!.form !== "index"
      ? [replacing(node.span, optional, "Give `None` for a blank cell")]
      : [];
  }
  if (tidyNumber(cell, plan.style) === undefined || node.texts.join("") !== typed.suffix)
    return separatorFixes(plan, cell);
  const numbers = rendering.variants.values.flatMap((value) => tidyNumber(value, plan.style) ?? []);
  const candidates = NUMBER_TYPES.filter((type) => (isFloat(type) ? type === "f64" : !type.endsWith("size")));
  const wider = candidates.find((type) => numbers.every((number) => misfit(number, type) === undefined));
  const start = node.span.start + written.lastIndexOf(typed.type);
  return wider && wider !== typed.type
    ? [replacing({ start, end: start + typed.type.length }, wider, `Change to \`${wider}\``)]
    : [];
}

function separatorFixes({ call, dialect }: Plan, cell: string): Fix[] {
  if (dialect.name === "crate" || (call.options.decimal ?? call.options.thousands)) return [];
  const text = cell.trim();
  const thousands = /^[-+]?\d{1,3}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/.exec(text)?.[1]?.replace(/\s/, " ");
  const hasDecimalComma = /,\d+$/.test(text);
  return [
    ...(/^[-+]?\d*,\d+$/.test(text) ? [pinning(call, { decimal: "," })] : []),
    ...(thousands
      ? [pinning(call, hasDecimalComma && thousands !== "," ? { decimal: ",", thousands } : { thousands })]
      : []),
  ];
}
