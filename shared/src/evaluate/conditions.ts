import type { Dialect, Predicate } from "../dialect/dialect";
import { debugLiteral } from "../rust/strings";
import type { ValueContext } from "../shape/context";
import { type ComparisonPlan, connect, planComparison, predicateOf } from "../shape/predicates";
import type { Field, Relation } from "../shape/relation";
import type { Scope } from "../shape/shape";
import type { Block, Body, Value } from "../syntax/tree";
import { comparisonsOf } from "../syntax/walk";
import type { PivotRule } from "./plan";

/**
 * The dialect to follow at a site. A comparison or chain stands for itself, a block for its comparisons on the
 * pivot's KEY, a block's body for which pivoted columns the block starts from, and the body of the outermost
 * `#else` for which rows the blocks in it start from.
 */
export type DialectAt = (site: Value | Block | Body) => Dialect;

/** Turns conditions into predicates, with the crate's rules for conditions on a pivot. */
export class ConditionBinder {
  readonly comparisons = new Map<Value, ComparisonPlan>();

  constructor(
    private readonly scope: Scope,
    private readonly dialectAt: DialectAt,
  ) {}

  /** The crate deletes comparisons on the KEY from a block's condition. */
  filter(block: Block, condition: Value | undefined, context: ValueContext): Predicate | undefined {
    return condition && this.predicate(block, condition, context, undefined);
  }

  /** In the test by which `#having` drops a group, the crate takes them as true. */
  groupTest(having: Block, context: ValueContext): Predicate {
    return this.predicate(having, having.condition!, context, () => true)!;
  }

  /** Of its comparisons on the KEY the crate applies only the first, and only in a block that prints KEY or VALUE. */
  pivotRule(block: Block, { pivot, sheet }: Relation, keyFields: readonly Field[]): PivotRule | undefined {
    if (!pivot || this.scope.dialect.pivotsFully) return undefined;
    const { columns: pivoted, stride } = pivot;
    const printsPivot = keyFields.some(({ role }) => role !== "column");
    const appliesFirst = printsPivot && !this.dialectAt(block).pivotsFully;
    const first = appliesFirst
      ? comparisonsOf(block.condition).find(({ value }) => roleOf(this.scope, value) === "key")
      : undefined;
    const allows = (offset: number): boolean => {
      if (printsPivot && pivoted.length === 0) return false;
      if (!first) return true;
      const isEqual = debugLiteral(sheet.headers[pivoted[offset]!]!) === first.literal.spelling;
      return isEqual === (first.operator === "==");
    };
    return {
      restarts: !this.dialectAt(block.body).pivotsFully,
      allowed: Array.from({ length: stride }, (_, offset) => allows(offset)),
    };
  }

  private predicate(
    block: Block,
    whole: Value,
    context: ValueContext,
    forKey: Predicate | undefined,
  ): Predicate | undefined {
    const leaf = (node: Value): Predicate | undefined => {
      const role = node.kind === "comparison" ? roleOf(this.scope, node.value) : "computed";
      const dialect = this.dialectAt(role === "key" ? block : node);
      if (role !== "column" && !dialect.pivotsFully) return role === "key" ? forKey : () => false;
      if (!this.comparisons.has(node))
        this.comparisons.set(node, planComparison(node, { whole, block }, context, dialect));
      return predicateOf(this.comparisons.get(node)!);
    };
    return connect(whole, leaf, this.dialectAt);
  }
}

export function roleOf({ fields }: Scope, value: Value): Field["role"] {
  return value.kind === "column" ? fields.get(value)!.role : "computed";
}
