import { unitsWhere } from "../distinct";
import { fieldTaken } from "../values";
import type { StepDefinition } from "./step";

export const FILTER: StepDefinition = {
  label: "filter",
  body: "filter($1), $0",
  detail: "Keep the rows that meet a condition",
  more: "Later steps and the body see only those.",
  example: 'filter(protocol == "tcp" && !name.is_empty())',
  takes: { most: 1 },
  apply(step, before, shaping) {
    const condition = step.arguments[0]!.value;
    const context = shaping.contextOf(before);
    fieldTaken(condition, "truth", context);
    return before.next(() => Int32Array.from(unitsWhere(before.size, shaping.predicate(condition, context))));
  },
};
