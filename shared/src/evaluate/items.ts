// `#items`. Its relation has one unit for each item in each enclosing group, whatever the number of rows in that group.
// A block inside it pairs those units with the rows, as a join does, so a dense array takes linear time.
import { type GroupedRows, type Numbering, ownGroups, type ValueContext, withItem } from "../shape/context";
import { type Keys, type PairedSides, type Pairing, pairUp } from "../shape/pairing";
import { NO_PAIRS, type Pairs, type SideName, startsOf } from "../shape/pairs";
import type { Relation } from "../shape/relation";
import { NO_MATCH, Selection } from "../shape/selection";
import { unnest, type Unnested } from "../shape/unnest";
import { fieldTaken } from "../shape/values";
import type { Block, ItemsHeader, Value } from "../syntax/tree";
import { columnsOf, partsOfValue, reachOf } from "../syntax/walk";
import { once } from "../text/memo";
import { join, type Span } from "../text/span";

/** What is known inside an `#items`. */
export interface ItemScope extends Unnested {
  /** The rows of the nearest groups around it that have rows, and the context of those groups. */
  rows: GroupedRows;
}

/** The pairs of an item and a row that a block chooses from. */
export interface Candidates {
  relation: Relation;
  /** Where the run of each item starts, and last how many pairs there are. */
  starts: Int32Array;
  /** What is left to test of the block's condition. */
  rest?: Value;
  keys: Record<SideName, Keys>;
}

/** `firsts` are the first units of the enclosing groups. `around` is the scope of those, if they are items themselves. */
export function itemScopeOf(
  { name, list }: ItemsHeader,
  outer: ValueContext,
  around: ItemScope | undefined,
  firsts: () => number[],
): ItemScope {
  const unnested = unnest(name, fieldTaken(list, "list", outer), join(name.span, list.span), outer.relation, firsts);
  return { ...unnested, rows: around?.rows ?? outer.groups.seeing(undefined) };
}

/** For the values in the body. What does not depend on an item is worked out once for the enclosing group. */
export function itemContextOf(scope: ItemScope, outer: ValueContext, places: Numbering, span: Span): ValueContext {
  const { relation, rows, item } = scope;
  const everyPair = once((): GroupedRows => {
    const pairs = pairedRelation(scope, (made) => pairUp(undefined, sidesOf(scope, context), made, span).pairs);
    const members = { relation: pairs, numbers: () => pairs.beside!.selection().from };
    return { context: { ...context, relation: pairs }, members, owners: ownGroups(relation) };
  });
  const seeing = (argument: Value | undefined): GroupedRows =>
    argument && dependsOnItem(argument, scope, context) ? everyPair() : rows;
  const context: ValueContext = { ...outer, relation, fieldOf: withItem(outer, item), groups: { places, seeing } };
  return context;
}

export function candidatesOf({ condition, header }: Block, scope: ItemScope, context: ValueContext): Candidates {
  let pairing: Pairing | undefined;
  const relation = pairedRelation(
    scope,
    (made) => (pairing = pairUp(condition, sidesOf(scope, context), made, header)).pairs,
  );
  const starts = startsOf(relation.beside!.selection().from, scope.relation.size);
  return { relation, starts, rest: pairing!.rest, keys: pairing! };
}

function pairedRelation({ relation: items, rows }: ItemScope, find: (made: Relation) => Pairs | undefined): Relation {
  const pairs = once((): Pairs => find(relation) ?? NO_PAIRS);
  const relation = rows.members.relation.next(() => pairs().right);
  relation.beside = { relation: items, selection: once(() => Selection.of(pairs().left, items.units)) };
  // Whatever goes wrong here is told with the items.
  items.dependents.push(relation);
  return relation;
}

function sidesOf(scope: ItemScope, context: ValueContext): PairedSides {
  const { relation, numbers } = scope.rows.members;
  const groupOfItem = (unit: number): number => numbers()[scope.relation.unitIn(relation, unit)] ?? NO_MATCH;
  return {
    left: context,
    right: { ...context, relation },
    sidesOf: (value) => (dependsOnItem(value, scope, context) ? ["left"] : reachOf(value) === "group" ? [] : ["right"]),
    groups: { left: new Int32Array(scope.relation.size).map((_, unit) => groupOfItem(unit)), right: numbers() },
  };
}

function dependsOnItem(value: Value, { rows }: ItemScope, { fieldOf }: ValueContext): boolean {
  return (
    partsOfValue(value).some((part) => reachOf(part) === "place") ||
    columnsOf(value).some((column) => !rows.members.relation.has(fieldOf(column)!))
  );
}
