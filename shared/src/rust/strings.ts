const SHORT_ESCAPES: Record<string, string> = { "\0": "0", "\t": "t", "\n": "n", "\r": "r", '"': '"', "\\": "\\" };
const UNESCAPED: Record<string, string> = { 0: "\0", t: "\t", n: "\n", r: "\r", '"': '"', "'": "'", "\\": "\\" };
const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;
const INVISIBLE = /["\\\p{C}]|(?! )\p{Z}/gu;
const DEBUG_ESCAPED = /["\\\p{C}\p{Grapheme_Extend}]|(?! )\p{Z}/gu;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u\{([\da-fA-F][\da-fA-F_]*)\}|(\r?\n[ \t\r\n]*)|([0tnr"'\\]))/y;

function escapeOf(character: string): string {
  return `\\${SHORT_ESCAPES[character] ?? `u{${character.codePointAt(0)!.toString(16)}}`}`;
}

/** A literal for `value` in which every character is visible. */
export function stringLiteral(value: string): string {
  return `"${NEEDS_NO_ESCAPE.test(value) ? value : value.replace(INVISIBLE, escapeOf)}"`;
}

/** The literal that a procedural macro makes of `value`: combining marks are escaped too. */
export function debugLiteral(value: string): string {
  return `"${NEEDS_NO_ESCAPE.test(value) ? value : value.replace(DEBUG_ESCAPED, escapeOf)}"`;
}

export interface Unquoted {
  value: string;
  /** Where each UTF-16 unit of `value` stands in the literal, and last where the value ends. */
  offsets: number[];
  error?: string;
}

/** Reads any string or character literal, also one that is not closed. */
export function unquote(literal: string): Unquoted {
  const [opening, prefix, hashes, quote] = /^([a-z]*)(#*)(["'])/.exec(literal)!;
  const closing = literal.lastIndexOf(quote! + hashes!);
  const end = closing < opening.length ? literal.length : closing;
  const result: Unquoted = { value: "", offsets: [] };
  for (let index = opening.length; index < end;) {
    let text = literal[index]!;
    let length = 1;
    if (text === "\\" && !prefix!.endsWith("r")) {
      ESCAPE.lastIndex = index;
      const match = ESCAPE.exec(literal);
      const escaped = match ? escapedText(match, prefix!) : undefined;
      if (escaped === undefined)
        result.error ??= "Rust does not know an escape in this literal. Write `\\\\` for a backslash";
      else [text, length] = [escaped, match![0].length];
    } else if (text === "\r") {
      if (literal[index + 1] === "\n") text = "";
      else result.error ??= "A literal cannot hold a bare carriage return. Write `\\r`";
    } else if (text > "\x7f" && prefix!.startsWith("b")) {
      result.error ??= "A byte literal can hold only ASCII";
    }
    if (text === "\0" && prefix!.startsWith("c")) result.error ??= "A C string cannot hold a null character";
    result.value += text;
    for (let unit = 0; unit < text.length; unit++) result.offsets.push(index);
    index += length;
  }
  result.offsets.push(end);
  return result;
}

function escapedText([, byte, unicode, lineBreak, short]: RegExpExecArray, prefix: string): string | undefined {
  if (lineBreak) return "";
  if (short) return UNESCAPED[short];
  const digits = byte ?? unicode!.replaceAll("_", "");
  const code = parseInt(digits, 16);
  const isValid = byte
    ? code < 0x80 || prefix !== ""
    : prefix !== "b" && digits.length <= 6 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isValid ? String.fromCodePoint(code) : undefined;
}
