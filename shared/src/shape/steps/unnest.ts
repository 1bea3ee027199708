import { join } from "../../text/span";
import { unitsWhere } from "../distinct";
import { faultsOf } from "../faults";
import type { Relation } from "../relation";
import { unnest } from "../unnest";
import { fieldTaken } from "../values";
import type { StepDefinition } from "./step";

export const UNNEST: StepDefinition = {
  label: "unnest",
  body: 'unnest(${2:item} in $1.split("${3:;}")), $0',
  detail: "Make one row for each item of a list",
  more: "One can then group by the item. A row without items is dropped.",
  example: 'unnest(tag in tags.split(";"))',
  takes: { binder: "in", most: 1 },
  apply(step, before, shaping) {
    const { name, value } = step.arguments[0]!;
    const list = fieldTaken(value, "list", shaping.contextOf(before));
    const everyUnit = (): number[] => {
      relation.problems.push(...faultsOf(before, list));
      return unitsWhere(before.size, () => true);
    };
    const relation: Relation = unnest(name!, list, join(name!.span, value.span), before, everyUnit).relation;
    return relation;
  },
};
