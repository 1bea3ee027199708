// A macro's expansion is one unit of syntax. Plain text in its place is not, so it may need parentheses, a `;` or attributes.
import type { Token } from "../rust/lexer";
import { TokenList } from "../rust/token-list";
import { attributesStart } from "../syntax/imports";
import type { Call } from "../syntax/tree";
import { at, type Edit, join, sliceOf, type Span } from "../text/span";
import { needsParentheses } from "./parentheses";

export interface Placement {
  /** The part of the template that the expansion replaces. */
  span: Span;
  /** What to add to the expansion, in ascending order. */
  insertions: Edit[];
}

const ITEM = /^(?:(?:unsafe|async|const|default) )*(?:pub|fn|struct|enum|impl|mod|trait|extern|macro_rules|union \w+) /;
const ITEM_LIST = /(?:^| )(?:mod|impl|trait|extern) /;

export function place(source: TokenList, call: Call, expansion: string): Placement {
  const next = source.after(call.opener);
  const isStatement = startsStatement(source, call);
  if (isStatement) {
    const isItem = isInItemList(source, call.firstToken);
    const hasSemicolon = source.textAt(next) === ";";
    const isLast = next >= source.tokens.length || source.textAt(next) === "}";
    const isContinued = source.spells(next, ".") || source.spells(next, "?");
    if (hasSemicolon || isItem || isLast || (source.textAt(call.opener) === "{" && !isContinued)) {
      const isEnded = (hasSemicolon || (!isLast && !isItem)) && needsSemicolon(expansion, isItem);
      const end = hasSemicolon ? source.tokens[next]!.end : call.span.end;
      return gated(source, call, expansion, {
        span: { start: call.span.start, end },
        insertions: isEnded ? [insertion(expansion.length, ";")] : [],
      });
    }
  }
  const isWrapped = needsParentheses(source, call, expansion, isStatement);
  return { span: call.span, insertions: isWrapped ? [insertion(0, "("), insertion(expansion.length, ")")] : [] };
}

function insertion(offset: number, text: string): Edit {
  return { span: at(offset), text };
}

/** A `#[cfg]` on a call covers all that it expands to, so each item needs it; and with no item it must go. */
function gated(source: TokenList, call: Call, expansion: string, placement: Placement): Placement {
  const attributes = source.tokens.slice(attributesStart(source, call.firstToken), call.firstToken);
  if (attributes.length === 0) return placement;
  const list = new TokenList(expansion);
  if (list.tokens.length === 0) return { ...placement, span: join(attributes[0]!, placement.span) };
  const gates = attributes.flatMap((token, offset) => {
    const bracket = call.firstToken - attributes.length + offset + 1;
    const isGate = token.text === "#" && source.textAt(bracket + 1) === "cfg";
    return isGate ? `${sliceOf(source.text, join(token, source.tokens[source.contentEnd(bracket)]!))} ` : [];
  });
  const outer = list.outermost().map((index) => list.tokens[index]!);
  const startsItem = ({ kind, text }: Token, index: number): boolean => {
    const previous = outer[index - 1]?.text;
    const canStart = kind === "doc" || text === "#" || (kind === "word" && !/^(?:else|as|in)$/.test(text));
    return previous === ";" || (previous === "{" && canStart);
  };
  const repeated = outer.filter(startsItem).map(({ start }) => insertion(start, gates.join("")));
  return { ...placement, insertions: [...repeated, ...placement.insertions] };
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
  for (let before = index - 1; before >= 0 && !";{}".includes(source.textAt(before)!); before--) {
    const token = source.tokens[before]!;
    if (token.kind === "open") break;
    if (token.kind === "close") before = source.parentOf(before);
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
  if (text === undefined || text === ";" || text === "," || list.hasOutermost("=>")) return false;
  if (text !== "}") return true;
  return !isItem && !ITEM.test(statementWords(list, list.parentOf(last)));
}
