import type { Dialect, Predicate } from "../dialect/dialect";
import type { Comparison, Condition, Test, Value } from "../syntax/tree";
import { allRows } from "./group-values";
import { Names } from "./names";
import { type ComparisonPlan, connect, planComparison, predicateOf } from "./predicates";
import type { Field, Relation } from "./relation";
import type { Sheet } from "./sheet";
import type { ValueContext } from "./values";

/** What the steps of one call share. */
export class Shaping {
  readonly names: Names;
  readonly values = new Map<Value, Field>();
  readonly readAsNumbers: ValueContext["readAsNumbers"] = new Map();
  /** Those of the steps that have run. */
  readonly comparisons: ComparisonPlan[] = [];

  constructor(
    readonly dialect: Dialect,
    readonly sheets: readonly Sheet[],
  ) {
    this.names = new Names(dialect);
  }

  /** For the values of a step, or of a block that says what its `groups` are. */
  contextOf(relation: Relation, groups = allRows(relation)): ValueContext {
    return {
      relation,
      groups,
      fieldOf: (column) => this.names.resolve(column),
      known: this.values,
      readAsNumbers: this.readAsNumbers,
    };
  }

  predicate(condition: Condition, context: ValueContext): Predicate {
    const leaf = (node: Comparison | Test): Predicate => {
      this.comparisons.push(planComparison(node, { whole: condition }, context, this.dialect));
      return predicateOf(this.comparisons.at(-1)!);
    };
    return connect(condition, leaf, () => this.dialect)!;
  }
}
