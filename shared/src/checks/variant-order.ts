import { type Problem, replacing } from "../diagnostics/problem";
import type { Plan } from "../evaluate/plan";
import type { TokenList } from "../rust/token-list";
import type { Block, Template } from "../syntax/tree";
import { at } from "../text/span";
import { kindOfBraces } from "./rust-context";

/** An `#each` that lists an enum's variants in the default order, without numbering them. */
export function checkVariantOrder({ source, grammar }: Template, plan: Plan): Problem[] {
  return plan.blocks.flatMap(({ node, keys }): Problem[] => {
    if (
      node.directive !== "each" ||
      node.order ||
      keys.length === 0 ||
      !isInEnum(source, node) ||
      numbersVariants(source, node)
    )
      return [];
    const advice = grammar.say({
      crate: "Give each a number if that matters",
      standalone: "State an order, or give each a number",
    });
    const message = `These variants are sorted by their cells, so a new row can renumber the others. ${advice}.`;
    const fixes = grammar.offer([replacing(at(node.header.end), " in_file_order", "Keep the order of the file")]);
    return [{ code: "unordered-variants", span: node.keyword, message, fixes }];
  });
}

function isInEnum(source: TokenList, block: Block): boolean {
  return kindOfBraces(source, source.parentOf(source.indexBefore(block.span.start + 1))) === "enum";
}

function numbersVariants(source: TokenList, { body }: Block): boolean {
  const brace = source.indexBefore(body.span.start + 1);
  for (let index = brace + 1; index < source.contentEnd(brace); index = source.after(index)) {
    if (source.textAt(index) === "=") return true;
  }
  return false;
}
