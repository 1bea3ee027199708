import { literalsOf } from "../cells/cell-literal";
import { type Problem, replacing } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import { Verdict } from "../dialect/dialect";
import { STANDALONE } from "../dialect/standalone";
import { type DialectAt, roleOf } from "../evaluate/conditions";
import type { BlockPlan, Plan } from "../evaluate/plan";
import { reportCells } from "../shape/cell-links";
import { unitsWhere } from "../shape/distinct";
import type { ComparisonPlan } from "../shape/predicates";
import type { Chain } from "../syntax/tree";
import { comparisonsOf, pivotOf } from "../syntax/walk";
import { at, sliceOf } from "../text/span";

/** A part of a call that the two dialects may evaluate differently. */
export interface Suspect {
  site: Parameters<DialectAt>[0];
  problem(): Problem;
}

export function suspectsOf(plan: Plan, text: string): Suspect[] {
  return [
    ...plan.comparisons.flatMap((comparison) => spelling(comparison, text)),
    ...plan.blocks.flatMap(({ node: { condition } }) => (condition?.kind === "chain" ? grouping(condition, text) : [])),
    ...plan.blocks.flatMap((block) => pivotRules(plan, block)),
    ...outermostElse(plan),
  ];
}

function spelling({ node, whole, relation, field, column, verdicts }: ComparisonPlan, text: string): Suspect[] {
  if (node.kind !== "comparison") return [];
  const expected = STANDALONE.compare(node, column, field);
  const differs = (code: number): boolean => verdicts[code] !== Verdict.failure && verdicts[code] !== expected[code];
  if (!verdicts.some((_, code) => differs(code))) return [];
  const problem = (): Problem => {
    const literals = literalsOf(column);
    const units = unitsWhere(relation.size, (unit) => differs(column.codes[unit]!));
    const spellingAt = (unit: number): string => literals[column.codes[unit]!]!.spelling;
    const { subject, others, related } = reportCells(
      relation,
      field,
      units,
      (unit) => `to the crate, ${quoted(column.cell(unit))} is ${ticked(spellingAt(unit))}`,
    );
    const effect = node.operator === "==" ? "so this does not match it" : "so this lets it through";
    const message = `${subject} is ${ticked(spellingAt(units[0]!))} to the crate, which compares literals by spelling, ${effect}.${others}`;

    // The spellings that the comparison does match now must still be matched after the fix.
    const equal = node.operator === "==" ? Verdict.yes : Verdict.no;
    const spellings = [
      ...new Set(literals.filter((_, code) => expected[code] === equal).map((literal) => literal.spelling)),
    ];
    const name = sliceOf(text, node.value.span);
    const all = spellings
      .map((spelled) => `${name} ${node.operator} ${spelled}`)
      .join(node.operator === "==" ? " || " : " && ");
    const fix =
      spellings.length === 1
        ? replacing(node.literal.span, spellings[0]!, `Change to ${ticked(spellings[0]!)}`)
        : replacing(node.span, all, "Compare with each spelling");
    const isAlone = whole === node;
    return {
      code: "compare-spelling",
      span: node.span,
      message,
      related,
      fixes: spellings.length === 1 || isAlone ? [fix] : [],
    };
  };
  return [{ site: node, problem }];
}

function grouping(chain: Chain, text: string): Suspect[] {
  const { operands, connectives } = chain;
  const firstAnd = connectives.indexOf("&&");
  if (firstAnd < 0 || !connectives.includes("||", firstAnd)) return [];
  const problem = (): Problem => {
    const read = operands.reduceRight((rest, operand, index) => {
      const isGroup = index + 1 < connectives.length && connectives[index] !== connectives[index + 1];
      return (
        sliceOf(text, operand.span) + (rest === "" ? "" : ` ${connectives[index]} ${isGroup ? `(${rest})` : rest}`)
      );
    }, "");
    const message = `The crate groups to the right, so it reads this as \`${read.replace(/\s+/g, " ")}\`, which on this table gives another result than Rust's precedence. Put the \`&&\` part last.`;
    return { code: "mixed-condition", span: chain.span, message, fixes: reordered(chain, text) };
  };
  return [{ site: chain, problem }];
}

/** With only one run of `&&`, putting it last makes both ways of grouping agree. */
function reordered({ operands, connectives, span }: Chain, text: string): Problem["fixes"] {
  const terms: string[][] = [[]];
  operands.forEach((operand, index) => {
    terms.at(-1)!.push(sliceOf(text, operand.span));
    if (connectives[index] === "||") terms.push([]);
  });
  if (terms.filter((term) => term.length > 1).length > 1) return [];
  const sorted = terms.toSorted((a, b) => a.length - b.length);
  return [replacing(span, sorted.map((term) => term.join(" && ")).join(" || "), "Reorder, so that `&&` binds first")];
}

function outermostElse({ root: { node } }: Plan): Suspect[] {
  const body = node.otherwise?.body;
  const block = body?.nodes.find((child) => child.kind === "block");
  if (!body || !block) return [];
  const message =
    "In the crate this block finds no row, since the `#else` of the outermost block has none. With `{ … }` around the outermost block, it has them all.";
  const fix = {
    title: "Put braces around the outermost block",
    edits: [
      { span: at(node.span.start), text: "{ " },
      { span: at(node.span.end), text: " }" },
    ],
  };
  const fixes = node.isLegacy ? [] : [fix];
  return [{ site: body, problem: () => ({ code: "else-without-rows", span: block.header, message, fixes }) }];
}

function pivotRules(plan: Plan, block: BlockPlan): Suspect[] {
  const pivot = pivotOf(plan.call);
  if (!pivot) return [];
  const { node } = block;
  const [key, value] = [ticked(pivot.key.name), ticked(pivot.value.name)];
  const on = (role: string): ReturnType<typeof comparisonsOf> =>
    comparisonsOf(node.condition).filter((comparison) => roleOf(plan, comparison.value) === role);
  const suspects = on("value").map((site): Suspect => {
    const message = `The crate takes every comparison on the pivot's value ${value} as false, \`!=\` too. Compare a real column, or use a .csvt template.`;
    return { site, problem: () => ({ code: "pivot-value-condition", span: site.span, message }) };
  });

  const [onKey] = on("key");
  if (onKey) {
    const rule = printsPivot(block)
      ? "applies only the first comparison on it, to the header as a string and by spelling, whatever `&&` or `||` stand around it"
      : `ignores comparisons on it in a block that prints neither ${key} nor ${value}`;
    const inHaving = node.directive === "having" ? " When `#having` drops groups, they count as true." : "";
    const message = `${key} is the pivot's key: the crate ${rule}, which changes this result.${inHaving} Split the condition over nested blocks, or use a .csvt template.`;
    suspects.push({
      site: node,
      problem: () => ({ code: "pivot-key-condition", span: node.condition!.span, message }),
    });
  }

  const narrows = (outer: BlockPlan | undefined): boolean =>
    outer !== undefined &&
    (printsPivot(outer) ||
      comparisonsOf(outer.node.condition).some((comparison) => roleOf(plan, comparison.value) !== "column") ||
      narrows(outer.parent));
  if (narrows(block.parent)) {
    const message = `In the crate this block starts again from all pivoted columns, though an outer block has fixed ${key} or ${value}. Use both in one block, or use a .csvt template.`;
    suspects.push({ site: node.body, problem: () => ({ code: "pivot-nested", span: node.header, message }) });
  }
  return suspects;
}

function printsPivot({ keyFields }: BlockPlan): boolean {
  return keyFields.some(({ role }) => role !== "column");
}
