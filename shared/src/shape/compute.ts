import type { Compute } from "../syntax/tree";
import type { Relation } from "./relation";
import type { Shaping } from "./shaping";
import { fieldOfValue } from "./values";

/** Each new column can use those before it, and hides an earlier one of its name. */
export function applyCompute({ span, columns }: Compute, first: Relation, shaping: Shaping): Relation {
  return columns.reduce((before, { name, span: declaredAt, value }) => {
    const field = fieldOfValue(value, shaping.contextOf(before));
    const relation = before.next();
    relation.added.push({
      role: "computed",
      name,
      home: relation,
      declaredAt,
      isNumber: field.isNumber,
      style: field.style,
      mixed: before.mixedOf(field),
      read: () => before.columnOf(field),
      cellAt: (unit) => before.cellOf(field, unit),
      faultAt: (unit) => before.faultOf(field, unit),
    });
    shaping.names.open({ start: value.span.end + 1, end: span.end }, relation);
    return relation;
  }, first);
}
