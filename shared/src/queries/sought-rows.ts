// The rows of a large table that a search through the whole project needs in a draft.
import { evaluate } from "../evaluate/evaluate";
import type { BlockPlan, Plan } from "../evaluate/plan";
import type { Relation } from "../shape/relation";
import { mayName } from "./cell-names";

export interface Sought {
  /** Every row that prints one of these is needed. */
  names: ReadonlySet<string>;
  /** Other code uses these, so each is needed once wherever a block may define it. */
  mentioned: ReadonlySet<string>;
}

/** Without `r#`, and with what comments and strings hold. */
export function wordsIn(text: string): string[] {
  return text.match(/\p{XID_Continue}+/gu) ?? [];
}

export function unitsSought(plan: Plan, { names, mentioned }: Sought): Map<Relation, Set<number>> {
  const units = new Map(plan.blocks.map(({ relation }) => [relation, new Set<number>()]));
  const add = (owner: BlockPlan, unit: number): void => {
    for (let block: BlockPlan | undefined = owner; block; block = block.parent)
      units.get(block.relation)!.add(owner.relation.unitIn(block.relation, unit));
  };
  /** For each open repetition, the mentioned names that the blocks directly inside it have printed. */
  const printed: (Set<string> | undefined)[] = [undefined];
  evaluate(plan, {
    isDone: false,
    text: () => {},
    substitution(substitution, unit) {
      if (unit < 0 || !mayName(substitution)) return;
      for (const word of wordsIn(substitution.rendering.textAt(unit))) {
        const seen = mentioned.has(word) && !/^\d/.test(word) && (printed[printed.length - 2] ??= new Set());
        const isFirst = seen && seen.size < seen.add(`${substitution.node.id} ${word}`).size;
        if (isFirst || names.has(word)) add(substitution.owner, unit);
      }
    },
    enter: () => printed.push(undefined) > 0,
    leave: () => void printed.pop(),
  });
  return units;
}
