// Char, byte, byte-string and C-string literals.
import { codePointsOf, counted } from "../diagnostics/wording";
import { debugLiteral, stringLiteral } from "../rust/strings";
import type { Flawed } from "./renderer";

export type LiteralForm = "char" | "byte" | "byte-string" | "c-string";

/** A `\xff` in the fixed text is no character, so half a surrogate pair, which no text has, stands for it. */
const RAW_BYTE = /[\udc80-\udcff]/u;

export function rawByte(byte: number): string {
  return String.fromCharCode(0xdc00 + byte);
}

export function literalOf(form: LiteralForm, text: string): string | Flawed {
  const unfit = (reason: string): Flawed => ({ text: "", code: "bad-literal", reason });
  if (form === "c-string") {
    if (text.includes("\0")) return unfit("has a null character, which a C string cannot hold");
    return `c"${text.replace(/[^ !#-[\]-~]/gu, escapeOf)}"`;
  }
  if (form !== "char" && /[^\0-\x7f\udc80-\udcff]/u.test(text))
    return unfit('is not ASCII, which a byte literal needs. For its UTF-8, write `#("{column}").as_bytes()`');
  const bytes = text.replace(/[^ !#-[\]-~]/g, byteEscape);
  if (form === "byte-string") return `b"${bytes}"`;

  const length = [...text].length;
  if (length !== 1) {
    const advice =
      length === 0 ? "Leave such rows out with a condition, or use `#option`" : 'For text, write `#("{column}")`';
    // A mark, a selector or a joiner hides in its neighbour, and two letters of a flag look like one.
    const isHidden = /[\p{M}\p{Cf}\p{Regional_Indicator}\p{Emoji_Modifier}\u1160-\u11ff]/u.test(text);
    const points = isHidden ? ` (${codePointsOf(text)})` : "";
    return unfit(`has ${counted(length, "character")}${points}, where just one fits. ${advice}`);
  }
  // On its own, a combining mark would sit on the quote.
  const spelled =
    text === "'" ? "\\'" : text === '"' ? text : form === "byte" ? bytes : debugLiteral(text).slice(1, -1);
  return `${form === "byte" ? "b" : ""}'${spelled}'`;
}

function escapeOf(character: string): string {
  return RAW_BYTE.test(character) ? hexEscape(character) : stringLiteral(character).slice(1, -1);
}

function byteEscape(character: string): string {
  const escape = escapeOf(character);
  return escape.startsWith("\\u") ? hexEscape(character) : escape;
}

function hexEscape(character: string): string {
  return `\\x${(character.charCodeAt(0) & 0xff).toString(16).padStart(2, "0")}`;
}
