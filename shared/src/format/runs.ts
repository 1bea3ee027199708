// A template as the formatter sees it: runs of Rust in which each directive is one piece, and holds runs in its turn.
import { type Brackets, matchBrackets } from "../rust/brackets";
import type { Token } from "../rust/lexer";
import type { TokenList } from "../rust/token-list";
import type { Template, Value } from "../syntax/tree";
import { outerSpanOf, partsOfValue, valuesOf } from "../syntax/walk";
import type { Span } from "../text/span";

export interface Piece extends Token {
  /** The white space before it, as it was typed. */
  space: string;
  /** That of the line on which it was typed. */
  indentation: string;
  /** To the Rust around it, a directive is a word. */
  directive?: Directive;
  /** It is a `#comment(…)`, which is laid out as the comment that it prints. */
  remark?: Directive;
  /** Inside an expression, what its text alone does not tell. */
  role?: Role;
}

/** A `keyword` is `if`, and a `block` the brace of one of its branches. A `format` is all from its colon on. */
export type Role = "binary" | "prefix" | "keyword" | "block" | "format" | "closure-start" | "closure-end";

/** The file, or a body without its braces. */
export interface Run {
  pieces: Piece[];
  brackets: Brackets;
}

export interface Directive {
  kind: "call" | "block" | "substitution";
  items: Item[];
  bodies: Run[];
}

export type Item = Piece | Group | Body;

export interface Group {
  kind: "group";
  open: Piece;
  items: Item[];
  close: Piece;
}

export interface Body {
  kind: "body";
  open: Piece;
  run: Run;
  close: Piece;
}

const OPERATOR = /[=!<>]=|=>|&&|\|\||::|\.\.=?/y;

/** Only for a template without syntax errors. */
export function runOf({ source, calls }: Template): Run {
  const { text, lines } = source;
  const tokens = withComments(source);
  const directives = new Map<number, { kind: Directive["kind"]; end: number }>();
  const bodies = new Map<number, Span>();
  for (const call of calls) {
    directives.set(call.span.start, { kind: "call", end: call.span.end });
    for (const node of call.nodes) {
      if (node.kind === "text" || (node.kind === "block" && node.body.isImplied)) continue;
      directives.set(node.span.start, { kind: node.kind === "block" ? "block" : "substitution", end: node.span.end });
      if (node.kind !== "block") continue;
      for (const { span, isImplied } of [node.body, node.otherwise?.body ?? node.body])
        if (!isImplied) bodies.set(span.start, span);
    }
  }
  const roles = new Map(
    calls
      .flatMap(valuesOf)
      .flatMap(partsOfValue)
      .flatMap((value) => rolesIn(source, value))
      .map((found) => [found.start, found]),
  );
  let next = 0;
  return readRun(text.length);

  function peek(): Piece {
    const token = tokens[next]!;
    const space = text.slice(tokens[next - 1]?.end ?? token.start, token.start);
    return { ...token, space, indentation: lines.indentAt(token.start) };
  }

  function take(): Piece {
    const piece = peek();
    next++;
    return piece;
  }

  function isBefore(end: number): boolean {
    return next < tokens.length && tokens[next]!.start < end;
  }

  function readRun(end: number): Run {
    const pieces: Piece[] = [];
    while (isBefore(end)) {
      const found = directives.get(tokens[next]!.start);
      pieces.push(found ? readDirective(found.kind, found.end) : take());
    }
    return { pieces, brackets: matchBrackets(pieces) };
  }

  function readDirective(kind: Directive["kind"], end: number): Piece {
    const first = peek();
    const directive: Directive = { kind, items: [], bodies: [] };
    while (isBefore(end)) directive.items.push(readItem(directive));
    const whole = { ...first, end, text: text.slice(first.start, end) };
    const isRemark = kind === "substitution" && (directive.items[1] as Piece).text === "comment";
    return isRemark ? { ...whole, kind: "comment", remark: directive } : { ...whole, kind: "word", directive };
  }

  function readItem(directive: Directive): Item {
    const open = take();
    const found = roles.get(open.start);
    open.role = found?.role;
    if (found && open.kind !== "open") {
      while (isBefore(found.end)) next++;
      return { ...open, text: text.slice(open.start, found.end), end: found.end };
    }
    if (open.kind !== "open") return withOperator(open);
    const body = bodies.get(open.start);
    if (body) {
      const run = readRun(body.end - 1);
      directive.bodies.push(run);
      return { kind: "body", open, run, close: take() };
    }
    const items: Item[] = [];
    while (tokens[next]!.kind !== "close") items.push(readItem(directive));
    return { kind: "group", open, items, close: take() };
  }

  /** Inside a directive, an operator is one piece. */
  function withOperator(first: Piece): Piece {
    OPERATOR.lastIndex = first.start;
    const operator = first.kind === "punct" ? OPERATOR.exec(text)?.[0] : undefined;
    if (!operator) return first;
    next += operator.length - 1;
    return { ...first, text: operator, end: first.start + operator.length };
  }
}

function rolesIn(source: TokenList, value: Value): (Span & { role: Role })[] {
  if (value.kind !== "application") return [];
  const { form, method, operands, parameter } = value;
  const tokenAt = (offset: number, step: number, role: Role): Span & { role: Role } => {
    const { start, end } = source.tokens[source.indexBefore(offset + 1) + step]!;
    return { start, end, role };
  };
  if (parameter)
    return [tokenAt(parameter.span.start, -1, "closure-start"), tokenAt(parameter.span.start, 1, "closure-end")];
  if (form === "binary" || form === "prefix" || form === "format") return [{ ...method.span, role: form }];
  if (method.name !== "if") return [];
  const braces = operands.slice(1).map((branch) => tokenAt(outerSpanOf(branch).start, -1, "block"));
  return [{ ...method.span, role: "keyword" }, ...braces.filter(({ start }) => source.text[start] === "{")];
}

export function withComments({ tokens, comments }: TokenList): Token[] {
  return [...tokens, ...comments].sort((a, b) => a.start - b.start);
}

export function isLineComment({ kind, text, remark }: Token & Pick<Piece, "remark">): boolean {
  return remark !== undefined || ((kind === "comment" || kind === "doc") && text.startsWith("//"));
}

/** The index after the piece at `index`, or after the whole group that it opens. */
export function after({ pieces, brackets }: Run, index: number): number {
  return pieces[index]!.kind === "open" ? brackets.contentEnd[index]! + 1 : index + 1;
}

/** The nearest piece in that direction that is no comment. Its index may lie outside the run. */
export function neighbour({ pieces }: Run, index: number, step: 1 | -1): number {
  let found = index + step;
  while (pieces[found]?.kind === "comment") found += step;
  return found;
}
