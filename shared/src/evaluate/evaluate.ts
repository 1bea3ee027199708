import type { Text } from "../syntax/tree";
import { repeats } from "../syntax/walk";
import { Groups } from "./groups";
import type { BlockPlan, BodyPlan, Plan, SubstitutionPlan } from "./plan";

/** The unit that text outside any group is said to come from. */
export const NO_UNIT = -1;

/** Checking, printing and hovering are all visitors of the one evaluation. */
export interface Visitor {
  /** Set to stop early. */
  isDone: boolean;
  text(node: Text, unit: number): void;
  substitution(plan: SubstitutionPlan, unit: number): void;
  /** Before a block is evaluated. `false` skips it. */
  block?(plan: BlockPlan): boolean;
  /** A block has found its groups. If their number is not `isAllowed`, nothing in it is evaluated. */
  grouped?(plan: BlockPlan, groups: Groups, isAllowed: boolean): void;
  /** Before a body is evaluated; for an `#else`, with the enclosing group. `false` skips it. */
  enter(plan: BlockPlan, body: BodyPlan, groups: Groups, group: number): boolean;
  leave?(plan: BlockPlan, body: BodyPlan): void;
}

export function evaluate(plan: Plan, visitor: Visitor): void {
  const all = Groups.ofAll(plan.relation.size);
  runBlock({ visitor, all, groupsAtDepth: [] }, plan.root, all, 0, 0);
}

interface Run {
  visitor: Visitor;
  all: Groups;
  groupsAtDepth: Groups[];
}

function runBlock(run: Run, block: BlockPlan, parent: Groups, parentGroup: number, depth: number): void {
  const { visitor } = run;
  if (visitor.block?.(block) === false) return;
  const groups = (run.groupsAtDepth[depth] ??= new Groups());
  groups.form(block, parent, parentGroup);
  const { count } = groups;
  const isAllowed =
    count === 1 ||
    repeats(block.node) ||
    (count === 0 && (block.otherwise !== undefined || block.node.directive === "if"));
  visitor.grouped?.(block, groups, isAllowed);
  if (!isAllowed) return;
  if (count === 0 && block.otherwise) runBody(run, block, block.otherwise, parent, parentGroup, depth);
  for (let group = 0; group < count && !visitor.isDone; group++)
    runBody(run, block, block.body, groups, group, depth + 1);
}

function runBody(run: Run, block: BlockPlan, body: BodyPlan, groups: Groups, group: number, depth: number): void {
  const { visitor } = run;
  if (!visitor.enter(block, body, groups, group)) return;
  const unit = groups === run.all ? NO_UNIT : groups.first(group);
  const { nodes } = body;
  for (let index = 0; index < nodes.length && !visitor.isDone; index++) {
    const node = nodes[index]!;
    if (node.kind === "text") visitor.text(node, unit);
    else if (node.kind === "substitution") visitor.substitution(node, unit);
    else runBlock(run, node, groups, group, depth);
  }
  visitor.leave?.(block, body);
}
