// Frozen by header format 1: the words of a text that go into each of the header's two digests.
import type { Steps } from "../../../text/steps";
import { nextToken, type Token } from "../../lexer";
import { normaliseBrackets } from "./brackets";
import { sortDeclarations } from "./declarations";
import { dropSeparators } from "./separators";
import { respell } from "./spelling";
import { END, isComment, isName, type Sink } from "./words";

const TOKENS_PER_STEP = 20_000;

/** Every token and comment, but no white space between them and no kind of line end. */
export function tokenWords(text: string, sink: Sink): Steps<void> {
  return eachToken(text, (token) => sink(wordOf(token)));
}

/**
 * Leaves out what rustfmt changes too, so that `cargo fmt` on a generated file does not count as an edit.
 * A missed edit would be overwritten, so in doubt a difference counts.
 */
export function* contentWords(text: string, sink: Sink, sha256: (text: string) => string): Steps<void> {
  const comments: string[] = [];
  // rustfmt moves comments past punctuation, so each counts as standing before the next name.
  const record: Sink = (word) => {
    if (comments.length > 0 && (word === END || isName(word))) for (const held of comments.splice(0)) sink(held);
    sink(word);
  };
  const code = respell(normaliseBrackets(dropSeparators(record)));
  const push = sortDeclarations((word) => (isComment(word) ? void comments.push(word) : code(word)), sha256);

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
  return text.replace(/[ "%;()]|\r(?=\n)/g, (found) => (found === "\r" ? "" : `%${found.charCodeAt(0).toString(16)}`));
}

function* eachToken(text: string, visit: (token: Token) => void): Steps<void> {
  let count = 0;
  for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) {
    visit(token);
    if (++count % TOKENS_PER_STEP === 0) yield;
  }
}
