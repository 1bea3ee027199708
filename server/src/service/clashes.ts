// rust-analyzer renames an item even if its neighbour has the new name.
import { type DocumentSymbol, type Range, SymbolKind } from "vscode-languageserver-types";
import { bare } from "./mentions";

const TYPES: SymbolKind[] = [
  SymbolKind.Module,
  SymbolKind.Struct,
  SymbolKind.Enum,
  SymbolKind.Interface,
  SymbolKind.TypeParameter,
];

/** The item of a file that has `newName` in the scope of one that is renamed at `ranges`. */
export function clashAmong(
  symbols: readonly DocumentSymbol[],
  ranges: readonly Range[],
  newName: string,
): DocumentSymbol | undefined {
  const keyOf = ({ start }: Range): string => `${start.line} ${start.character}`;
  const renamed = new Set(ranges.map(keyOf));
  // Scopes go by their names, since a type may have several `impl` blocks.
  const scoped = (list: readonly DocumentSymbol[], path: string): { symbol: DocumentSymbol; scope: string }[] =>
    list.flatMap((symbol) =>
      symbol.kind === SymbolKind.Variable
        ? []
        : [
            { symbol, scope: `${path} ${TYPES.includes(symbol.kind)}` },
            ...scoped(symbol.children ?? [], `${path}/${symbol.name}`),
          ],
    );
  const all = scoped(symbols, "");
  const scopes = new Set(
    all.filter(({ symbol }) => renamed.has(keyOf(symbol.selectionRange))).map(({ scope }) => scope),
  );
  return all.find(({ symbol, scope }) => scopes.has(scope) && bare(symbol.name) === bare(newName))?.symbol;
}
