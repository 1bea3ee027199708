const WORD_END = /[\p{XID_Continue}"']$/u;
const WORD_START = /^[\p{XID_Continue}"'#]/u;
/** By character code. */
const NEVER_FUSES = Uint8Array.from({ length: 128 }, (_, code) =>
  Number("([{)]},;".includes(String.fromCharCode(code))),
);
const JOINED_PAIRS = new Set(
  `// /* :: -> => <- == != <= >= && || << >> .. .= += -= *= /= %= ^= &= |= ## #" #!`.split(" "),
);

/** Whether Rust would read the end of `before` and the start of `after` as something else than they are apart. */
export function wouldFuse(before: string, after: string): boolean {
  if (before === "" || after === "") return false;
  if (neverFuses(before.charCodeAt(before.length - 1)) || neverFuses(after.charCodeAt(0))) return false;
  const last = before[before.length - 1]!;
  const first = after[0]!;
  if (JOINED_PAIRS.has(last + first)) return true;
  const tail = before.slice(-2);
  if (first === ".") return /\d$/.test(tail) && !/^\.[.\p{XID_Start}_]/u.test(after);
  return (WORD_END.test(tail) || /^(?:\d\.|["#]#)$/.test(tail)) && WORD_START.test(after);
}

function neverFuses(code: number): boolean {
  return code < 128 && NEVER_FUSES[code] === 1;
}
