// What may be written at the cursor: what the parser expected after the token before it.
import { isPlainString, type Token } from "../rust/lexer";
import type { TokenList } from "../rust/token-list";
import type { Call, Expectation, Name } from "../syntax/tree";
import { aliasesOf } from "../syntax/walk";
import { at, type Span } from "../text/span";

/** `span` is what a completion replaces. */
export type CompletionContext = { span: Span } & (
  | Exclude<Expectation, { kind: "column" | "code" | "format" | "path" }>
  /** `closer` must come with the name. */
  | (Expectation & { kind: "column"; closer?: string })
  | { kind: "path"; folder: string }
  /** The name of a `csv_table!`. */
  | { kind: "table" }
  | { kind: "directive"; takesElse: boolean; isOutermost: boolean; followsElse?: boolean }
);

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
  if (!token || source.comments.some(isInComment) || (token.kind === "doc" && isInComment(token))) return undefined;

  const isInString =
    (token.kind === "string" || token.kind === "char") &&
    (offset < token.end || (token.unclosed === true && offset === token.end));
  const isInWord = (token.kind === "word" || token.kind === "number") && offset <= token.end;
  const span = isInString || isInWord ? { start: token.start, end: token.unclosed ? offset : token.end } : at(offset);
  const previous = isInString || isInWord ? index - 1 : index;
  const before = source.tokens[previous];
  if (!before) return undefined;
  if (before.text === "#" && before.end === span.start && !isInString)
    return directiveAfter(call.expectations.get(previous - 1), { start: before.start, end: span.end });

  const expected = call.expectations.get(previous);
  switch (expected?.kind) {
    case undefined:
      return undefined;
    case "format":
      return isInString ? columnInString(source.text, call, token, offset, expected.parameters) : undefined;
    case "path":
      if (!isInString) return { kind: "table", span };
      return isPlainString(token) ? inPath(source.text, token, offset) : undefined;
    case "column":
      if (isInString && (expected.site === "bare" || expected.lacksBraces)) return undefined;
      return { ...expected, span, closer: expected.lacksBraces ? "}" : "" };
    case "value":
    case "arm":
      return { ...expected, span };
    case "method":
      return isInString ? undefined : { ...expected, span };
    case "code": {
      const isAttached = before.end === span.start;
      if (expected.takesSuffix && isAttached) return { kind: "suffix", span };
      // After a dot or a path, a member is wanted.
      const followsPath = isAttached && (before.text === "." || source.spells(previous - 1, "::"));
      const isAsked = isInvoked && span.start === span.end && !followsPath && !expected.isOutermost;
      return isAsked ? directiveAfter(expected, span) : undefined;
    }
    default:
      return isInString ? undefined : { ...expected!, span };
  }
}

function directiveAfter(expected: Expectation | undefined, span: Span): CompletionContext | undefined {
  if (expected?.kind === "argument") return { kind: "directive", span, takesElse: false, isOutermost: true };
  if (expected?.kind !== "code") return undefined;
  return {
    kind: "directive",
    span,
    takesElse: expected.takesElse === true,
    isOutermost: expected.isOutermost === true,
    followsElse: expected.followsElse,
  };
}

function columnInString(
  text: string,
  call: Call,
  token: Token,
  offset: number,
  parameters?: readonly Name[],
): CompletionContext | undefined {
  const before = text.slice(token.start, offset).replaceAll("{{", "  ");
  const typed = /\{([^{}]*)$/.exec(before)?.[1];
  if (typed === undefined) return undefined;
  const after = text.slice(offset, token.end);
  const rest = /^[^{}"]*(?=\})/.exec(after)?.[0];
  const alias = aliasesOf(call).find(({ name }) => typed.startsWith(`${name}.`))?.name;
  return {
    kind: "column",
    alias,
    parameters,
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
