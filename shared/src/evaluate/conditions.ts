import type { Dialect, Predicate } from "../dialect/dialect";
import { debugLiteral } from "../rust/strings";
import { type ComparisonPlan, connect, planComparison, predicateOf } from "../shape/predicates";
import type { Field, Relation } from "../shape/relation";
import type { Scope } from "../shape/shape";
import type { ValueContext } from "../shape/values";
import type { Block, Body, Comparison, Condition, Test, Value } from "../syntax/tree";
import { comparisonsOf } from "../syntax/walk";
import type { PivotRule } from "./plan";

/**
 * The dialect to follow at a site. A comparison or chain stands for itself, a block for its comparisons on the
 * pivot's KEY, a block's body for which pivoted columns the block starts from, and the body of the outermost
 * `#else` for which rows the blocks in it start from.
 */
export type DialectAt = (site: Condition | Block | Body) => Dialect;

/** Turns conditions into predicates, with the crate's rules for conditions on a pivot. */
export class ConditionBinder {
  readonly comparisons = new Map<Condition, ComparisonPlan>();

  constructor(
    private readonly scope: Scope,
    private readonly dialectAt: DialectAt,
  ) {}

  /** The crate deletes comparisons on the KEY from a block's condition. */
  filter(block: Block, context: ValueContext): Predicate | undefined {
    return block.condition && this.predicate(block, context, undefined);
  }

  /** In the test by which `#having` drops a group, the crate takes them as true. */
  groupTest(having: Block, context: ValueContext): Predicate {
    return this.predicate(having, context, () => true)!;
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

  private predicate(block: Block, context: ValueContext, forKey: Predicate | undefined): Predicate | undefined {
    const whole = block.condition!;
    const leaf = (node: Comparison | Test): Predicate | undefined => {
      const role = roleOf(this.scope, node.value);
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
