import type { Span } from "../text/span";
import { isPathKeyword } from "./keywords";
import { unquote } from "./strings";

export type TokenKind =
  | "word"
  | "lifetime"
  | "number"
  | "string"
  | "char"
  /** Always one character: `==` is two tokens that touch. */
  | "punct"
  | "open"
  | "close"
  | "comment"
  | "doc"
  | "unknown";

export interface Token extends Span {
  kind: TokenKind;
  text: string;
  /** Why rustc rejects this token, as a sentence without its full stop. */
  error?: string;
  /** The token runs on to the end of the text. */
  unclosed?: boolean;
}

const SPACE = /[\t-\r \x85\u200e\u200f\u2028\u2029]*/y;
const WORD = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const CONTINUE = /\p{XID_Continue}*/uy;
const DECIMAL = /\d[\d_]*(?:\.(?![.\p{XID_Start}_])(?:\d[\d_]*(?:[eE][+-]?[\d_]*)?)?|[eE][+-]?[\d_]*)?/uy;
const BASED = /0(?:x[\da-fA-F_]*|[ob][\d_]*)/y;
const FLOAT_TAIL = /\.(?![.\p{XID_Start}_])[\d_]*|[eE][+-]?[\d_]*/uy;
const CHAR = /'(?:[^\\]|\\u\{[\w]*\}|\\x\w\w|\\.)'/uy;
const HASHES = /#*/y;

/** What an ASCII character is. Nearly all tokens are told by this alone, several times as fast as by the patterns. */
const [BLANK, PUNCT, OPEN, CLOSE, DIGIT, LETTER] = [1, 2, 3, 4, 5, 6];
const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const patterns = [/[\t-\r ]/, /[-~!@#$%^&*=+|;:,<.>/?]/, /[([{]/, /[)\]}]/, /\d/, /\w/];
  return patterns.findIndex((pattern) => pattern.test(String.fromCharCode(code))) + 1;
});

/** All tokens, comments included. Never fails: what rustc would reject carries an `error`. */
export function lex(text: string, from = 0): Token[] {
  const tokens: Token[] = [];
  for (let token = nextToken(text, from); token; token = nextToken(text, token.end)) tokens.push(token);
  return tokens;
}

export function nextToken(text: string, from: number): Token | undefined {
  let start = from;
  while (classAt(text, start) === BLANK) start++;
  if (start < text.length && text.charCodeAt(start) > 127) start = endOf(SPACE, text, start);
  if (start >= text.length) return undefined;
  const first = text[start]!;
  const kind = classAt(text, start);
  if (first === "/" && text[start + 1] === "/") return lineComment(text, start);
  if (first === "/" && text[start + 1] === "*") return blockComment(text, start);
  if (kind === PUNCT) return single("punct", first, start);
  if (kind === OPEN) return single("open", first, start);
  if (kind === CLOSE) return single("close", first, start);
  if (kind === DIGIT) return integer(text, start) ?? number(text, start);
  if (first === '"') return string(text, start, start);
  if (first === "'") return char(text, start, start) ?? lifetime(text, start);
  const wordEnd = endOfWord(text, start);
  return wordEnd > start ? wordOrPrefixed(text, start, wordEnd) : unknown(text, start);
}

export function isLiteral({ kind }: Token): boolean {
  return kind === "number" || kind === "string" || kind === "char";
}

