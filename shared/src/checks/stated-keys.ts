// Under `group_by`, the rows of a group may differ in what the body prints.
import { displayed, FAILED } from "../cells/lists";
import { MAX_RELATED, type Problem, replacing } from "../diagnostics/problem";
import { counted, quoted, ticked } from "../diagnostics/wording";
import { evaluate } from "../evaluate/evaluate";
import type { PrintedKey } from "../evaluate/keys";
import { keyLabel } from "../evaluate/labels";
import type { BlockPlan, Plan } from "../evaluate/plan";
import { lineLabel } from "../shape/cell-links";
import { faultsOf } from "../shape/faults";
import type { Node } from "../syntax/tree";
import { spelledApart } from "../syntax/value-fixes";
import { outerSpanOf } from "../syntax/walk";
import type { Column } from "../table/column";
import { sliceOf } from "../text/span";

interface Watch {
  block: BlockPlan;
  key: PrintedKey;
  column: Column;
  /** The group that was last looked at, since `#items` prints a node many times in one. */
  members?: Int32Array;
  /** For each group, two of its rows that differ. */
  clashes: [number, number][];
}

/** Only where the node is printed: another branch may be taken for the groups that differ. */
export function checkStatedKeys(plan: Plan, text: string): Problem[] {
  const watches = plan.blocks.flatMap((block) =>
    (block.node.groupKeys ? block.printed : []).map((key): Watch => ({
      block,
      key,
      column: block.relation.columnOf(key.field),
      clashes: [],
    })),
  );
  if (watches.length === 0) return [];
  const byNode: Watch[][] = [];
  for (const watch of watches) (byNode[watch.key.node.id] ??= []).push(watch);
  const open = new Map<BlockPlan, Int32Array>();
  const look = ({ id }: Node): true => {
    for (const watch of byNode[id] ?? []) {
      const members = open.get(watch.block)!;
      if (watch.members === members) continue;
      watch.members = members;
      const { codes } = watch.column;
      const other = members.find((unit) => codes[unit] !== codes[members[0]!]);
      if (other !== undefined) watch.clashes.push([members[0]!, other]);
    }
    return true;
  };
  evaluate(plan, {
    isDone: false,
    text: () => {},
    substitution: ({ node }) => look(node),
    block: ({ node }) => look(node),
    enter(block, body, groups, group) {
      if (block.node.groupKeys && body === block.body) open.set(block, groups.members(group));
      return true;
    },
  });
  return watches.filter(({ clashes }) => clashes.length > 0).flatMap((watch) => problemsOf(watch, text));
}

function problemsOf({ block, key: { value, field }, column, clashes }: Watch, text: string): Problem[] {
  const { relation } = block;
  const failed = clashes.flat().filter((unit) => column.cell(unit) === FAILED);
  if (failed.length > 0) return faultsOf(relation, field, new Set(failed));
  const shown = (unit: number): string => quoted(displayed(column.cell(unit)));
  const placed = (unit: number): string => `${shown(unit)} on ${lineLabel(relation, relation.rowAt(unit))}`;
  const related = clashes.slice(0, MAX_RELATED / 2).flatMap((pair) =>
    pair.map((unit, index) => ({
      ...relation.placeOf(field, unit),
      message: `${shown(unit)} differs from ${placed(pair[1 - index]!)}, in the group ${keyLabel(block, unit)}`,
    })),
  );
  const [first, other] = clashes[0]!;
  const others = clashes.length > 1 ? ` This concerns ${counted(clashes.length, "group")}.` : "";
  const message = `${ticked(field.name)} differs within the group ${keyLabel(block, first)}: it is ${placed(first)}, and ${placed(other)}. Add it to \`group_by\`, or choose one with \`first(…)\`.${others}`;
  const isInString =
    value.kind === "column"
      ? value.site.endsWith("string") || value.shorthand
      : value.kind === "application" && value.format;
  const written = spelledApart(value, (span) => sliceOf(text, span));
  const fixes = isInString ? [] : [replacing(outerSpanOf(value), `first(${written})`, "Take that of the first row")];
  return [{ code: "group-differs", span: value.span, message, related, fixes }];
}
