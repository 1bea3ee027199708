import type { Predicate } from "../dialect/dialect";
import type { ComparisonPlan } from "../shape/predicates";
import type { Field, Relation } from "../shape/relation";
import type { Scope } from "../shape/shape";
import type { Block, OrderKey, Substitution, Text } from "../syntax/tree";
import type { Column } from "../table/column";
import type { Candidates, ItemScope } from "./items";
import type { PrintedKey } from "./keys";
import type { Rendering } from "./rendering";

/** A call bound to its table, ready to evaluate. */
export interface Plan extends Scope {
  root: BlockPlan;
  blocks: BlockPlan[];
  substitutions: SubstitutionPlan[];
  /** Those of the steps too. */
  comparisons: ComparisonPlan[];
  /** By node id: the block whose group the node is printed for. */
  owners: (BlockPlan | undefined)[];
}

export type NodePlan = Text | SubstitutionPlan | BlockPlan;

export interface BodyPlan {
  nodes: NodePlan[];
}

export interface SubstitutionPlan {
  kind: "substitution";
  node: Substitution;
  fields: Field[];
  rendering: Rendering;
  /** The body that it stands in, and the block whose group it reads. They differ in an `#else`. */
  body: BodyPlan;
  owner: BlockPlan;
}

export interface BlockPlan {
  kind: "block";
  node: Block;
  /** The block whose group this one starts from. */
  parent?: BlockPlan;
  /** What its groups are made of: that of its parent, except for `#items` and the blocks that choose rows in one. */
  relation: Relation;
  /** Its groups are items. */
  items?: ItemScope;
  /** The groups of its parent are items, and these are the rows that it may take for each. */
  candidates?: Candidates;
  /** The steps have left the call's own body no row, and it needs none. It then runs once, so that its lists are empty. */
  runsEmpty: boolean;
  pivotRule?: PivotRule;
  /** Chooses among the units. That of an `#if` is asked of the first one, and chooses all or none. */
  filter?: Predicate;
  keyFields: Field[];
  keys: Column[];
  /** What the body prints of a row. That is the key, unless `group_by` states one. */
  printed: PrintedKey[];
  /** A group stays only if each of these holds for one of its units. */
  havings: Predicate[];
  /** What it sorts by, and the columns of that. */
  orderKeys?: OrderKey[];
  orderFields: Field[];
  /** Compares groups by their first units. Without it they are sorted by key. */
  order?: (a: number, b: number) => number;
  body: BodyPlan;
  otherwise?: BodyPlan;
}

export interface PivotRule {
  /** The block starts from all units of the enclosing group's rows, as in the crate. */
  restarts: boolean;
  /** For each pivoted column, whether the block may have its units. */
  allowed: boolean[];
}
