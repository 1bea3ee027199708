import type { Block, Body, Call, Comparison, Condition, Node, Substitution } from "./tree";

export function blocksOf(call: Call): Block[] {
  return call.nodes.filter((node) => node.kind === "block");
}

export function substitutionsOf(call: Call): Substitution[] {
  return call.nodes.filter((node) => node.kind === "substitution");
}

/** The nodes that see the group of `body`: its own, and those in the `#else` of the blocks directly inside it. */
export function ownNodes(body: Body): Node[] {
  return body.nodes.flatMap((node) =>
    node.kind === "block" && node.otherwise ? [node, ...ownNodes(node.otherwise.body)] : [node],
  );
}

export function comparisonsOf(condition: Condition | undefined): Comparison[] {
  if (!condition) return [];
  return condition.kind === "comparison" ? [condition] : condition.operands.flatMap(comparisonsOf);
}
