// What may be written at the cursor. It goes by tokens, since the tree of a half-typed call has holes.
import { isPlainString, type Token } from "../rust/lexer";
import type { TokenList } from "../rust/token-list";
import { columnOf } from "../syntax/parse-column";
import type { Call, ColumnRef } from "../syntax/tree";
import { at, type Span } from "../text/span";

/** `span` is what a completion replaces. */
export type CompletionContext = { span: Span } & (
  | { kind: "column"; site: ColumnRef["site"]; closer?: string }
  | { kind: "value"; column: ColumnRef }
  | { kind: "path"; folder: string }
  | { kind: "directive"; takesElse: boolean; isOutermost: boolean }
  | { kind: "suffix" | "argument" | "option" | "order" | "direction" }
);

type Role = "arguments" | "substitution" | "tokens" | "condition" | "pivot" | "options" | "order" | "column" | "body";

export function completionContext(
  source: TokenList,
  call: Call,
  offset: number,
  isInvoked: boolean,
): CompletionContext | undefined {
  const index = source.indexBefore(offset);
  const token = source.tokens[index];
  const isInComment = (comment: Token): boolean =>
    comment.start < offset && (offset < comment.end || (offset === comment.end && comment.text[1] === "/"));
  if (
    !token ||
    index < call.opener ||
    source.comments.some(isInComment) ||
    (token.kind === "doc" && isInComment(token))
  )
    return undefined;
  const parent = source.parentOf(index);
  const endsGroup = token.kind === "close" && parent >= 0 && source.contentEnd(parent) === index;
  const opener = token.kind === "open" ? index : endsGroup ? source.parentOf(parent) : parent;
  if (opener < call.opener) return undefined;

  const role = roleOf(source, call, opener);
  const isInString =
    token.kind === "string" && (offset < token.end || (token.unclosed === true && offset === token.end));
  const isInWord = (token.kind === "word" || token.kind === "number") && offset <= token.end;
  const span = isInString || isInWord ? { start: token.start, end: token.unclosed ? offset : token.end } : at(offset);
  const previous = isInString || isInWord ? index - 1 : index;

  switch (role) {
    case "column": {
      const site = roleOf(source, call, source.parentOf(opener));
      return previous === opener
        ? { kind: "column", span, site: site === "condition" || site === "order" ? "braced" : "substitution" }
        : undefined;
    }
    case "tokens":
    case "substitution":
      if (isInString) return columnInString(source.text, token, offset);
      return role === "tokens" && source.textAt(previous) === "}" ? { kind: "suffix", span } : undefined;
    case "condition":
      return inCondition(source, previous, span, isInString);
    case "order":
      return previous === opener || source.textAt(previous) === ","
        ? { kind: "column", span, site: "bare" }
        : source.textAt(previous) === "desc"
          ? undefined
          : { kind: "direction", span };
    case "pivot":
      return source.tokens.slice(opener, previous + 1).some(({ text }) => text === ",")
        ? undefined
        : { kind: "column", span, site: "bound" };
    case "options":
      return !isInString && (previous === opener || source.textAt(previous) === ",")
        ? { kind: "option", span }
        : undefined;
    case "arguments":
      if (isInString)
        return previous === opener && isPlainString(token) ? inPath(source.text, token, offset) : undefined;
      return (
        inBody(source, previous, span, { isInvoked: false, isOutermost: true }) ??
        (source.textAt(previous) === "," ? { kind: "argument", span } : undefined)
      );
    case "body":
      return isInString ? undefined : inBody(source, previous, span, { isInvoked, isOutermost: false });
  }
}

