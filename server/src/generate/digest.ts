// Digests of Rust text. Both are part of the header's format: changing what they cover needs a new format number.
import { createHash } from "node:crypto";
import { nextToken, type Token } from "../../../shared/src/rust/lexer";
import type { Steps } from "../../../shared/src/text/steps";

const TOKENS_PER_STEP = 20_000;

/** Covers every token and comment, but no white space between them and no kind of line end. */
export function* tokenDigest(text: string): Steps<string> {
  const words = new Words();
  yield* eachToken(text, (token) => words.add(spelled(token)));
  return digest(words.joined());
}

/** Leaves out what rustfmt changes too, so that `cargo fmt` on a generated file does not count as an edit. */
export function* contentDigest(text: string): Steps<string> {
  const code = new Words();
  const comments = new Words();
  /** For each open bracket, what stands in place of its partner, and whether a trailing comma would make it a tuple. */
  const open: { closer?: string; mayBeTuple: boolean }[] = [];
  let previous: Token | undefined;
  yield* eachToken(text, (token) => {
    if (token.kind === "comment") return comments.add(spelled(token));
    const innermost = open.at(-1);
    let word = spelled(token);
    if (token.kind === "open") {
      // The body of a match arm or a closure gains or loses its braces as its length changes.
      const isArm = previous !== undefined && text.startsWith("=>", previous.start - 1);
      const isOptional = token.text === "{" && (isArm || previous?.text === "|");
      const isCalled =
        previous?.kind === "close" ||
        (!isArm && /^[>!]$/.test(previous?.text ?? "")) ||
        (previous?.kind === "word" && !/^(?:let|return|in|match|mut|for)$/.test(previous.text));
      open.push({ closer: isOptional ? (isArm ? "," : "") : undefined, mayBeTuple: token.text === "(" && !isCalled });
      if (isOptional) word = "";
    } else if (token.kind === "close") {
      word = open.pop()?.closer ?? (innermost?.mayBeTuple && previous?.text === "," ? "tuple )" : word);
    }
    if (innermost && previous?.text === ",") innermost.mayBeTuple = false;
    if (word !== "") code.add(word);
    previous = token;
  });
  return digest(`${withoutStyle(code.joined())}\n${comments.joined()}`);
}

/** `code` has a space after each token, and none inside one. */
function withoutStyle(code: string): string {
  const declarations: string[] = [];
  const rest = ` ${code}`
    .replace(/(?<= )(?:pub (?:\( \w+ \) )?)?(?:use (?!<)[^;]*|mod \S+ |extern crate [^;]*); /g, (declaration) => {
      declarations.push(
        declaration
          .split(" ")
          .filter((word) => !/^(?:[{},:]|self)$/.test(word))
          .sort()
          .join(" "),
      );
      return "";
    })
    .replace(/( (?:return|break|continue) [^;]{0,400}); (?=[},] )/g, "$1")
    .replace(/(?<= [{(},\]] )\| /g, "")
    .replace(/(?<= [},] ), |, (?=[,)\]}>{;=] )/g, "")
    .replace(/, (?=[)\]}] )/g, "")
    .replace(/(?<= extern )%22C%22 /g, "")
    .replace(/ derive \( [^()]*(?:\) \] # \[ derive \( [^()]*)+/g, (run) => run.replaceAll(") ] # [ derive ( ", ", "));
  return `${rest}\n${declarations.sort().join("\n")}`;
}

function spelled({ kind, text }: Token): string {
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

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** Collects millions of words without keeping each as a string of its own. */
class Words {
  private readonly chunks: string[] = [];
  private words: string[] = [];

  add(word: string): void {
    if (this.words.push(word) < TOKENS_PER_STEP) return;
    this.chunks.push(`${this.words.join(" ")} `);
    this.words = [];
  }

  joined(): string {
    return this.chunks.join("") + this.words.map((word) => `${word} `).join("");
  }
}
