import type { UniqueBy } from "../syntax/tree";
import { combine, distinctUnits } from "./distinct";
import { faultsOf } from "./faults";
import type { Relation } from "./relation";
import type { Shaping } from "./shaping";
import { fieldOfValue } from "./values";

export function applyUniqueBy({ values }: UniqueBy, before: Relation, shaping: Shaping): Relation {
  const fields = values.map((value) => fieldOfValue(value, shaping.contextOf(before)));
  return before.next(({ problems }) => {
    problems.push(...fields.flatMap((field) => faultsOf(before, field)));
    return Int32Array.from(distinctUnits(combine(fields.map((field) => before.columnOf(field)))));
  });
}