function roleOf(source: TokenList, call: Call, opener: number): Role {
  if (opener <= call.opener) return "arguments";
  const bracket = source.textAt(opener);
  const word = source.textAt(opener - 1) ?? "";
  const directive = source.textAt(opener - 2) === "#" ? word : "";
  const parent = source.parentOf(opener);
  if (bracket === "(") {
    if (word === "#") return "tokens";
    if (/^(?:ident|CONST|Type)$/.test(directive)) return "substitution";
    if (/^(?:each|find|having|rows|for)$/.test(directive)) return "condition";
    if (word === "order_by") return "order";
    if (parent === call.opener && (word === "pivot" || word === "options")) return word;
    return /^[(&|]$/.test(word) && isInCondition(source, parent) ? "condition" : "body";
  }
  if (bracket !== "{") return "body";
  if (word === "#") return "column";
  return source.textAt(parent) === "(" && /^(?:substitution|tokens|condition|order)$/.test(roleOf(source, call, parent))
    ? "column"
    : "body";
}

function isInCondition(source: TokenList, opener: number): boolean {
  let outer = opener;
  while (source.textAt(outer) === "(" && /^[(&|]$/.test(source.textAt(outer - 1) ?? "")) outer = source.parentOf(outer);
  return source.textAt(outer - 2) === "#" && /^(?:each|find|having|rows)$/.test(source.textAt(outer - 1)!);
}

function columnInString(text: string, token: Token, offset: number): CompletionContext | undefined {
  const before = text.slice(token.start, offset).replaceAll("{{", "  ");
  const typed = /\{([^{}]*)$/.exec(before)?.[1];
  if (typed === undefined) return undefined;
  const after = text.slice(offset, token.end);
  const rest = /^[^{}"]*(?=\})/.exec(after)?.[0];
  return {
    kind: "column",
    site: token.text.startsWith("r") ? "raw-string" : "string",
    span: { start: offset - typed.length, end: offset + (rest?.length ?? 0) },
    // Editors do not close a brace that is typed in a string.
    closer: rest === undefined ? "}" : "",
  };
}

function inPath(text: string, token: Token, offset: number): CompletionContext {
  const contentStart = token.start + token.text.indexOf('"') + 1;
  const start = Math.max(contentStart, text.lastIndexOf("/", offset - 1) + 1);
  const rest = token.unclosed ? "" : /^[^/"]*/.exec(text.slice(offset, token.end))![0];
  return {
    kind: "path",
    folder: text.slice(contentStart, start),
    span: { start: Math.min(start, offset), end: offset + rest.length },
  };
}

function inCondition(
  source: TokenList,
  previous: number,
  span: Span,
  isInString: boolean,
): CompletionContext | undefined {
  const asColumn = isInString ? undefined : ({ kind: "column", span, site: "bare" } as const);
  if (/^[(&|]$/.test(source.textAt(previous)!)) return asColumn;
  const isPair = ["==", "!=", "<=", ">="].some((operator) => source.spells(previous - 1, operator));
  if (!isPair && !/^[<>]$/.test(source.textAt(previous)!)) return undefined;
  const left = previous - (isPair ? 2 : 1);
  const isBraced = source.textAt(left) === "}";
  const column = columnOf(source.tokens[isBraced ? left - 1 : left], "bare");
  return column && (isBraced || (column.form === "word" && !/^(?:true|false)$/.test(column.name)))
    ? { kind: "value", span, column }
    : asColumn;
}

function inBody(
  source: TokenList,
  previous: number,
  span: Span,
  { isInvoked, isOutermost }: { isInvoked: boolean; isOutermost: boolean },
): CompletionContext | undefined {
  const before = source.tokens[previous]!;
  const directive = (last: number, start: number): CompletionContext => ({
    kind: "directive",
    span: { start, end: span.end },
    takesElse: source.textAt(last) === "}" && /^(?:each|rows|find)$/.test(keywordBefore(source, source.parentOf(last))),
    isOutermost,
  });
  if (before.text === "#" && before.end === span.start) return directive(previous - 1, before.start);
  if (before.text === "}" && before.end === span.start && source.textAt(source.parentOf(previous) - 1) === "#")
    return { kind: "suffix", span };
  const keyword = before.text === ")" ? source.parentOf(previous) - 1 : previous;
  if (source.textAt(keyword - 1) === "#" && /^(?:each|rows)$/.test(source.textAt(keyword)!))
    return { kind: "order", span };
  return isInvoked && span.start === span.end ? directive(previous, span.start) : undefined;
}

/** The directive whose body the brace at `opener` begins, if any. */
function keywordBefore(source: TokenList, opener: number): string {
  const wordAt = (last: number): number => (source.textAt(last) === ")" ? source.parentOf(last) - 1 : last);
  let index = wordAt(opener - 1);
  if (/^(?:order_by|in_file_order)$/.test(source.textAt(index) ?? "")) index = wordAt(index - 1);
  return source.textAt(index - 1) === "#" ? source.textAt(index)! : "";
}
