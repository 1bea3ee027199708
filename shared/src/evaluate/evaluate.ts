import type { Text } from "../syntax/tree";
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
  block(plan: BlockPlan): boolean;
  /** A block has found its groups. If their number is not `isAllowed`, nothing in it is evaluated. */
  grouped?(plan: BlockPlan, groups: Groups, isAllowed: boolean): void;
  /** Before a body is evaluated; for an `#else`, with the enclosing group. `false` skips it. */
  enter(plan: BlockPlan, body: BodyPlan, groups: Groups, group: number): boolean;
  leave(plan: BlockPlan, body: BodyPlan): void;
}

export function evaluate(plan: Plan, visitor: Visitor): void {
  const all = Groups.ofAll(plan.relation.size);
  const groupsAtDepth: Groups[] = [];
  runBlock(plan.root, all, 0, 0);

  function runBlock(block: BlockPlan, parent: Groups, parentGroup: number, depth: number): void {
    if (!visitor.block(block)) return;
    const groups = (groupsAtDepth[depth] ??= new Groups());
    groups.form(block, parent, parentGroup);
    const { directive } = block.node;
    const { count } = groups;
    const isAllowed =
      directive === "each" || directive === "rows" || count === 1 || (count === 0 && block.otherwise !== undefined);
    visitor.grouped?.(block, groups, isAllowed);
    if (!isAllowed) return;
    if (count === 0 && block.otherwise) runBody(block, block.otherwise, parent, parentGroup, depth);
    for (let group = 0; group < count && !visitor.isDone; group++) runBody(block, block.body, groups, group, depth + 1);
  }

  function runBody(block: BlockPlan, body: BodyPlan, groups: Groups, group: number, depth: number): void {
    if (!visitor.enter(block, body, groups, group)) return;
    const unit = groups === all ? NO_UNIT : groups.first(group);
    for (const node of body.nodes) {
      if (visitor.isDone) break;
      if (node.kind === "text") visitor.text(node, unit);
      else if (node.kind === "substitution") visitor.substitution(node, unit);
      else runBlock(node, groups, group, depth);
    }
    visitor.leave(block, body);
  }
}
