// The content digest of header format 1 sends a text's words through the filters of this folder, each of which undoes
// one kind of change that rustfmt makes. Their results are frozen, even where rustfmt has moved on, so they share no
// rule with the model in the folder above. None rescans, so time is linear in the text.

/** Takes one word at a time: a token with no space in it, or `=>`, `->` or `::`. */
export type Sink = (word: string) => void;

/** The last word of every text. */
export const END = "";

/** Comments are marked with a backslash. Doc comments are not: they are attributes, and stay in place. */
export function isComment(word: string): boolean {
  return word.length > 1 && word[0] === "\\" && word[1] === "/";
}

/** An identifier, keyword or literal. */
export function isName(word: string): boolean {
  return /^[\w%'\x80-\uffff]/.test(word);
}

export function isDoc(word: string): boolean {
  return word.length > 1 && word[0] === "/";
}

export function isOpener(word: string): boolean {
  return word === "(" || word === "[" || word === "{";
}

export function isCloser(word: string): boolean {
  return word === ")" || word === "]" || word === "}";
}
