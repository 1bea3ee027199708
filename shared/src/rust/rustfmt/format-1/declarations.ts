// Frozen by header format 1: hides the order of declarations, which rustfmt sorts.
import { END, isCloser, isComment, isDoc, isOpener, type Sink } from "./words";

/** Each path of a `use` repeats what stands before it, so a longer prefix is replaced by its hash. */
const MAX_PREFIX_LENGTH = 256;

/** Sorts each run of `use`, `mod name;` and `extern crate`, with their attributes and the comments around them. */
export function sortDeclarations(next: Sink, sha256: (text: string) => string): Sink {
  const bounded = (prefix: string): string => (prefix.length > MAX_PREFIX_LENGTH ? sha256(prefix) : prefix);
  let run: string[] = [];
  /** The item so far, while it may yet turn out to be a declaration. */
  let held: string[] = [];
  let comments: string[] = [];
  /** Where in `held` the keyword stands, after attributes and visibility. */
  let keyword = -1;
  let depth = 0;
  let isAtItem = true;

  const release = (): void => {
    if (run.length > 0) {
      for (const entry of [...run, ...comments].sort()) next(`declares ${entry}`);
      next(";");
      run = [];
    } else for (const comment of comments) next(comment);
    for (const word of held) next(word);
    isAtItem = endsItem(held.at(-1)!);
    [held, comments, keyword, depth] = [[], [], -1, 0];
  };
  const endDeclaration = (): void => {
    const prefix = bounded(plainPrefix(held.slice(0, keyword)));
    const words = held.slice(keyword, -1);
    const entries =
      words[0] === "use" ? pathsOf(words.slice(1), bounded).map((path) => `use ${path}`) : [words.join(" ")];
    for (const entry of entries) run.push(`${prefix} ${entry}`);
    for (const comment of comments) run.push(comment);
    [held, comments, keyword, depth] = [[], [], -1, 0];
  };

  return (word) => {
    if (!isAtItem) {
      isAtItem = endsItem(word);
      return next(word);
    }
    if (isComment(word)) return void comments.push(word);
    // An inner attribute or doc comment belongs to what encloses the run.
    const isInnerDoc = isDoc(word) && word[2] === "!";
    const previous = held.at(-1);
    held.push(word);
    if (word === END) return release();

    if (keyword >= 0) {
      const length = held.length - keyword;
      if (word === ";") return endDeclaration();
      if (held[keyword] === "mod" && length > 2) release();
      else if (held[keyword] === "extern" && length === 2 && word !== "crate") release();
    } else if (depth > 0) {
      depth += isOpener(word) ? 1 : isCloser(word) ? -1 : 0;
      if (depth > 0 || held[1] !== "!") return;
      release();
      isAtItem = true;
    } else if (word === "use" || word === "mod" || word === "extern") keyword = held.length - 1;
    else if (word === "[" ? previous === "#" || previous === "!" : word === "(" && previous === "pub") depth = 1;
    else if (isInnerDoc) {
      release();
      isAtItem = true;
    } else if (!(word === "#" || word === "pub" || isDoc(word) || (word === "!" && previous === "#"))) release();
  };
}

function endsItem(word: string): boolean {
  return word === ";" || word === "{" || word === "}";
}

function plainPrefix(words: string[]): string {
  return words
    .join(" ")
    .replaceAll(" , )", " )")
    .replace(/pub \( in (crate|self|super) \)$/, "pub ( $1 )");
}

/** `a::{self, b::{c as d}}` gives `a` and `a b c as d`. */
function pathsOf(tree: string[], bounded: (prefix: string) => string): string[] {
  const paths: string[] = [];
  const prefixes = [""];
  let own: string[] = [];
  for (const word of [...tree, ","]) {
    if (word !== "{" && word !== "," && word !== "}") {
      if (word !== "::") own.push(word);
      continue;
    }
    const isEmpty = own.length === 0;
    if (own.at(-2) === "as" && own.at(-1) === own.at(-3)) own.length -= 2;
    if (own[0] === "self" && prefixes.length > 1) own.shift();
    const path = prefixes.at(-1) + own.map((name) => ` ${name}`).join("");
    if (word === "{") prefixes.push(bounded(path));
    else if (!isEmpty) paths.push(path);
    if (word === "}" && prefixes.length > 1) prefixes.pop();
    own = [];
  }
  return paths;
}
