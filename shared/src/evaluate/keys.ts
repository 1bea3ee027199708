import { isList } from "../cells/types";
import type { ValueContext } from "../shape/context";
import type { Field } from "../shape/relation";
import { fieldOfValue } from "../shape/values";
import type { Body, Value } from "../syntax/tree";
import { columnsOf, isOfGroup, isOperation, operandsOf, ownNodes, partsOfValue, reachOf } from "../syntax/walk";

/** What a block with this body groups by: the values that it prints, less what depends on a group or a piece. */
export function keyFieldsOf(body: Body, context: ValueContext): Field[] {
  const isKnownHere = (value: Value): boolean =>
    !partsOfValue(value).some(isOfGroup) &&
    columnsOf(value).every((column) => context.relation.has(context.fieldOf(column)!));
  const keysOf = (value: Value): Value[] => {
    if (isOfGroup(value) || !readsRow(value)) return [];
    // A list counts by what it is made from.
    const isMadeList = isOperation(value) && isList(context.notes.values.get(value)?.type ?? "text");
    return isKnownHere(value) && !isMadeList ? [value] : operandsOf(value).flatMap(keysOf);
  };
  const fields = new Map<Field | string, Field>();
  for (const value of printedValues(body).flatMap(keysOf)) {
    const field = fieldOfValue(value, context);
    fields.set(value.kind === "column" ? field : field.name, field);
  }
  return [...fields.values()];
}

/** `#items` does not group, so its list and what it prints count for the block around it. */
function printedValues(body: Body): Value[] {
  return ownNodes(body).flatMap((node) => {
    if (node.kind === "substitution") return node.values;
    return node.kind === "block" && node.items ? [node.items.list, ...printedValues(node.body)] : [];
  });
}

function readsRow(value: Value): boolean {
  return columnsOf(value).length > 0 || partsOfValue(value).some((part) => reachOf(part) === "table");
}
