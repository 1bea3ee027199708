// Digests of Rust text. Both are part of the header's format: changing what they cover needs a new format number.
import { createHash } from "node:crypto";
import { nextToken, type Steps, type Token } from "../../../../shared/src/toolkit";
import { normaliseBrackets } from "./style/brackets";
import { sortDeclarations } from "./style/declarations";
import { dropSeparators } from "./style/separators";
import { respell } from "./style/spelling";
import { END, isComment, isName, type Sink } from "./style/words";

const TOKENS_PER_STEP = 20_000;
const CHUNK_LENGTH = 1 << 14;

/** Covers every token and comment, but no white space between them and no kind of line end. */
export function* tokenDigest(text: string): Steps<string> {
  const digest = new Digest();
  yield* eachToken(text, (token) => digest.add(wordOf(token)));
  return digest.finish();
}

/**
 * Leaves out what rustfmt changes too, so that `cargo fmt` on a generated file does not count as an edit.
 * A missed edit would be overwritten, so in doubt a difference counts.
 */
export function* contentDigest(text: string): Steps<string> {
  const digest = new Digest();
  const comments: string[] = [];
  // rustfmt moves comments past punctuation, so each counts as standing before the next name.
  const record: Sink = (word) => {
    if (comments.length > 0 && (word === END || isName(word))) for (const held of comments.splice(0)) digest.add(held);
    digest.add(word);
  };
  const code = respell(normaliseBrackets(dropSeparators(record)));
  const push = sortDeclarations((word) => (isComment(word) ? void comments.push(word) : code(word)));

  let skipped = -1;
  yield* eachToken(text, (token) => {
    const pair = token.kind === "punct" ? text.slice(token.start, token.start + 2) : "";
    if (token.start === skipped) return;
    if (pair === "=>" || pair === "->" || pair === "::") {
      skipped = token.end;
      push(pair);
    } else if (token.kind === "number" && token.text.includes(".")) {
      // `pair.0.1` holds one number, and rustfmt's `pair.0 .1` two.
      for (const part of token.text.split(/(\.)/)) if (part !== "") push(part);
    } else push(token.kind === "comment" ? `\\${wordOf(token)}` : wordOf(token));
  });
  push(END);
  return digest.finish();
}

function wordOf({ kind, text }: Token): string {
  if (kind === "comment" || kind === "doc") return escaped(text.replace(/\s+/g, " ").trim());
  return kind === "string" || kind === "char" ? escaped(text.replaceAll("\r\n", "\n")) : text;
}

/** So that nothing in a literal looks like a token. */
function escaped(text: string): string {
  return text.replace(/[ "%;()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

function* eachToken(text: string, visit: (token: Token) => void): Steps<void> {
  let count = 0;
  for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) {
    visit(token);
    if (++count % TOKENS_PER_STEP === 0) yield;
  }
}

/** The first 64 bits of the SHA-256 of words, each followed by a space. */
class Digest {
  private readonly hash = createHash("sha256");
  private chunk = "";

  add(word: string): void {
    this.chunk += `${word} `;
    if (this.chunk.length < CHUNK_LENGTH) return;
    this.hash.update(this.chunk);
    this.chunk = "";
  }

  finish(): string {
    return this.hash.update(this.chunk).digest("hex").slice(0, 16);
  }
}
