import { displayed, FAILED } from "../../cells/lists";
import { MAX_RELATED, type Problem, type Related } from "../../diagnostics/problem";
import { counted, shortened, ticked } from "../../diagnostics/wording";
import type { Value } from "../../syntax/tree";
import { lineLabel } from "../cell-links";
import { unitsWhere } from "../distinct";
import { faultsOf } from "../faults";
import { writtenOf } from "../kinds";
import type { Field, Relation } from "../relation";
import { placeOfCell } from "../sheet";
import { fieldTaken } from "../values";
import type { StepDefinition } from "./step";

export const ASSERT: StepDefinition = {
  label: "assert",
  body: "assert($1), $0",
  detail: "Make each row that fails a condition an error on its cells",
  more: "A string after it is the message, and takes columns as format! does.",
  example: 'assert(code != "", "{name} has no code")',
  takes: { most: 2 },
  onlyChecks: true,
  apply(step, before, shaping) {
    const [condition, message] = step.arguments.map(({ value }) => value) as [Value, Value?];
    const truth = fieldTaken(condition, "truth", shaping.contextOf(before));
    const text = message && fieldTaken(message, "single", shaping.contextOf(before));
    return before.checked(() => [...faultsOf(before, truth), ...failedRows(before, condition, truth, text)]);
  },
};

function failedRows(relation: Relation, condition: Value, truth: Field, message: Field | undefined): Problem[] {
  const column = relation.columnOf(truth);
  const units = unitsWhere(relation.size, (unit) => column.cell(unit) !== "true" && column.cell(unit) !== FAILED);
  if (units.length === 0) return [];
  const complaintAt = (unit: number): string => {
    const text = message && relation.columnOf(message).cell(unit);
    if (!text || text === FAILED) return `${ticked(writtenOf(condition).replace(/\s+/g, " "))} does not hold`;
    return shortened(displayed(text).replace(/\s+/g, " "), 300).replace(/\.$/, "");
  };
  const related = units.slice(0, MAX_RELATED).flatMap((unit): Related[] => {
    const places = relation.cellsOf(truth, unit).map(placeOfCell);
    return (places.length > 0 ? places : [relation.rowPlace(unit)]).map((place) => ({
      ...place,
      message: complaintAt(unit),
    }));
  });
  const line = lineLabel(relation, relation.rowAt(units[0]!));
  const others = units.length > 1 ? ` This concerns ${counted(units.length, "row")}.` : "";
  return [
    { code: "assertion", span: condition.span, message: `On ${line}: ${complaintAt(units[0]!)}.${others}`, related },
  ];
}
