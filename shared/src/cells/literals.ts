// Char, byte, byte-string and C-string literals.
import { counted } from "../diagnostics/wording";
import { debugLiteral, stringLiteral } from "../rust/strings";
import type { Flawed } from "./renderer";

export type LiteralForm = "char" | "byte" | "byte-string" | "c-string";

export function literalOf(form: LiteralForm, text: string): string | Flawed {
  const unfit = (reason: string): Flawed => ({ text: "", code: "bad-literal", reason });
  const content = stringLiteral(text).slice(1, -1);
  if (form === "c-string")
    return text.includes("\0") ? unfit("has a null character, which a C string cannot hold") : `c"${content}"`;
  if (form !== "char" && /[^\0-\x7f]/.test(text))
    return unfit('is not ASCII, which a byte literal needs. For its UTF-8, write `#("{column}").as_bytes()`');
  const bytes = text.replace(/[^ !#-[\]-~]/g, byteEscape);
  if (form === "byte-string") return `b"${bytes}"`;

  const length = [...text].length;
  if (length !== 1) {
    const advice =
      length === 0 ? "Leave such rows out with a condition, or use `#option`" : 'For text, write `#("{column}")`';
    return unfit(`has ${counted(length, "character")}, where just one fits. ${advice}`);
  }
  // On its own, a combining mark would sit on the quote.
  const spelled =
    text === "'" ? "\\'" : text === '"' ? text : form === "byte" ? bytes : debugLiteral(text).slice(1, -1);
  return `${form === "byte" ? "b" : ""}'${spelled}'`;
}

function byteEscape(character: string): string {
  const escape = stringLiteral(character).slice(1, -1);
  return escape.startsWith("\\u") ? `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}` : escape;
}
