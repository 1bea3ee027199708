// The two digests in the header of a generated file, as format 1 defines them. Users have committed such headers, so
// the results of this file and of format-1/ are frozen: to cover anything else takes a new format number.
import { createHash } from "node:crypto";
import { nextToken, type Steps, type Token } from "../../../../shared/src/toolkit";
import { normaliseBrackets } from "./format-1/brackets";
import { sortDeclarations } from "./format-1/declarations";
import { dropSeparators } from "./format-1/separators";
import { respell } from "./format-1/spelling";
import { END, isComment, isName, type Sink } from "./format-1/words";

const TOKENS_PER_STEP = 20_000;
const CHUNK_LENGTH = 4000;
/** By character code. */
const ESCAPES = Array.from({ length: 64 }, (_, code) => {
  const character = String.fromCharCode(code);
  return ' "%;()'.includes(character) ? `%${code.toString(16)}` : character === "\r" ? "" : undefined;
});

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
    if (token.start === skipped) return;
    if (token.kind === "punct") {
      const pair = pairOf(token.text, text[token.end]);
      if (pair) skipped = token.end;
      push(pair ?? token.text);
    } else if (token.kind === "number" && token.text.includes(".")) {
      // `pair.0.1` holds one number, and rustfmt's `pair.0 .1` two.
      for (const part of token.text.split(/(\.)/)) if (part !== "") push(part);
    } else push(token.kind === "comment" ? `\\${wordOf(token)}` : wordOf(token));
  });
  push(END);
  return digest.finish();
}

function pairOf(first: string, second: string | undefined): string | undefined {
  if (second === ">") return first === "=" ? "=>" : first === "-" ? "->" : undefined;
  return first === ":" && second === ":" ? "::" : undefined;
}

function wordOf({ kind, text }: Token): string {
  if (kind === "comment" || kind === "doc") return escaped(text.replace(/\s+/g, " ").trim());
  return kind === "string" || kind === "char" ? escaped(text) : text;
}

/** So that nothing in a literal looks like a token. Its line ends become LF. */
function escaped(text: string): string {
  let result = "";
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const escape = code < ESCAPES.length ? ESCAPES[code] : undefined;
    if (escape === undefined || (escape === "" && text[index + 1] !== "\n")) continue;
    result += text.slice(copied, index) + escape;
    copied = index + 1;
  }
  return result + text.slice(copied);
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
  private pending = "";

  add(word: string): void {
    this.pending += `${word} `;
    if (this.pending.length < CHUNK_LENGTH) return;
    this.hash.update(this.pending);
    this.pending = "";
  }

  finish(): string {
    return this.hash.update(this.pending).digest("hex").slice(0, 16);
  }
}
