export function isBlank(text: string): boolean {
  return text.trim() === "";
}

/** As in Rust, where U+0085 is white space and U+FEFF is not. */
export function trimmed(text: string): string {
  const isSpace = (character: string): boolean =>
    character === "\x85" || (character !== "\ufeff" && character.trim() === "");
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text[start]!)) start++;
  while (end > start && isSpace(text[end - 1]!)) end--;
  return text.slice(start, end);
}
