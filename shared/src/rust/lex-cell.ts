// How the crate turns text into tokens: rustc lexes it as if it were a whole file of edition 2024.
import { matchBrackets } from "./brackets";
import { lex, nextToken, type Token } from "./lexer";
import { passesMacroLexer } from "./macro-lexer";

export interface LexedCell {
  /** Without comments. Their offsets only tell which tokens touch. */
  tokens: Token[];
  hasComment: boolean;
  /** Why the text is not Rust. */
  error?: string;
  /** The error fails the build, even where the crate could do without the tokens. */
  stopsRustc?: boolean;
}

const UNBALANCED = "Its brackets are not balanced";

export function lexCell(cell: string): LexedCell {
  const text = cell.startsWith("\ufeff") ? cell.slice(1) : cell;
  const file = text.replaceAll("\r\n", "\n");
  const start = shebangLength(file);
  const all = lex(file, start);
  const tokens = all.filter((token) => token.kind !== "comment");
  const hasComment = start > 0 || tokens.length < all.length;
  const error = all.find((token) => token.error)?.error ?? reservedHash(tokens);
  const isUnbalanced = tokens.some(isBracket) && matchBrackets(tokens).unmatched.length > 0;
  if (error === undefined && !isUnbalanced && start === 0) return { tokens, hasComment };
  if (!passesMacroLexer(text))
    return { tokens, hasComment, error: error ?? (isUnbalanced ? UNBALANCED : "Its first line is not Rust") };
  return { tokens, hasComment, error: error ?? (isUnbalanced ? UNBALANCED : undefined), stopsRustc: !!error };
}

function isBracket({ kind }: Token): boolean {
  return kind === "open" || kind === "close";
}

/** A first line that starts with `#!` is skipped, unless it opens an attribute. */
function shebangLength(text: string): number {
  if (!text.startsWith("#!")) return 0;
  let next = nextToken(text, 2);
  while (next?.kind === "comment") next = nextToken(text, next.end);
  return next?.text === "[" ? 0 : `${text}\n`.indexOf("\n");
}

function reservedHash(tokens: readonly Token[]): string | undefined {
  const isReserved = tokens.some((token, index) => {
    const next = token.text === "#" ? tokens[index + 1] : undefined;
    return next?.start === token.end && /^["#]/.test(next.text);
  });
  return isReserved ? 'Rust reserves `#` directly before `"` or another `#`' : undefined;
}
