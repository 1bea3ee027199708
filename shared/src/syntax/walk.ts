import type { Block, Body, Call, Comparison, Condition, Name, Node, Pivot, Substitution } from "./tree";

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

/** The names that the steps of a call give to new columns. */
export function declaredNames({ steps }: Call): Name[] {
  return steps.flatMap(({ key, value }) => [key, value]);
}

export function pivotOf({ steps }: Call): Pivot | undefined {
  return steps.find((step) => step.kind === "pivot");
}
