import { Lines } from "../text/lines";
import { lastAtMost } from "../text/span";
import { type Brackets, matchBrackets } from "./brackets";
import { nextToken, type Token } from "./lexer";

/** How many strings that span lines are tried as the one whose closing quote is missing. */
const RECOVERY_TRIES = 8;

/** A Rust text as tokens with their nesting. A half-typed text is repaired, so that the rest keeps its shape. */
export class TokenList {
  /** Doc comments count as tokens, as they do for a macro. */
  readonly tokens: Token[];
  readonly comments: Token[];
  /** Strings and comments that lack their end. */
  readonly unclosed: Token[];
  readonly brackets: Brackets;
  readonly lines: Lines;

  constructor(readonly text: string) {
    const all = withStringsClosed(text, lexTemplate(text, text.startsWith("\ufeff") ? 1 : 0));
    this.lines = new Lines(text);
    this.tokens = all.filter((token) => token.kind !== "comment");
    this.comments = all.filter((token) => token.kind === "comment");
    this.unclosed = all.filter((token) => token.unclosed);
    this.brackets = matchBrackets(this.tokens);
    if (this.brackets.unmatched.length > 0) {
      const byIndentation = matchBrackets(this.tokens, this.lines);
      if (byIndentation.unmatched.length <= this.brackets.unmatched.length) this.brackets = byIndentation;
    }
  }

  textAt(index: number): string | undefined {
    return this.tokens[index]?.text;
  }

  parentOf(index: number): number {
    return this.brackets.parent[index] ?? -1;
  }

  contentEnd(opener: number): number {
    return this.brackets.contentEnd[opener]!;
  }

  isClosed(opener: number): boolean {
    const end = this.contentEnd(opener);
    return this.parentOf(end) === opener;
  }

  /** The index after the token at `index`, or after the whole group that it opens. */
  after(index: number): number {
    if (this.tokens[index]?.kind !== "open") return index + 1;
    return this.contentEnd(index) + (this.isClosed(index) ? 1 : 0);
  }

  /** The indices of the tokens outside all brackets; a group is known by its opening one. */
  outermost(): number[] {
    const indices: number[] = [];
    for (let index = 0; index < this.tokens.length; index = this.after(index)) indices.push(index);
    return indices;
  }

  hasOutermost(operator: string): boolean {
    return this.outermost().some((index) => this.spells(index, operator));
  }

  /** The last token that starts before `offset`, or -1. */
  indexBefore(offset: number): number {
    return lastAtMost(this.tokens.length, (index) => this.tokens[index]!.start, offset - 1);
  }

  /** Whether the tokens from `index` spell `operator` with nothing between them. */
  spells(index: number, operator: string): boolean {
    const token = this.tokens[index];
    return token?.kind === "punct" && this.text.startsWith(operator, token.start);
  }
}

/** As Rust, but the `'{c}'` in `#('{c}')` is one token. */
function lexTemplate(text: string, from: number): Token[] {
  const tokens: Token[] = [];
  const placeholder = /b?'\{[^\r\n]*?\}'(?=\s*[,)])/y;
  for (let token = nextToken(text, from); token; token = nextToken(text, tokens.at(-1)!.end)) {
    placeholder.lastIndex = token.start;
    const mayBeOurs =
      token.kind === "unknown" && tokens.at(-1)?.text === "(" && /^(?:#|option)$/.test(tokens.at(-2)?.text ?? "");
    const [literal] = (mayBeOurs && placeholder.exec(text)) || [];
    tokens.push(
      literal ? { kind: "char", text: literal, start: token.start, end: token.start + literal.length } : token,
    );
  }
  return tokens;
}

/** One missing quote turns all later strings inside out. Finds the string that should have ended on its line. */
function withStringsClosed(text: string, tokens: Token[]): Token[] {
  const isBroken = (token: Token): boolean => token.kind === "string" && token.unclosed === true;
  const faults = (list: Token[]): number =>
    list.filter((token) => token.error).length + matchBrackets(list).unmatched.length;
  const suspects = tokens.filter((token) => isBroken(token) || (token.text[0] === '"' && token.text.includes("\n")));
  if (suspects.length === 0 || !tokens.some((token) => token.error)) return tokens;
  let best = tokens;
  let fewest = tokens.some(isBroken) ? Infinity : faults(tokens);
  for (const suspect of suspects.slice(0, RECOVERY_TRIES)) {
    const kept = /^[^"]*"(?:\([^()\r\n]{0,200}\)|[^)\r\n]){0,2000}/.exec(suspect.text)![0];
    const end = suspect.start + kept.length;
    const cut: Token = { ...suspect, end, text: kept, unclosed: true, error: 'This string is not closed. Add `"`' };
    const repaired = [...tokens.slice(0, tokens.indexOf(suspect)), cut, ...lexTemplate(text, end)];
    const count = faults(repaired);
    if (count < fewest) [best, fewest] = [repaired, count];
  }
  return best;
}
