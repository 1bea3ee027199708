import { nextToken, type Token } from "../rust/lexer";
import { lastAtMost, type Span } from "../text/span";
import type { Steps } from "../text/steps";

const TOKENS_PER_STEP = 20_000;

export enum Role {
  /** A name, literal or doc comment: rustfmt keeps these, and keeps their order. */
  anchor,
  /** Punctuation, and the few words that rustfmt adds or drops. */
  loose,
  comment,
  /** Part of a `use`, `mod name;` or `extern crate`, which rustfmt sorts. */
  declared,
}

/** `derive` is merged, `extern` gains `"C"`, and `pub(in crate)`, an empty `where` and `try!` lose a word. */
const LOOSE_WORDS = new Set(["derive", '"C"', "in", "where", "try", "r#try"]);

/** The tokens of a text as lists of numbers and shared strings: an output can have millions. */
export class TokenRun {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** The text of each, less what rustfmt may respell. */
  readonly words: string[] = [];
  readonly roles: Role[] = [];
  /** For each opening bracket, its closing one. */
  readonly closers = new Map<number, number>();
  /** For each token, the same token in the other text, or -1. */
  partners = new Int32Array(0);

  static *of(text: string): Steps<TokenRun> {
    const run = new TokenRun();
    const open: number[] = [];
    const shared = new Map<string, string>();
    for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) {
      // `pair.0.1` holds one number, and rustfmt's `pair.0 .1` two.
      const dot: number = token.kind === "number" && run.words.at(-1) === "." ? token.text.indexOf(".") : -1;
      if (dot > 0) token = { ...token, end: token.start + dot, text: token.text.slice(0, dot) };
      const index = run.starts.push(token.start) - 1;
      // `vec!(…)` becomes `vec![…]`.
      const isVector = token.kind === "open" && run.words[index - 1] === "!" && run.words[index - 2] === "vec";
      const word = isVector ? "[" : wordOf(token);
      run.ends.push(token.end);
      run.words.push(word.length === 1 ? word : (shared.get(word) ?? (shared.set(word, word), word)));
      run.roles.push(roleOf(token));
      if (token.kind === "open") open.push(index);
      else if (token.kind === "close" && open.length > 0) run.closers.set(open.pop()!, index);
      // `S { a: a }` may become `S { a }`.
      if (
        (word === "," || word === "}") &&
        run.words[index - 2] === ":" &&
        run.words[index - 1] === run.words[index - 3]
      )
        run.roles[index - 1] = Role.loose;
      if (index % TOKENS_PER_STEP === 0) yield;
    }
    run.partners = new Int32Array(run.starts.length).fill(-1);
    return run;
  }

  withRole(role: Role): number[] {
    const indices: number[] = [];
    for (let index = 0; index < this.roles.length; index++) if (this.roles[index] === role) indices.push(index);
    return indices;
  }

  /** The last token that starts at or before `offset`, or -1. */
  indexAt(offset: number): number {
    return lastAtMost(this.starts.length, (index) => this.starts[index]!, offset);
  }

  spanOf(index: number): Span {
    return { start: this.starts[index]!, end: this.ends[index]! };
  }
}

function wordOf({ kind, text }: Token): string {
  if (kind === "comment" || kind === "doc") return text.replace(/\s+/g, " ").trim();
  if (kind === "number") return text.toLowerCase();
  return kind === "string" ? text.replaceAll("\r\n", "\n") : text;
}

function roleOf({ kind, text }: Token): Role {
  if (kind === "comment") return Role.comment;
  return kind === "punct" || kind === "open" || kind === "close" || LOOSE_WORDS.has(text) ? Role.loose : Role.anchor;
}
