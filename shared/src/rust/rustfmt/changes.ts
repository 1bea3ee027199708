// What rustfmt may change in a text besides white space. Whatever compares code before and after rustfmt asks this
// folder. Only the digests in a generated file's header do not, since their format freezes rules of its own.
import type { Token } from "../lexer";

/** What rustfmt may do to a token. */
export enum Treatment {
  /** A name, literal or doc comment: rustfmt keeps these, and keeps their order. */
  anchor,
  /** Punctuation, and the few words that rustfmt adds or drops. */
  loose,
  /** It may move past punctuation. */
  comment,
  /** Part of a `use`, `mod name;` or `extern crate`, which rustfmt sorts. */
  declared,
}

/** `derive` is merged, `extern` gains `"C"`, and `pub(in crate)`, an empty `where` and `try!` lose a word. */
const LOOSE_WORDS = new Set(["derive", '"C"', "in", "where", "try", "r#try"]);

/** As far as the token alone tells. */
export function treatmentOf({ kind, text }: Token): Treatment {
  if (kind === "comment") return Treatment.comment;
  const isLoose = kind === "punct" || kind === "open" || kind === "close" || LOOSE_WORDS.has(text);
  return isLoose ? Treatment.loose : Treatment.anchor;
}

/** One spelling for all that rustfmt may make of a token, given the words before it. */
export function stableSpelling({ kind, text }: Token, before: readonly string[]): string {
  if (kind === "comment" || kind === "doc") return text.replace(/\s+/g, " ").trim();
  if (kind === "number") return text.toLowerCase();
  // `vec!(…)` becomes `vec![…]`.
  if (kind === "open" && before.at(-1) === "!" && before.at(-2) === "vec") return "[";
  return kind === "string" ? text.replaceAll("\r\n", "\n") : text;
}

/** `pair.0.1` holds one number, and rustfmt's `pair.0 .1` two. So a number after a dot ends at the next dot. */
export function cutAtFieldAccess(token: Token, before: readonly string[]): Token {
  const dot = token.kind === "number" && before.at(-1) === "." ? token.text.indexOf(".") : -1;
  return dot > 0 ? { ...token, end: token.start + dot, text: token.text.slice(0, dot) } : token;
}

/** Whether `words` end with a field that may be shortened, as `S { a: a }` is to `S { a }`, and the `,` or `}` after it. */
export function endsWithRepeatedField(words: readonly string[]): boolean {
  const last = words.at(-1);
  return (last === "," || last === "}") && words.at(-3) === ":" && words.at(-2) === words.at(-4);
}

/** A comma may come and go before a closing bracket, except for the only one in parentheses: `(a,)` is not `(a)`. */
export function isTrailingCommaOptional(closer: string, followsAnotherComma: boolean): boolean {
  return closer !== ")" || followsAnotherComma;
}
