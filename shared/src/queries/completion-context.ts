// What may be written at the cursor. It goes by tokens, since the tree of a half-typed call has holes.
import { isLiteral, isPlainString, type Token } from "../rust/lexer";
import type { TokenList } from "../rust/token-list";
import type { Call, ColumnRef } from "../syntax/tree";
import { joinsOf } from "../syntax/walk";
import { at, type Span } from "../text/span";
import { type BracketRole, roleOf } from "./bracket-roles";

/** `span` is what a completion replaces. */
export type CompletionContext = { span: Span } & (
  | {
      kind: "column";
      site: ColumnRef["site"];
      /** The alias of a join that stands before it. */
      alias?: string;
      /** What must come with the name. */
      opener?: string;
      closer?: string;
      takesValue?: boolean;
    }
  /** `subject` is the first token of what is compared or matched. */
  | { kind: "value" | "arm"; subject: number }
  | { kind: "method"; takesPieces: boolean }
  | { kind: "path"; folder: string }
  | { kind: "directive"; takesElse: boolean; isOutermost: boolean }
  | { kind: "suffix" | "argument" | "option" | "order" | "direction" }
);

/** The cursor among the tokens of one pair of brackets. */
interface Spot {
  source: TokenList;
  call: Call;
  role: BracketRole;
  opener: number;
  /** The token before what is being typed. */
  previous: number;
  span: Span;
  isInString: boolean;
}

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
    (token.kind === "string" || token.kind === "char") &&
    (offset < token.end || (token.unclosed === true && offset === token.end));
  const isInWord = (token.kind === "word" || token.kind === "number") && offset <= token.end;
  const span = isInString || isInWord ? { start: token.start, end: token.unclosed ? offset : token.end } : at(offset);
  const previous = isInString || isInWord ? index - 1 : index;

  const spot = { source, call, role, opener, previous, span, isInString };
  const isInFormat = isInString && previous === opener && /^(?:#|option|doc)$/.test(source.textAt(opener - 1)!);
  if (isInFormat) return columnInString(source.text, call, token, offset);

  switch (role) {
    case "braced":
      return previous === opener
        ? { kind: "column", span, site: "braced", alias: aliasBefore(spot, opener - 1) }
        : undefined;
    case "placeholder":
      return previous === opener
        ? { kind: "column", span, site: "substitution", takesValue: source.textAt(opener - 1) !== "#" }
        : inValue(spot);
    case "tokens":
    case "substitution":
      if (isInString) return undefined;
      if (role === "tokens" && source.textAt(previous) === "}") return { kind: "suffix", span };
      return previous === opener && source.textAt(opener - 1) !== "doc" && source.textAt(index + 1) !== "{"
        ? { kind: "column", span, site: "substitution", opener: "{", closer: "}", takesValue: true }
        : undefined;
    case "paths":
      return isInString && isPlainString(token) ? inPath(source.text, token, offset) : undefined;
    case "join":
      if (previous > opener + 2) return inValue(spot);
      return isInString && isPlainString(token) ? inPath(source.text, token, offset) : undefined;
    case "compute":
    case "pieces":
      // A new name is being given.
      return previous === opener || source.textAt(previous) === "," ? undefined : inValue(spot);
    case "condition":
    case "values":
    case "arms":
      return inValue(spot);
    case "order":
      return inValue(spot) ?? (source.textAt(previous) === "desc" ? undefined : { kind: "direction", span });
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

function inValue(spot: Spot): CompletionContext | undefined {
  const { source, role, opener, previous, span, isInString } = spot;
  const text = source.textAt(previous)!;
  if (text === ".") {
    const alias = aliasBefore(spot, previous);
    if (alias !== undefined) return { kind: "column", span, site: "substitution", alias };
    return isInString ? undefined : { kind: "method", span, takesPieces: role === "pieces" };
  }
  if (role === "arms" && (previous === opener || text === "," || text === "|")) {
    const subject = startOfValue(source, opener - 1);
    return { kind: text === "|" ? "value" : "arm", span, subject };
  }
  const isPair = ["==", "!=", "<=", ">="].some((operator) => source.spells(previous - 1, operator));
  const isCompared = isPair || (/^[<>]$/.test(text) && !source.spells(previous - 1, "=>"));
  const subject = isCompared ? startOfValue(source, previous - (isPair ? 2 : 1)) : undefined;
  const first = subject === undefined ? undefined : source.tokens[subject]!;
  if (first && !isLiteral(first) && !/^(?:true|false|-)$/.test(first.text))
    return { kind: "value", span, subject: subject! };
  const startsValue = isCompared || previous === opener || /^(?:[,&|!=>]|in|match)$/.test(text);
  return startsValue && !isInString ? { kind: "column", span, site: "bare", takesValue: true } : undefined;
}

/** The first token of the value that ends with the token at `last`. */
function startOfValue(source: TokenList, last: number): number {
  let index = last;
  for (;;) {
    if (source.tokens[index]!.kind === "close" && source.parentOf(index) >= 0) index = source.parentOf(index);
    if (source.textAt(index) === "(" && source.tokens[index - 1]!.kind === "word") index--;
    if (source.textAt(index - 1) !== ".") return index;
    index -= 2;
  }
}

function aliasBefore({ source, call }: Spot, dot: number): string | undefined {
  const name = source.textAt(dot) === "." && source.textAt(dot - 2) !== "." ? source.textAt(dot - 1) : undefined;
  return joinsOf(call).find(({ alias }) => alias.name === name)?.alias.name;
}

function columnInString(text: string, call: Call, token: Token, offset: number): CompletionContext | undefined {
  const before = text.slice(token.start, offset).replaceAll("{{", "  ");
  const typed = /\{([^{}]*)$/.exec(before)?.[1];
  if (typed === undefined) return undefined;
  const after = text.slice(offset, token.end);
  const rest = /^[^{}"]*(?=\})/.exec(after)?.[0];
  const alias = joinsOf(call).find((step) => typed.startsWith(`${step.alias.name}.`))?.alias.name;
  return {
    kind: "column",
    alias,
    site: /^[bc]?r/.test(token.text) ? "raw-string" : "string",
    span: {
      start: offset - typed.length + (alias === undefined ? 0 : alias.length + 1),
      end: offset + (rest?.length ?? 0),
    },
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
    takesElse:
      source.textAt(last) === "}" && /^(?:each|rows|items|find)$/.test(keywordBefore(source, source.parentOf(last))),
    isOutermost,
  });
  if (before.text === "#" && before.end === span.start) return directive(previous - 1, before.start);
  if (before.text === "}" && before.end === span.start && source.textAt(source.parentOf(previous) - 1) === "#")
    return { kind: "suffix", span };
  const keyword = before.text === ")" ? source.parentOf(previous) - 1 : previous;
  if (source.textAt(keyword - 1) === "#" && /^(?:each|rows)$/.test(source.textAt(keyword)!))
    return { kind: "order", span };
  // After a dot or a path, a member is wanted.
  const followsPath = before.end === span.start && (before.text === "." || source.spells(previous - 1, "::"));
  return isInvoked && span.start === span.end && !followsPath ? directive(previous, span.start) : undefined;
}

/** The directive whose body the brace at `opener` begins, if any. */
function keywordBefore(source: TokenList, opener: number): string {
  const wordAt = (last: number): number => (source.textAt(last) === ")" ? source.parentOf(last) - 1 : last);
  let index = wordAt(opener - 1);
  if (/^(?:order_by|in_file_order)$/.test(source.textAt(index) ?? "")) index = wordAt(index - 1);
  return source.textAt(index - 1) === "#" ? source.textAt(index)! : "";
}
