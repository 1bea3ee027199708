// All groups of a block at once, for `count()`, `index()` and their like.
import type { CurrentGroups } from "../shape/group-values";
import type { Relation } from "../shape/relation";
import { repeats } from "../syntax/walk";
import { once } from "../text/memo";
import { Groups } from "./groups";
import type { BlockPlan } from "./plan";

/** `outermost` is what the call's body starts from. Outside any block, all its units are one group. */
export function currentGroupsOf(block: BlockPlan | undefined, outermost: Relation): CurrentGroups {
  const { size } = block?.relation ?? outermost;
  const numbered = (formed: BlockPlan, numberOf: (group: number, before: number) => number): Int32Array => {
    const numbers = new Int32Array(size).fill(-1);
    let before = 0;
    forEachRun(formed, outermost, (groups) => {
      for (let group = 0; group < groups.count; group++)
        for (let index = groups.starts[group]!; index < groups.ends[group]!; index++)
          numbers[groups.units[index]!] = numberOf(group, before);
      before += groups.count;
    });
    return numbers;
  };
  const loop = nearestLoop(block);
  return {
    isEmpty: block?.runsEmpty,
    numbers: once(() => (block ? numbered(unsifted(block), (group, before) => before + group) : new Int32Array(size))),
    places: once(() => (loop ? numbered(loop, (group) => group) : new Int32Array(size))),
  };
}

/** `#find` is the language's `if`, so `index()` looks through it. */
function nearestLoop(block: BlockPlan | undefined): BlockPlan | undefined {
  return !block || repeats(block.node) ? block : nearestLoop(block.parent);
}

/** Its `#having` and its order may themselves ask what its groups are. */
function unsifted(block: BlockPlan): BlockPlan {
  return { ...block, havings: [], order: undefined };
}

/** Forms the groups of `block` within each group of its parent. */
function forEachRun(block: BlockPlan, outermost: Relation, visit: (groups: Groups) => void): void {
  const groups = new Groups();
  const runIn = (parent: Groups): void => {
    for (let group = 0; group < parent.count; group++) {
      groups.form(block, parent, group);
      visit(groups);
    }
  };
  if (block.parent) forEachRun(unsifted(block.parent), outermost, runIn);
  else runIn(Groups.ofAll(outermost.size));
}
