// What a block groups by: the values that its body prints, less what depends on a group or an item.
import { isList } from "../cells/types";
import type { Predicate } from "../dialect/dialect";
import { restated } from "../shape/as-numbers";
import type { ValueContext } from "../shape/context";
import { type Field, Relation } from "../shape/relation";
import { fieldOfValue } from "../shape/values";
import type { Body, Node, Value } from "../syntax/tree";
import { columnsOf, isOfGroup, isOpen, isOperation, operandsOf, partsOfValue, reachOf } from "../syntax/walk";
import { Column } from "../table/column";

/** A value that must be the same in all rows of a group, for `node` to print one thing. */
export interface PrintedKey {
  node: Node;
  value: Value;
  field: Field;
  /** Tells the rows that take the branches of `#if` around it. */
  isTaken?: Predicate;
}

export function keyFieldsOf(printed: readonly PrintedKey[], relation: Relation): Field[] {
  const fields = new Map<Field | string | Value, Field>();
  for (const { value, field, isTaken } of printed) {
    const id = value.kind === "column" ? field : field.name;
    if (!isTaken) fields.set(id, field);
    else if (!fields.has(id)) {
      const column = relation.columnOf(field);
      const read = (): Column => Column.of(relation.size, (unit) => (isTaken(unit) ? column.cell(unit) : ""));
      fields.set(value, restated(field, relation, read));
    }
  }
  return [...fields.values()];
}

/** `#items` and `#if` do not group, so what they test and print counts for the block around them. So does an `#else`. */
export function printedKeysOf(body: Body, context: ValueContext, isTaken?: Predicate): PrintedKey[] {
  return body.nodes.flatMap((node) => {
    const keysIn = (values: readonly Value[]): PrintedKey[] =>
      values
        .flatMap((value) => rowPartsOf(value, context))
        .map((value) => ({ node, value, field: fieldOfValue(value, context), isTaken }));
    if (node.kind !== "block") return node.kind === "text" ? [] : keysIn(node.values);
    const test = node.directive === "if" ? node.condition : undefined;
    const truth = test && isKnown(test, context) ? context.relation.columnOf(fieldOfValue(test, context)) : undefined;
    const taking = (branch: boolean): Predicate | undefined =>
      truth ? (unit) => (truth.cell(unit) === "true") === branch && (isTaken?.(unit) ?? true) : isTaken;
    const own = test ?? node.items?.list;
    return [
      ...(own ? [...keysIn([own]), ...printedKeysOf(node.body, context, taking(true))] : []),
      ...(node.otherwise ? printedKeysOf(node.otherwise.body, context, taking(false)) : []),
    ];
  });
}

/** The largest parts of a value that depend on the row alone. */
function rowPartsOf(value: Value, context: ValueContext): Value[] {
  if (isOfGroup(value) || !readsRow(value)) return [];
  // A list counts by what it is made from.
  const isMadeList = isOperation(value) && isList(context.notes.values.get(value)?.type ?? "text");
  if (isKnown(value, context) && !isMadeList) return [value];
  return operandsOf(value).flatMap((operand) => rowPartsOf(operand, context));
}

function isKnown(value: Value, { relation, fieldOf }: ValueContext): boolean {
  return (
    !partsOfValue(value).some(isOfGroup) &&
    !isOpen(value) &&
    columnsOf(value).every((column) => relation.has(fieldOf(column)!))
  );
}

function readsRow(value: Value): boolean {
  return columnsOf(value).length > 0 || partsOfValue(value).some((part) => reachOf(part) === "table");
}
