import { type Dialect, type Predicate, Verdict } from "../dialect/dialect";
import { debugLiteral } from "../rust/strings";
import type { Field } from "../shape/relation";
import type { Scope } from "../shape/shape";
import type { Block, Body, Comparison, Condition } from "../syntax/tree";
import { comparisonsOf } from "../syntax/walk";
import type { ComparisonPlan, PivotRule } from "./plan";

/**
 * The dialect to follow at a site. A comparison or chain stands for itself, a block for its comparisons on the
 * pivot's KEY, a block's body for which pivoted columns the block starts from, and the body of the outermost
 * `#else` for which rows the blocks in it start from.
 */
export type DialectAt = (site: Condition | Block | Body) => Dialect;

/** Turns conditions into predicates, with the crate's rules for conditions on a pivot. */
export class ConditionBinder {
  readonly comparisons = new Map<Comparison, ComparisonPlan>();

  constructor(
    private readonly scope: Scope,
    private readonly dialectAt: DialectAt,
  ) {}

  /** The crate deletes comparisons on the KEY from a block's condition. */
  filter(block: Block): Predicate | undefined {
    return block.condition && this.predicate(block.condition, block, undefined);
  }

  /** In the test by which `#having` drops a group, the crate takes them as true. */
  groupTest(having: Block): Predicate {
    return this.predicate(having.condition!, having, () => true)!;
  }

  /** Of its comparisons on the KEY the crate applies only the first, and only in a block that prints KEY or VALUE. */
  pivotRule(block: Block, keyFields: readonly Field[]): PivotRule | undefined {
    const { fields, relation } = this.scope;
    const { pivot, table } = relation;
    if (!pivot) return undefined;
    const { columns: pivoted, stride } = pivot;
    const printsPivot = keyFields.some(({ role }) => role !== "column");
    const appliesFirst = printsPivot && !this.dialectAt(block).pivotsFully;
    const first = appliesFirst
      ? comparisonsOf(block.condition).find(({ column }) => fields.get(column)!.role === "key")
      : undefined;
    const allows = (offset: number): boolean => {
      if (printsPivot && pivoted.length === 0) return false;
      if (!first) return true;
      const isEqual = debugLiteral(table.headers[pivoted[offset]!]!) === first.literal.spelling;
      return isEqual === (first.operator === "==");
    };
    return {
      restarts: !this.dialectAt(block.body).pivotsFully,
      allowed: Array.from({ length: stride }, (_, offset) => allows(offset)),
    };
  }

  private predicate(condition: Condition, block: Block, forKey: Predicate | undefined): Predicate | undefined {
    if (condition.kind === "chain") {
      const kept = condition.operands.flatMap((operand, index) => {
        const test = this.predicate(operand, block, forKey);
        return test ? [{ test, connective: condition.connectives[index]! }] : [];
      });
      if (kept.length === 0) return undefined;
      const connectives = kept.slice(0, -1).map(({ connective }) => connective);
      return this.dialectAt(condition).connect(
        kept.map(({ test }) => test),
        connectives,
      );
    }
    const field = this.scope.fields.get(condition.column)!;
    const dialect = this.dialectAt(field.role === "key" ? block : condition);
    if (field.role !== "column" && !dialect.pivotsFully) return field.role === "key" ? forKey : () => false;

    const { verdicts, column, failures } = this.comparison(condition, block, field, dialect);
    const { codes } = column;
    return (unit) => {
      const verdict = verdicts[codes[unit]!];
      if (verdict === Verdict.failure) failures.add(unit);
      return verdict === Verdict.yes;
    };
  }

  private comparison(node: Comparison, block: Block, field: Field, dialect: Dialect): ComparisonPlan {
    let plan = this.comparisons.get(node);
    if (!plan) {
      const column = this.scope.relation.columnOf(field);
      plan = {
        node,
        block,
        field,
        column,
        verdicts: dialect.compare(node, column, this.scope.style),
        failures: new Set(),
      };
      this.comparisons.set(node, plan);
    }
    return plan;
  }
}