/** Not a byte or C string. */
export function isPlainString(token: Token | undefined): token is Token & { kind: "string" } {
  return token?.kind === "string" && /^["r]/.test(token.text);
}

function token(kind: TokenKind, text: string, start: number, end: number, error?: string): Token {
  return { kind, start, end, text: text.slice(start, end), error };
}

function single(kind: TokenKind, text: string, start: number): Token {
  return { kind, start, end: start + 1, text, error: undefined };
}

function rejected(found: Token, error: string): Token {
  return { ...found, error };
}

function unclosed(kind: TokenKind, text: string, start: number, closer: string): Token {
  return { ...token(kind, text, start, text.length, `This ${kind} is not closed. Add \`${closer}\``), unclosed: true };
}

function endOf(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : from;
}

function classAt(text: string, index: number): number {
  const code = index < text.length ? text.charCodeAt(index) : 0;
  return code < 128 ? CLASSES[code]! : 0;
}

/** `from` itself if no word starts there. */
function endOfWord(text: string, from: number): number {
  let end = from;
  if (classAt(text, end) === LETTER) while (classAt(text, end) >= DIGIT) end++;
  return end < text.length && text.charCodeAt(end) > 127 ? endOf(WORD, text, from) : end;
}

function lineComment(text: string, start: number): Token {
  const lineFeed = text.indexOf("\n", start);
  const end = lineFeed < 0 ? text.length : text[lineFeed - 1] === "\r" ? lineFeed - 1 : lineFeed;
  return comment(token("comment", text, start, end), /^\/\/(?:!|\/(?!\/))/);
}

function blockComment(text: string, start: number): Token {
  const mark = /\/\*|\*\//g;
  mark.lastIndex = start + 2;
  for (let depth = 1; depth > 0;) {
    const match = mark.exec(text);
    if (!match) return unclosed("comment", text, start, "*/");
    depth += match[0] === "/*" ? 1 : -1;
  }
  return comment(token("comment", text, start, mark.lastIndex), /^\/\*(?:!|\*(?![*/]))/);
}

function comment(found: Token, docOpening: RegExp): Token {
  if (!docOpening.test(found.text)) return found;
  const error = /\r(?!\n)/.test(found.text) ? "A doc comment cannot hold a bare carriage return" : undefined;
  return { ...found, kind: "doc", error };
}

/** Nothing unless it is plainly a decimal integer. */
function integer(text: string, start: number): Token | undefined {
  let end = start;
  while (classAt(text, end) === DIGIT || text[end] === "_") end++;
  const next = text[end];
  const goesOn = next === "." || next === "e" || next === "E" || next === "x" || next === "o" || next === "b";
  return goesOn ? undefined : token("number", text, start, endOfWord(text, end));
}

function number(text: string, start: number): Token {
  const basedEnd = endOf(BASED, text, start);
  const end = basedEnd > start ? endOf(FLOAT_TAIL, text, basedEnd) : endOf(DECIMAL, text, start);
  const found = token("number", text, start, endOf(WORD, text, end));
  if (basedEnd === start) {
    const lacksExponent = /[eE][+-]?_*$/.test(text.slice(start, end));
    return lacksExponent ? rejected(found, "The exponent of this number has no digit") : found;
  }
  if (!/^0(?:x_*[\da-fA-F]\w*|o_*[0-7][0-7_]*|b_*[01][01_]*)$/.test(text.slice(start, basedEnd))) {
    return rejected(found, "This number lacks digits, or has one that its base does not");
  }
  return end > basedEnd ? rejected(found, "Only a decimal number can have a fraction or an exponent") : found;
}

function string(text: string, start: number, quote: number): Token {
  let index = quote + 1;
  let isPlain = start === quote;
  for (; index < text.length && text[index] !== '"'; index++) {
    const character = text[index];
    if (character === "\\" || character === "\r") isPlain = false;
    if (character === "\\") index++;
  }
  if (isPlain && index < text.length && endOfWord(text, index + 1) === index + 1)
    return token("string", text, start, index + 1);
  return index < text.length ? quotedLiteral("string", text, start, index + 1) : unclosed("string", text, start, '"');
}

function rawString(text: string, start: number, hashes: number): Token {
  const quote = endOf(HASHES, text, hashes);
  if (text[quote] !== '"') return token("unknown", text, start, quote, 'A raw string needs `"` here');
  const closer = `"${text.slice(hashes, quote)}`;
  const end = text.indexOf(closer, quote + 1);
  return end < 0 ? unclosed("string", text, start, closer) : quotedLiteral("string", text, start, end + closer.length);
}

function char(text: string, start: number, quote: number): Token | undefined {
  const end = endOf(CHAR, text, quote);
  if (end === quote) return undefined;
  const found = quotedLiteral("char", text, start, end);
  const needsEscape = "'\t\n\r".includes(text[quote + 1]!);
  return needsEscape ? rejected(found, "A quote, tab or line break in a character literal must be escaped") : found;
}

function quotedLiteral(kind: TokenKind, text: string, start: number, end: number): Token {
  const literal = text.slice(start, end);
  const error = /^[bc]|[\\\r]/.test(literal) ? unquote(literal).error : undefined;
  const found = token(kind, text, start, endOf(WORD, text, end), error);
  return !error && text.slice(end, found.end) === "_" ? rejected(found, "A literal cannot end in `_`") : found;
}

function lifetime(text: string, start: number): Token {
  const isRaw = text.startsWith("r#", start + 1) && endOf(WORD, text, start + 3) > start + 3;
  const name = start + (isRaw ? 3 : 1);
  const end = endOf(WORD, text, name);
  if (end === name || text[end] === "'") {
    const rest = endOf(CONTINUE, text, name);
    const error = "This `'` starts neither a lifetime nor a literal of one character";
    return token("unknown", text, start, text[rest] === "'" ? rest + 1 : rest, error);
  }
  const found = token("lifetime", text, start, end, isRaw ? rawNameError(text.slice(name, end)) : undefined);
  return text[end] === "#" && !isRaw ? rejected(found, "Put a space between a lifetime and `#`") : found;
}

function rawNameError(name: string): string | undefined {
  return isPathKeyword(name) || name === "_" ? `\`${name}\` cannot be a raw identifier` : undefined;
}

function wordOrPrefixed(text: string, start: number, end: number): Token {
  const found = token("word", text, start, end);
  const next = text[end];
  if (next !== '"' && next !== "'" && next !== "#") return found;
  const prefix = found.text;
  const rawEnd = prefix === "r" && next === "#" ? endOf(WORD, text, end + 1) : 0;
  if (rawEnd > end + 1) return token("word", text, start, rawEnd, rawNameError(text.slice(end + 1, rawEnd)));
  if (next !== "'" && /^[bc]?r$/.test(prefix)) return rawString(text, start, end);
  if (next === '"' && /^[bc]$/.test(prefix)) return string(text, start, end);
  if (next === "'" && prefix === "b") {
    return char(text, start, end) ?? token("unknown", text, start, end + 1, "A byte literal holds one character");
  }
  return rejected(found, `The prefix \`${prefix}\` is unknown: Rust reserves a word directly before \`${next}\``);
}

function unknown(text: string, start: number): Token {
  const code = text.codePointAt(start)!;
  const found = token("unknown", text, start, start + (code > 0xffff ? 2 : 1));
  const error = `No Rust token starts with U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  return rejected(found, /\p{White_Space}/u.test(found.text) ? `${error}, an unusual space` : error);
}
