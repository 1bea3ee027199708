import { displayed } from "../../cells/lists";
import { MAX_RELATED, type Problem } from "../../diagnostics/problem";
import { counted, listed, quoted } from "../../diagnostics/wording";
import type { Span } from "../../text/span";
import { lineLabel } from "../cell-links";
import { combine, unitsWhere } from "../distinct";
import { faultsOf } from "../faults";
import type { Field, Relation } from "../relation";
import { fieldOfValue } from "../values";
import type { StepDefinition } from "./step";

export const ASSERT_UNIQUE: StepDefinition = {
  label: "assert_unique",
  body: "assert_unique($1), $0",
  detail: "Make each value that stands in several rows an error on its cells",
  more: "With several values, each combination.",
  example: "assert_unique(register, bit)",
  takes: {},
  onlyChecks: true,
  apply(step, before, shaping) {
    const fields = step.arguments.map(({ value }) => fieldOfValue(value, shaping.contextOf(before)));
    return before.checked(() => {
      const faults = fields.flatMap((field) => faultsOf(before, field));
      return faults.length > 0 ? faults : repeatedRows(before, fields, step.span);
    });
  },
};

function repeatedRows(relation: Relation, fields: readonly Field[], span: Span): Problem[] {
  const columns = fields.map((field) => relation.columnOf(field));
  const { codes, counts } = combine(columns);
  const units = unitsWhere(relation.size, (unit) => counts[codes[unit]!]! > 1);
  if (units.length === 0) return [];
  const rows = new Map<number, number[]>();
  for (const unit of units) if (!rows.get(codes[unit]!)?.push(unit)) rows.set(codes[unit]!, [unit]);
  const complaintAt = (unit: number): string => {
    const alike = rows.get(codes[unit]!)!;
    const lines = alike.slice(0, 4).map((other) => lineLabel(relation, relation.rowAt(other)));
    const value = columns.map((column) => quoted(displayed(column.cell(unit)))).join(" with ");
    return `${value} stands in ${counted(alike.length, "row")}: ${listed(lines)}${alike.length > lines.length ? " and more" : ""}`;
  };
  const related = [...rows.values()]
    .flat()
    .slice(0, MAX_RELATED)
    .flatMap((unit) => fields.map((field) => ({ ...relation.placeOf(field, unit), message: complaintAt(unit) })));
  const others = rows.size > 1 ? ` This concerns ${counted(rows.size, "value")}.` : "";
  return [{ code: "assertion", span, message: `${complaintAt(units[0]!)}.${others}`, related }];
}
