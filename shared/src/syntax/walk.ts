import { encloses, type Span, touches } from "../text/span";
import type { Block, Body, Call, Comparison, Condition, Node, Substitution, Template } from "./tree";

export function callAt(template: Template, offset: number): Call | undefined {
  return template.calls.find((call) => touches(call.span, offset));
}

export function blocksOf(call: Call): Block[] {
  return call.nodes.filter((node) => node.kind === "block");
}

export function substitutionsOf(call: Call): Substitution[] {
  return call.nodes.filter((node) => node.kind === "substitution");
}

/** The blocks whose main body holds `span`, outermost first. */
export function blocksAround(call: Call, span: Span): Block[] {
  return blocksOf(call).filter((block) => block.span !== span && encloses(block.body.span, span));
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

export function directiveName(block: Block): string {
  return block.directive === "bare" ? "body" : `\`#${block.isLegacy ? "for" : block.directive}\``;
}
