// Where a value stands: which rows it is worked out for, and what its names and functions see there.
import type { Problem } from "../diagnostics/problem";
import type { ColumnRef, Name, Value } from "../syntax/tree";
import { once } from "../text/memo";
import type { Field, Relation } from "./relation";

export interface ValueContext {
  relation: Relation;
  groups: CurrentGroups;
  /** Nothing for a name that is no column, which has been reported. */
  fieldOf(column: ColumnRef): Field | undefined;
  /** Parts that were worked out further outside. */
  given?: ReadonlyMap<Value, Field>;
  /** The items that the parameters of the closures around it stand for. */
  parameters?: ReadonlyMap<Name, Field>;
  notes: Notes;
}

/** What binding learns about values. */
export interface Notes {
  /** What each stands for. */
  values: Map<Value, Field>;
  /** Those that are compared, sorted or calculated with. */
  readAsNumbers: Map<Value, { field: Field; relation: Relation }>;
  /** The parameters of closures, as they were first bound. */
  parameters: Map<Name, Field>;
  /** What is wrong with one, whatever the rows hold. */
  mistakes: Map<Value, Problem>;
}

/** A number for each unit of a relation, worked out only when asked for. A unit that is in no group has -1. */
export interface Numbering {
  relation: Relation;
  numbers(): Int32Array;
}

export interface CurrentGroups {
  /** What `index()` gives. */
  places: Numbering;
  /** The rows that a function of the group sees of its argument. */
  seeing(argument: Value | undefined): GroupedRows;
  /** The one group has no rows. Its values are then those of a unit 0 that stands for it. */
  isEmpty?: boolean;
}

export interface GroupedRows {
  /** For the argument. */
  context: ValueContext;
  /** The group of each unit of that context. */
  members: Numbering;
  /** The group of each unit that gets a result. Only in `#items` are these others than the members. */
  owners: Numbering;
}

export function newNotes(): Notes {
  return { values: new Map(), readAsNumbers: new Map(), parameters: new Map(), mistakes: new Map() };
}

/** A context whose groups are made of its own units. */
export function groupedContext(
  outer: Pick<ValueContext, "fieldOf" | "notes">,
  members: Numbering,
  places: Numbering,
  isEmpty = false,
): ValueContext {
  const groups: CurrentGroups = { places, isEmpty, seeing: () => ({ context, members, owners: members }) };
  const context: ValueContext = { relation: members.relation, groups, fieldOf: outer.fieldOf, notes: outer.notes };
  return context;
}

/** All units as one group. */
export function oneGroup(relation: Relation): Numbering {
  return { relation, numbers: once(() => new Int32Array(relation.size)) };
}

/** Each unit as a group of its own. */
export function ownGroups(relation: Relation): Numbering {
  return { relation, numbers: once(() => new Int32Array(relation.size).map((_, unit) => unit)) };
}

/** An item gets its rows only where it is bound, so its name then means another field than the one it was declared as. */
export function withItem({ fieldOf }: ValueContext, item: Field): ValueContext["fieldOf"] {
  return (column) => {
    const field = fieldOf(column);
    return field?.declaredAt === item.declaredAt ? item : field;
  };
}
