// Conditions as tests of units.
import { FAILED } from "../cells/lists";
import { type Dialect, type Predicate, Verdict } from "../dialect/dialect";
import type { Block, Chain, Value } from "../syntax/tree";
import { isNegation, operandsOf } from "../syntax/walk";
import type { Column } from "../table/column";
import type { ValueContext } from "./context";
import type { Field, Relation } from "./relation";
import { fieldOfValue, operandFields } from "./values";

export interface ComparisonPlan {
  /** A comparison, or another truth that `&&`, `||` and `!` do not take apart. */
  node: Value;
  /** The condition that it is part of, and the block that has that, unless a step does. */
  whole: Value;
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
  node: Value,
  within: Pick<ComparisonPlan, "whole" | "block">,
  context: ValueContext,
  dialect: Dialect,
): ComparisonPlan {
  const { relation } = context;
  const field =
    node.kind === "comparison" ? operandFields(node, () => context).inputs[0]! : fieldOfValue(node, context);
  if (node.kind === "comparison") fieldOfValue(node, context);
  const column = relation.columnOf(field);
  const verdicts = verdictsOf(node, field, column, dialect);
  if (field.faultAt && column.values.includes(FAILED)) verdicts[column.values.indexOf(FAILED)] = Verdict.failure;
  return { node, ...within, relation, field, column, verdicts, failures: new Set() };
}

export function verdictsOf(node: Value, field: Field, column: Column, dialect: Dialect): Uint8Array {
  if (node.kind === "comparison") return dialect.compare(node, column, field);
  return Uint8Array.from(column.values, (text) => Number(text === "true"));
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
  condition: Value,
  leaf: (node: Value) => Predicate | undefined,
  dialectAt: (chain: Chain) => Dialect,
): Predicate | undefined {
  if (isNegation(condition)) {
    const test = connect(operandsOf(condition)[0]!, leaf, dialectAt);
    return test && ((unit) => !test(unit));
  }
  if (condition.kind !== "chain") return leaf(condition);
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
