// The parts of a template, and how they nest.
import type { Node, Template } from "../syntax/tree";
import { encloses, type Span } from "../text/span";

export interface Part {
  kind: "call" | "block";
  span: Span;
  /** The word that it begins with. */
  keyword: Span;
  /** For a call, its table; for a block, all before its body. */
  title?: Span;
  children: Part[];
}

export function partsOf({ calls }: Template): Part[] {
  return calls.map(({ span, name, path, root }) => ({
    kind: "call",
    span,
    keyword: name,
    title: path?.span,
    children: root ? blockParts(root) : [],
  }));
}

function blockParts(node: Node): Part[] {
  if (node.kind !== "block") return [];
  const { span, keyword, header, directive, body, otherwise } = node;
  const children = [...body.nodes, ...(otherwise?.body.nodes ?? [])].flatMap(blockParts);
  return directive === "bare" ? children : [{ kind: "block", span, keyword, title: header, children }];
}

/** From each opening bracket to its partner. In a Rust file, those outside calls are not ours. */
export function bracketsOf({ source, calls, dialect }: Template): Span[] {
  return source.tokens.flatMap((token, index) => {
    if (token.kind !== "open" || !source.isClosed(index)) return [];
    const isOurs = dialect === "standalone" || calls.some(({ span }) => encloses(span, token));
    return isOurs ? [{ start: token.start, end: source.tokens[source.contentEnd(index)]!.start }] : [];
  });
}
