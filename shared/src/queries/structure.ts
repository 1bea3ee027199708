// The parts of a template, and how they nest.
import type { TokenList } from "../rust/token-list";
import type { Call, Template } from "../syntax/tree";
import { blocksOf } from "../syntax/walk";
import { encloses, join, type Span } from "../text/span";
import { type ItemKind, rustItemsOf } from "./rust-items";

export interface Part {
  kind: "call" | "block" | ItemKind;
  span: Span;
  /** Where to put the cursor: the name of an item, or the word that a directive begins with. */
  focus: Span;
  /** For a call, its tables; for a block, all before its body; for an item, its name. */
  title?: Span;
  children: Part[];
}

/** In a Rust file, the items outside calls are not ours. */
export function partsOf(template: Template): Part[] {
  const { source, calls, grammar } = template;
  const directives = calls.flatMap((call): Part[] => [
    { kind: "call", span: call.span, focus: call.name, title: firstArgument(source, call), children: [] },
    ...blocksOf(call)
      .filter(({ directive }) => directive !== "bare")
      .map(({ span, keyword, header }): Part => ({ kind: "block", span, focus: keyword, title: header, children: [] })),
  ]);
  const items = rustItemsOf(template)
    .filter(({ span }) => grammar.ownsFile || calls.some((call) => encloses(call.span, span)))
    .map(({ kind, span, name }): Part => ({ kind, span, focus: name, title: name, children: [] }));
  return nested([...directives, ...items]);
}

function firstArgument(source: TokenList, { opener }: Call): Span | undefined {
  let end = opener + 1;
  while (end < source.contentEnd(opener) && !/^[,{#]$/.test(source.textAt(end)!)) end = source.after(end);
  return end > opener + 1 ? join(source.tokens[opener + 1]!, source.tokens[end - 1]!) : undefined;
}

/** A part that is not closed yet ends with the last part that starts in it. */
function nested(parts: Part[]): Part[] {
  const outermost: Part[] = [];
  const open: Part[] = [];
  for (const part of parts.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end)) {
    while (open.length > 0 && open.at(-1)!.span.end <= part.span.start) open.pop();
    for (const outer of open) outer.span = { start: outer.span.start, end: Math.max(outer.span.end, part.span.end) };
    (open.at(-1)?.children ?? outermost).push(part);
    open.push(part);
  }
  return outermost;
}

/** From each opening bracket to its partner. In a Rust file, those outside calls are not ours. */
export function bracketsOf({ source, calls, grammar }: Template): Span[] {
  return source.tokens.flatMap((token, index) => {
    if (token.kind !== "open" || !source.isClosed(index)) return [];
    const isOurs = grammar.ownsFile || calls.some(({ span }) => encloses(span, token));
    return isOurs ? [{ start: token.start, end: source.tokens[source.contentEnd(index)]!.start }] : [];
  });
}
