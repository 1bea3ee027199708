import type { Dialect, Predicate } from "../dialect/dialect";
import type { ColumnRef, Source, Value } from "../syntax/tree";
import { groupedContext, newNotes, oneGroup, ownGroups, type ValueContext } from "./context";
import { Names } from "./names";
import { type ComparisonPlan, connect, planComparison, predicateOf } from "./predicates";
import { Relation } from "./relation";
import type { Sheet } from "./sheet";

/** What the steps of one call share. */
export class Shaping {
  readonly names: Names;
  readonly notes = newNotes();
  /** Those of the steps that have run. */
  readonly comparisons: ComparisonPlan[] = [];

  constructor(
    readonly dialect: Dialect,
    /** Those behind its named tables too. */
    readonly sheets: readonly Sheet[],
    /** What the steps of each named table end with. */
    private readonly named: ReadonlyMap<Source, Relation>,
  ) {
    this.names = new Names(dialect, this.notes.parameters);
  }

  /** What a call or a join starts from. */
  relationOf(source: Source): Relation {
    return this.named.get(source) ?? Relation.of(this.sheets.find((sheet) => sheet.source === source)!);
  }

  /** For the values of a step: all rows are one group, and `index()` is the place of the row. */
  contextOf(relation: Relation): ValueContext {
    const outer = { fieldOf: (column: ColumnRef) => this.names.resolve(column), notes: this.notes };
    return groupedContext(outer, oneGroup(relation), ownGroups(relation));
  }

  predicate(condition: Value, context: ValueContext): Predicate {
    const leaf = (node: Value): Predicate => {
      this.comparisons.push(planComparison(node, { whole: condition }, context, this.dialect));
      return predicateOf(this.comparisons.at(-1)!);
    };
    return connect(condition, leaf, () => this.dialect)!;
  }
}
