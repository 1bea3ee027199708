import type { Field } from "../shape/relation";
import { fieldOfValue, type ValueContext } from "../shape/values";
import type { Body, Value } from "../syntax/tree";
import { isOfGroup, operandsOf, ownNodes, partsOfValue } from "../syntax/walk";

/** What a block with this body groups by: the values that it prints, less what depends on a group or a piece. */
export function keyFieldsOf(body: Body, context: ValueContext): Field[] {
  const isKnownHere = (part: Value): boolean =>
    part.kind === "column" ? context.relation.has(context.fieldOf(part)!) : !isOfGroup(part);
  const keysOf = (value: Value): Value[] => {
    if (value.kind === "constant" || isOfGroup(value)) return [];
    return partsOfValue(value).every(isKnownHere) ? [value] : operandsOf(value).flatMap(keysOf);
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
    return node.kind === "block" && node.pieces ? [node.pieces.list, ...printedValues(node.body)] : [];
  });
}
