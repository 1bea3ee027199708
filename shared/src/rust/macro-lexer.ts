// A procedural macro tries a text with a lexer of its own before rustc sees it. That one is more lenient.
import { closerOf } from "./brackets";
import { nextToken, type Token } from "./lexer";
import { unquote } from "./strings";

const START = String.raw`[\p{XID_Start}_]`;
const NAME = String.raw`${START}\p{XID_Continue}*(?!\p{XID_Continue})`;
const RAW_NAME = String.raw`r#(?!(?:_|self|Self|super|crate)(?!\p{XID_Continue}))${NAME}`;
/** The lookaheads keep a run of digits from giving its end to a suffix. */
const DIGITS = String.raw`[\d_]*(?![\d_])`;
const EXPONENT = String.raw`[eE]_*(?:[+-]_*)?\d${DIGITS}`;
const DECIMAL = String.raw`(?!0[xob])\d${DIGITS}(?:\.(?!\.|${START})${DIGITS})?(?:${EXPONENT})?`;
const HEX = String.raw`x_*[\da-fA-F][\da-fA-F_]*(?![\da-fA-F_])`;
const BASED = String.raw`0(?:${HEX}|(?:o_*[0-7][0-7_]*|b_*[01][01_]*)(?![\d_]))`;

/** What it takes in its own way. For all else it agrees with rustc. */
const LENIENT = [
  String.raw`[\p{White_Space}\u200e\u200f]+`,
  String.raw`(?:${BASED}|${DECIMAL})(?:${NAME})?(?!\p{XID_Continue})`,
  String.raw`(?:'[^\\]'|b'[\0-\[\]-\x7f]')(?:${NAME})?`,
  String.raw`'(?=${RAW_NAME}(?!')|${NAME}(?!['#]))`,
  RAW_NAME,
  String.raw`(?![bc]?r["#]|[bc]"|b')${NAME}`,
].join("|");
/** Built on first use, since its Unicode classes would slow every start. */
let lenient: RegExp | undefined;

export function passesMacroLexer(text: string): boolean {
  lenient ??= new RegExp(LENIENT, "uy");
  const closers: string[] = [];
  for (let offset = 0; offset < text.length;) {
    lenient.lastIndex = offset;
    if (lenient.test(text)) {
      offset = lenient.lastIndex;
      continue;
    }
    const token = nextToken(text, offset)!;
    if (!isAccepted(token) || (token.kind === "close" && closers.pop() !== token.text)) return false;
    if (token.kind === "open") closers.push(closerOf(token.text));
    offset = token.end;
  }
  return closers.length === 0;
}

function isAccepted({ kind, text, error, unclosed }: Token): boolean {
  if (kind === "string" || kind === "char") return !unclosed && !unquote(text).error;
  return !error && kind !== "number" && kind !== "word" && kind !== "lifetime";
}
