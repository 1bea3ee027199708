import type { Filter } from "../syntax/tree";
import { unitsWhere } from "./distinct";
import type { Relation } from "./relation";
import type { Shaping } from "./shaping";

export function applyFilter({ condition }: Filter, before: Relation, shaping: Shaping): Relation {
  return before.next(() =>
    Int32Array.from(unitsWhere(before.size, shaping.predicate(condition, shaping.contextOf(before)))),
  );
}
