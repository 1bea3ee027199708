import { type DocumentSymbol, type FoldingRange, SymbolKind } from "vscode-languageserver-types";
import type { AnalyzedTemplate, Part } from "../../../shared/src/engine";
import { shortened, sliceOf } from "../../../shared/src/toolkit";

const KINDS: Record<Part["kind"], SymbolKind> = {
  call: SymbolKind.Module,
  block: SymbolKind.Array,
  module: SymbolKind.Module,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  struct: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  variant: SymbolKind.EnumMember,
  field: SymbolKind.Field,
  constant: SymbolKind.Constant,
  type: SymbolKind.TypeParameter,
  trait: SymbolKind.Interface,
  impl: SymbolKind.Object,
  macro: SymbolKind.Function,
};

/** Calls, blocks and Rust items, each inside the other as they are written. */
export function outline(template: AnalyzedTemplate): DocumentSymbol[] {
  const { lines } = template;
  const symbolOf = ({ kind, span, focus, title, children }: Part): DocumentSymbol => {
    const name = title ? shortened(sliceOf(lines.text, title).replace(/\s+/g, " ")) : "";
    return {
      name: kind === "call" ? `csv_template!(${name})` : name,
      kind: KINDS[kind],
      range: lines.rangeOf(span),
      selectionRange: lines.rangeOf(focus),
      children: children.map(symbolOf),
    };
  };
  return template.parts().map(symbolOf);
}

/** Brackets that span lines. In a Rust file, those outside calls are left to rust-analyzer. */
export function foldingRanges(template: AnalyzedTemplate): FoldingRange[] {
  const byLine = new Map<number, FoldingRange>();
  for (const span of template.brackets()) {
    const { start, end } = template.lines.rangeOf(span);
    if (end.line - 1 > start.line && !byLine.has(start.line))
      byLine.set(start.line, { startLine: start.line, endLine: end.line - 1 });
  }
  return [...byLine.values()];
}
