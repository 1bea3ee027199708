// All groups of a block at once, for `count()`, `index()`, `#items` and their like.
import { type Numbering, oneGroup } from "../shape/context";
import type { Relation } from "../shape/relation";
import { repeats } from "../syntax/walk";
import { once } from "../text/memo";
import { Groups } from "./groups";
import type { BlockPlan } from "./plan";

/** The groups of `block`, numbered through. `outermost` is what the call's body starts from. */
export function membersOf(block: BlockPlan, outermost: Relation): Numbering {
  return numbered(
    () => unsifted(block),
    outermost,
    (group, before) => before + group,
  );
}

/** The place of each group in the nearest block that repeats. `index()` looks through any other. */
export function placesIn(block: BlockPlan | undefined, outermost: Relation): Numbering {
  if (!block) return oneGroup(outermost);
  return repeats(block.node)
    ? numbered(
        () => block,
        outermost,
        (group) => group,
      )
    : placesIn(block.parent, outermost);
}

/** The first unit of each group of `block` in which the blocks of `untaken` find nothing. */
export function firstUnitsOf(
  block: BlockPlan | undefined,
  untaken: readonly BlockPlan[],
  outermost: Relation,
): number[] {
  const firsts: number[] = [];
  const inner = new Groups();
  forEachRun(block && unsifted(block), outermost, (groups) => {
    for (let group = 0; group < groups.count; group++)
      if (untaken.every((other) => (inner.form(other, groups, group), inner.count === 0)))
        firsts.push(groups.first(group));
  });
  return firsts;
}

function numbered(
  blockOf: () => BlockPlan,
  outermost: Relation,
  numberOf: (group: number, before: number) => number,
): Numbering {
  const { relation } = blockOf();
  const numbers = once(() => {
    const found = new Int32Array(relation.size).fill(-1);
    let before = 0;
    forEachRun(blockOf(), outermost, (groups) => {
      for (let group = 0; group < groups.count; group++)
        for (let index = groups.starts[group]!; index < groups.ends[group]!; index++)
          found[groups.units[index]!] = numberOf(group, before);
      before += groups.count;
    });
    return found;
  });
  return { relation, numbers };
}

/** Its `#having` and its order may themselves ask what its groups are. */
function unsifted(block: BlockPlan): BlockPlan {
  return { ...block, havings: [], order: undefined };
}

/** Forms the groups of `block` within each group of its parent. Outside any block, all units are one group. */
function forEachRun(block: BlockPlan | undefined, outermost: Relation, visit: (groups: Groups) => void): void {
  if (!block) return visit(Groups.ofAll(outermost.size));
  const groups = new Groups();
  forEachRun(block.parent && unsifted(block.parent), outermost, (parent) => {
    for (let group = 0; group < parent.count; group++) {
      groups.form(block, parent, group);
      visit(groups);
    }
  });
}
