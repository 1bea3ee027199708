// Conditions as tests of units.
import { type Dialect, type Predicate, Verdict } from "../dialect/dialect";
import type { Block, Chain, Comparison, Condition, Test } from "../syntax/tree";
import type { Column } from "../table/column";
import { asNumbers } from "./as-numbers";
import { isEqual } from "./operations";
import { FAILED, type Field, type Relation } from "./relation";
import { fieldOfNumber, fieldOfValue, type ValueContext } from "./values";

export interface ComparisonPlan {
  node: Comparison | Test;
  /** The condition that it is part of, and the block that has that, unless a step does. */
  whole: Condition;
  block?: Block;
  relation: Relation;
  field: Field;
  column: Column;
  /** For each value of the column. */
  verdicts: Uint8Array;
  /** Units that were reached and could not be compared. Evaluating fills it. */
  failures: Set<number>;
}

export function planComparison(
  node: Comparison | Test,
  within: Pick<ComparisonPlan, "whole" | "block">,
  context: ValueContext,
  dialect: Dialect,
): ComparisonPlan {
  const { relation } = context;
  const hasNumber = node.kind === "comparison" && node.literal.kind === "number";
  const isOrdering = hasNumber && node.operator !== "==" && node.operator !== "!=";
  const bound = (isOrdering ? fieldOfNumber : fieldOfValue)(node.value, context);
  const field = hasNumber && !isOrdering ? asNumbers(bound, relation) : bound;
  const column = relation.columnOf(field);
  const verdicts = verdictsOf(node, field, column, dialect);
  if (field.faultAt && column.values.includes(FAILED)) verdicts[column.values.indexOf(FAILED)] = Verdict.failure;
  return { node, ...within, relation, field, column, verdicts, failures: new Set() };
}

export function verdictsOf(node: Comparison | Test, field: Field, column: Column, dialect: Dialect): Uint8Array {
  if (node.kind === "test") return Uint8Array.from(column.values, (text) => Number(text === "true"));
  const { operator, literal } = node;
  if (!field.isNumber || (operator !== "==" && operator !== "!=")) return dialect.compare(node, column, field.style);
  return Uint8Array.from(column.values, (text) => Number(isEqual(literal, text, field) === (operator === "==")));
}

export function predicateOf({ verdicts, column: { codes }, failures }: ComparisonPlan): Predicate {
  return (unit) => {
    const verdict = verdicts[codes[unit]!];
    if (verdict === Verdict.failure) failures.add(unit);
    return verdict === Verdict.yes;
  };
}

/** Joins what `leaf` makes of each comparison. One for which it gives nothing is left out. */
export function connect(
  condition: Condition,
  leaf: (node: Comparison | Test) => Predicate | undefined,
  dialectAt: (chain: Chain) => Dialect,
): Predicate | undefined {
  if (condition.kind === "comparison" || condition.kind === "test") return leaf(condition);
  if (condition.kind === "negation") {
    const test = connect(condition.operand, leaf, dialectAt);
    return test && ((unit) => !test(unit));
  }
  const kept = condition.operands.flatMap((operand, index) => {
    const test = connect(operand, leaf, dialectAt);
    return test ? [{ test, connective: condition.connectives[index]! }] : [];
  });
  if (kept.length === 0) return undefined;
  return dialectAt(condition).connect(
    kept.map(({ test }) => test),
    kept.slice(0, -1).map(({ connective }) => connective),
  );
}
