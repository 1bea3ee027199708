const WORD_END = /[\p{XID_Continue}"']$/u;
const WORD_START = /^[\p{XID_Continue}"'#]/u;
const NEVER_FUSES = new Set("([{)]},;");
const JOINED_PAIRS = new Set(
  `// /* :: -> => <- == != <= >= && || << >> .. .= += -= *= /= %= ^= &= |= ## #" #!`.split(" "),
);

/** Whether Rust would read the end of `before` and the start of `after` as something else than they are apart. */
export function wouldFuse(before: string, after: string): boolean {
  if (before === "" || after === "") return false;
  const last = before[before.length - 1]!;
  const first = after[0]!;
  if (NEVER_FUSES.has(last) || NEVER_FUSES.has(first)) return false;
  if (JOINED_PAIRS.has(last + first)) return true;
  const tail = before.slice(-2);
  if (first === ".") return /\d$/.test(tail) && !/^\.[.\p{XID_Start}_]/u.test(after);
  return (WORD_END.test(tail) || /^(?:\d\.|["#]#)$/.test(tail)) && WORD_START.test(after);
}

/** Whether `text`, put between two tokens, continues the first, as `.into()` does, rather than leads the second. */
export function clingsToPrevious(text: string): boolean {
  return /^[\s.,;:?)\]}]/.test(text);
}
