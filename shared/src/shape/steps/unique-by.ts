import { combine, distinctUnits } from "../distinct";
import { faultsOf } from "../faults";
import { fieldOfValue } from "../values";
import type { StepDefinition } from "./step";

export const UNIQUE_BY: StepDefinition = {
  label: "unique_by",
  body: "unique_by($1), $0",
  detail: "Keep the first row of each distinct value",
  more: "With several values, of each combination.",
  example: "unique_by(code.to_uppercase())",
  takes: {},
  apply(step, before, shaping) {
    const fields = step.arguments.map(({ value }) => fieldOfValue(value, shaping.contextOf(before)));
    return before.next(({ problems }) => {
      problems.push(...fields.flatMap((field) => faultsOf(before, field)));
      return Int32Array.from(distinctUnits(combine(fields.map((field) => before.columnOf(field)))));
    });
  },
};
