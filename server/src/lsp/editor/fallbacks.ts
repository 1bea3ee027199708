// The older forms of answers, for a client that has not declared the newer ones.
import {
  type CodeAction,
  type Command,
  CompletionItemKind,
  type CompletionList,
  type DocumentSymbol,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import { ServerCommand } from "../../protocol/protocol";
import type { Client } from "./client";

/** Without literals an action is one command, so an edit becomes the command that applies it. */
export function actionsFor({ capabilities }: Client, actions: readonly CodeAction[]): (CodeAction | Command)[] {
  const { codeActionLiteralSupport, isPreferredSupport } = capabilities.textDocument?.codeAction ?? {};
  if (codeActionLiteralSupport)
    return actions.map((action) => (isPreferredSupport ? action : { ...action, isPreferred: undefined }));
  return actions.flatMap(({ title, edit, command }): Command[] => {
    if (!edit) return command ? [{ ...command, title }] : [];
    return capabilities.workspace?.applyEdit ? [{ title, command: ServerCommand.applyEdit, arguments: [edit] }] : [];
  });
}

/** A client that lists the kinds it knows also promises to bear others. One that lists none knows only the first. */
export function completionsFor({ capabilities }: Client, list: CompletionList | null): CompletionList | null {
  if (!list || capabilities.textDocument?.completion?.completionItemKind?.valueSet) return list;
  const items = list.items.map((item) =>
    item.kind && item.kind > CompletionItemKind.Reference ? { ...item, kind: undefined } : item,
  );
  return { ...list, items };
}

export function symbolsFor(
  { capabilities }: Client,
  symbols: readonly DocumentSymbol[],
  uri: string,
): DocumentSymbol[] | SymbolInformation[] {
  const { symbolKind, hierarchicalDocumentSymbolSupport } = capabilities.textDocument?.documentSymbol ?? {};
  const known = symbolKind?.valueSet ? [...symbols] : symbols.map(withFirstKinds);
  return hierarchicalDocumentSymbolSupport ? known : flattened(known, uri);
}

function withFirstKinds(symbol: DocumentSymbol): DocumentSymbol {
  const standIn = symbol.kind === SymbolKind.EnumMember ? SymbolKind.Constant : SymbolKind.Class;
  const kind = symbol.kind > SymbolKind.Array ? standIn : symbol.kind;
  return { ...symbol, kind, children: symbol.children?.map(withFirstKinds) };
}

function flattened(symbols: readonly DocumentSymbol[], uri: string, containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}
