import { type DocumentSymbol, type FoldingRange, type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { Block, Node } from "../../../shared/src/syntax/tree";
import { encloses, sliceOf } from "../../../shared/src/text/span";
import { shortened } from "../../../shared/src/text/wording";
import type { Snapshot } from "../lsp/workspace";

/** Calls, and the blocks inside them. */
export function outline({ analysis: { template } }: Snapshot): DocumentSymbol[] {
  const { text, lines } = template.source;
  const symbolsOf = (node: Node): DocumentSymbol[] => {
    if (node.kind !== "block") return [];
    const children = childrenOf(node).flatMap(symbolsOf);
    if (node.directive === "bare") return children;
    const name = shortened(sliceOf(text, node.header).replace(/\s+/g, " "));
    return [
      {
        name,
        kind: SymbolKind.Array,
        range: lines.rangeOf(node.span),
        selectionRange: lines.rangeOf(node.keyword),
        children,
      },
    ];
  };
  return template.calls.map(({ span, name, path, root }) => ({
    name: `csv_template!(${path ? shortened(sliceOf(text, path.span).replace(/\s+/g, " ")) : ""})`,
    kind: SymbolKind.Module,
    range: lines.rangeOf(span),
    selectionRange: lines.rangeOf(name),
    children: root ? symbolsOf(root) : [],
  }));
}

function childrenOf({ body, otherwise }: Block): Node[] {
  return [...body.nodes, ...(otherwise?.body.nodes ?? [])];
}

/** For a client that knows no nested symbols. */
export function flattened(
  symbols: readonly DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}

/** Brackets that span lines. In a Rust file, those outside calls are left to rust-analyzer. */
export function foldingRanges({ analysis: { template } }: Snapshot): FoldingRange[] {
  const { source, calls, dialect } = template;
  const byLine = new Map<number, FoldingRange>();
  source.tokens.forEach((token, index) => {
    if (token.kind !== "open" || !source.isClosed(index)) return;
    const startLine = source.lines.positionAt(token.start).line;
    const endLine = source.lines.positionAt(source.tokens[source.contentEnd(index)]!.start).line - 1;
    const isOurs = dialect === "standalone" || calls.some(({ span }) => encloses(span, token));
    if (isOurs && endLine > startLine && !byLine.has(startLine)) byLine.set(startLine, { startLine, endLine });
  });
  return [...byLine.values()];
}
