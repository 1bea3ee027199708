// Where an import goes that a tool would put before the first item of an expansion.
import type { TokenList } from "../rust/token-list";
import type { Template } from "../syntax/tree";
import { at, type Edit } from "../text/span";

/** Directly in a body it would be repeated with that, so it goes before the block. Other edits stay as they are. */
export function withImportOutsideBlocks({ source, calls }: Template, edit: Edit): Edit {
  let offset = edit.span.start;
  const call = calls.find(({ span }) => span.start < offset && offset < span.end);
  if (!call || edit.span.end > offset || !/^\s*use\s/.test(edit.text)) return edit;
  for (const block of call.nodes.filter((node) => node.kind === "block").reverse()) {
    const bracket = source.tokens[openerAround(source, offset)]?.start;
    if (bracket === block.body.span.start || (block.otherwise && bracket === block.otherwise.body.span.start))
      offset = block === call.root ? call.span.start : block.span.start;
  }
  if (offset === edit.span.start) return edit;
  return { span: at(offset), text: `${edit.text.trim()}\n\n${source.lines.indentAt(offset)}` };
}

function openerAround(source: TokenList, offset: number): number {
  const index = source.indexBefore(offset);
  const kind = source.tokens[index]?.kind;
  return kind === "open" ? index : source.parentOf(kind === "close" ? source.parentOf(index) : index);
}
