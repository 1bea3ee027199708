import { displayed } from "../cells/lists";
import { listed, quoted, shortened } from "../diagnostics/wording";
import type { BlockPlan } from "./plan";

/** `kind = "rocky"`: the key of the group of `block` that holds `unit`. Empty for a block without key. */
export function keyLabel({ keyFields, keys }: BlockPlan, unit: number): string {
  return listed(
    keyFields.map(
      ({ name }, index) => `${shortened(name).replace(/\s+/g, " ")} = ${quoted(displayed(keys[index]!.cell(unit)))}`,
    ),
    3,
  );
}

/** The keys of nested groups, outermost first. */
export function pathLabel(path: readonly { block: BlockPlan; unit: number }[]): string {
  return path
    .map(({ block, unit }) => keyLabel(block, unit))
    .filter((label) => label !== "")
    .join(" › ");
}
