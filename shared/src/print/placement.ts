// A macro's expansion is one unit of syntax. Plain text in its place is not, so it may need parentheses, or lose a `;`.
import { isKeyword } from "../rust/keywords";
import type { Token } from "../rust/lexer";
import { TokenList } from "../rust/token-list";
import { attributesStart } from "../syntax/imports";
import type { Call } from "../syntax/tree";
import type { Span } from "../text/span";

export interface Placement {
  /** The part of the template that the expansion replaces. */
  span: Span;
  needsParentheses: boolean;
}

const ITEM = /^(?:(?:unsafe|async|const|default) )*(?:pub|fn|struct|enum|impl|mod|trait|extern|macro_rules|union \w+) /;
const ITEM_LIST = /(?:^| )(?:mod|impl|trait|extern) /;
const LOOSE_BEFORE = new Set([
  "(",
  "[",
  "{",
  "}",
  ",",
  ";",
  ":",
  "return",
  "break",
  "in",
  "if",
  "while",
  "match",
  "for",
]);
const LOOSE_AFTER = new Set([")", "]", "}", "{", ",", ";", "where", "else", "for", "in", "if"]);

export function place(source: TokenList, call: Call, expansion: string): Placement {
  const next = source.after(call.opener);
  if (startsStatement(source, call)) {
    const isItem = isInItemList(source, call.firstToken);
    if (source.textAt(next) === ";") {
      const keepsSemicolon = needsSemicolon(expansion, isItem);
      return {
        span: keepsSemicolon ? call.span : { start: call.span.start, end: source.tokens[next]!.end },
        needsParentheses: false,
      };
    }
    const isContinued = source.spells(next, ".") || source.spells(next, "?");
    const isWhole = isItem || source.textAt(next) === "}" || (source.textAt(call.opener) === "{" && !isContinued);
    if (isWhole) return { span: call.span, needsParentheses: false };
  }
  return { span: call.span, needsParentheses: needsParentheses(source, call, expansion) };
}

function startsStatement(source: TokenList, call: Call): boolean {
  const first = attributesStart(source, call.firstToken);
  const previous = source.tokens[first - 1];
  const parent = source.tokens[source.parentOf(call.firstToken)];
  const followsInnerAttribute = previous?.text === "]" && source.textAt(source.parentOf(first - 1) - 1) === "!";
  return (
    (!parent || parent.text === "{") &&
    (!previous || previous.kind === "doc" || ";{}".includes(previous.text) || followsInnerAttribute)
  );
}

function isInItemList(source: TokenList, index: number): boolean {
  const brace = source.parentOf(index);
  if (brace < 0) return true;
  const head = statementWords(source, brace);
  return ITEM_LIST.test(head) && !/(?:^| )fn \w/.test(head);
}

/** The outermost tokens of the statement that ends before `index`, without its attributes. */
function statementWords(source: TokenList, index: number): string {
  const words: string[] = [];
  for (let at = index - 1; at >= 0 && !";{}".includes(source.textAt(at)!); at--) {
    const token = source.tokens[at]!;
    if (token.kind === "open") break;
    if (token.kind === "close") at = source.parentOf(at);
    else if (token.kind !== "doc" && token.text !== "#") words.push(`${token.text} `);
  }
  return words.reverse().join("");
}

function needsSemicolon(expansion: string, isItem: boolean): boolean {
  const lastLine = expansion.slice(expansion.lastIndexOf("\n") + 1);
  // Lexing a huge list of items only to find its last token would take as long as making it.
  if (isItem && /[;}]$/.test(lastLine) && !lastLine.includes("//")) return false;
  const list = new TokenList(expansion);
  const last = list.tokens.length - 1;
  const text = list.textAt(last);
  if (text === undefined || text === ";") return false;
  if (text !== "}") return true;
  return !isItem && !ITEM.test(statementWords(list, list.parentOf(last)));
}

function needsParentheses(source: TokenList, call: Call, expansion: string): boolean {
  const next = source.after(call.opener);
  const isLooseHere = isLooseBefore(source, call.firstToken - 1) && isLooseAfter(source, next);
  if (isLooseHere && source.textAt(next) !== "{") return false;
  const list = new TokenList(expansion);
  const outer: Token[] = [];
  for (let index = 0; index < list.tokens.length; index = list.after(index)) outer.push(list.tokens[index]!);
  // In the head of an `if` or a `match`, a brace would be taken for the start of its body.
  if (isLooseHere)
    return outer.some(({ text }, index) => text === "{" && index > 0) && !/^(?:if|match|unsafe)$/.test(outer[0]!.text);
  const isWholeGenericArgument =
    /^[<,]$/.test(source.textAt(call.firstToken - 1) ?? "") && /^[>,]$/.test(source.textAt(next) ?? "");
  if (isWholeGenericArgument && (source.textAt(next) === ">" || !outer.some(({ text }) => "=|&<>.".includes(text))))
    return false;
  return !isAtomic(outer, startsStatement(source, call), source.textAt(next));
}

function isLooseBefore(source: TokenList, index: number): boolean {
  const text = source.textAt(index);
  if (text === "=")
    return (
      !["==", "!=", "<=", ">=", ".="].some((pair) => source.spells(index - 1, pair)) ||
      /<<=|>>=/.test(source.text.slice(source.tokens[index]!.start - 2, source.tokens[index]!.end))
    );
  return (
    text === undefined || LOOSE_BEFORE.has(text) || source.spells(index - 1, "=>") || source.spells(index - 1, "->")
  );
}

function isLooseAfter(source: TokenList, index: number): boolean {
  const text = source.textAt(index);
  return text === undefined || LOOSE_AFTER.has(text) || (text === "=" && !source.spells(index, "=="));
}

/** Literals, paths, calls and the like, which bind tighter than anything around them. */
function isAtomic(outer: readonly Token[], startsStatement: boolean, next: string | undefined): boolean {
  const shape = outer
    .map(({ kind, text }) => {
      if (kind === "punct" || kind === "open") return text;
      return kind === "word" && isKeyword(text) && !/^(?:self|Self|super|crate|true|false|await)$/.test(text)
        ? "k"
        : "a";
    })
    .join("");
  // Only a type can end in `>`.
  if (shape === "" || /^(?:::)?a(?:::a)*<.*>$/.test(shape)) return true;
  // `(x.f)()` calls a field, and `x.f()` a method.
  if (next === "(" && shape.endsWith(".a")) return false;
  if (shape === "{") return !startsStatement;
  return /^(?:(?:::)?a|[([])(?:::a|::<[a,:]*>|\.a|![([]|[([?])*$/.test(shape);
}
