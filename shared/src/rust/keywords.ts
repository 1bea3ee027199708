const KEYWORDS = new Set(
  `abstract as async await become box break const continue crate do dyn else enum extern false final fn for if impl in
  let loop macro match mod move mut override priv pub ref return Self self static struct super trait true try type typeof
  unsafe unsized use virtual where while yield`.split(/\s+/),
);

const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

/** As of edition 2021, which is what the crate goes by: `gen` is none. */
export function isKeyword(word: string): boolean {
  return KEYWORDS.has(word);
}

/** The keywords that `r#` cannot escape. */
export function isPathKeyword(word: string): boolean {
  return word === "self" || word === "Self" || word === "super" || word === "crate";
}

/** An identifier or a keyword. */
export function isWord(text: string): boolean {
  return IDENTIFIER.test(text) && text !== "_";
}

export function isPlainIdentifier(text: string): boolean {
  return isWord(text) && !isKeyword(text);
}

/** A plain identifier, or a raw one such as `r#type`. */
export function isIdentifier(text: string): boolean {
  return isPlainIdentifier(text.replace(/^r#/, "r_"));
}
