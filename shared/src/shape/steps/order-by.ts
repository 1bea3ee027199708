import { unitsWhere } from "../distinct";
import { faultsOf } from "../faults";
import { orderOf } from "../order";
import { fieldTaken } from "../values";
import type { StepDefinition } from "./step";

export const ORDER_BY: StepDefinition = {
  label: "order_by",
  body: "order_by($1), $0",
  detail: "Sort the rows; numbers by value",
  more: "Blanks come last, and ties keep their order.",
  example: "order_by(weight desc, name)",
  takes: { hasDirections: true },
  apply(step, before, shaping) {
    const fields = step.arguments.map(({ value }) => fieldTaken(value, "ordered", shaping.contextOf(before)));
    return before.next(({ problems }) => {
      problems.push(...fields.flatMap((field) => faultsOf(before, field)));
      return Int32Array.from(unitsWhere(before.size, () => true).sort(orderOf(before, step.arguments, fields)));
    });
  },
};
