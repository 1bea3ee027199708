/** A quick look, without parsing, at whether a Rust file may call the macro, perhaps under another name. */
export function mentionsMacro(text: string): boolean {
  return /\bcsv_template(?:\s*!|\s+as\b)/.test(text);
}
