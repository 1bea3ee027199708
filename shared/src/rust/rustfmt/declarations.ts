// rustfmt sorts declarations and the names in them, so these are found again by what they declare, not by their place.
import { Treatment } from "./changes";
import type { TokenRun } from "./token-run";

/** One thing that a declaration brings in. */
export interface Declared {
  key: string;
  /** From the declaration's attributes along its path to the `;`. Names of one `use` share some. */
  tokens: number[];
}

/** No real `use` is nested deeper, and each name repeats the path that leads to it. */
const MAX_PATH_TOKENS = 256;
const NO_PART_OF_A_KEY = new Set(["{", ":", ";"]);

/** Also marks their tokens as `declared`. */
export function takeDeclarations(run: TokenRun): Declared[] {
  const { words, treatments } = run;
  const found: Declared[] = [];
  const openers = new Map<number, number>();
  for (const [opener, closer] of run.closers) if (words[opener] !== "{") openers.set(closer, opener);
  for (let keyword = 0; keyword < words.length; keyword++) {
    const end = endOfDeclaration(run, keyword);
    if (end === undefined) continue;
    const tokens: number[] = [];
    for (let index = startOfDeclaration(run, openers, keyword); index <= end; index++) {
      if (treatments[index] === Treatment.comment) continue;
      treatments[index] = Treatment.declared;
      tokens.push(index);
    }
    const prefix = tokens.filter((index) => index <= keyword);
    for (const path of pathsOf(words, tokens.slice(prefix.length)))
      found.push({ key: keyOf(words, [keyword, ...path]), tokens: [...prefix, ...path, end] });
    keyword = end;
  }
  return found;
}

/** The `;`, if a declaration starts at `keyword`. */
function endOfDeclaration({ words, treatments }: TokenRun, keyword: number): number | undefined {
  const word = words[keyword];
  if (word === "mod") return words[keyword + 2] === ";" ? keyword + 2 : undefined;
  if (word !== "use" && !(word === "extern" && words[keyword + 1] === "crate")) return undefined;
  for (let index = keyword + 1; index < words.length && words[index] !== "use"; index++) {
    if (words[index] === ";") return index;
    // `use<'a>` and a macro's `use $name` are no declarations.
    if (treatments[index] === Treatment.loose && !/^(?:[:{},*]|\w+)$/.test(words[index]!)) return undefined;
  }
  return undefined;
}

/** Its visibility, attributes and doc comments move with it. */
function startOfDeclaration(
  { words, treatments }: TokenRun,
  openers: ReadonlyMap<number, number>,
  keyword: number,
): number {
  let start = keyword;
  for (let index = keyword - 1; index >= 0; index--) {
    if (treatments[index] === Treatment.comment) continue;
    const opener = openers.get(index);
    if (opener !== undefined && words[opener - 1] === (words[index] === ")" ? "pub" : "#")) index = opener - 1;
    else if (words[index] !== "pub" && !/^\/(?:\/\/|\*\*)/.test(words[index]!)) break;
    start = index;
  }
  return start;
}

/** `a::{b, c as d};` gives the tokens of `a::{b` and of `a::{c as d`. */
function pathsOf(words: readonly string[], tree: readonly number[]): number[][] {
  const paths: number[][] = [];
  const prefixes: number[][] = [[]];
  let own: number[] = [];
  for (const index of tree) {
    const word = words[index]!;
    if (!"{},;".includes(word)) {
      own.push(index);
      continue;
    }
    const path = [...prefixes.at(-1)!, ...own].slice(-MAX_PATH_TOKENS);
    if (word === "{") prefixes.push([...path, index]);
    else if (own.length > 0) paths.push(path);
    if (word === "}" && prefixes.length > 1) prefixes.pop();
    own = [];
  }
  return paths;
}

function keyOf(words: readonly string[], path: readonly number[]): string {
  const names = path.map((index) => words[index]!).filter((word) => !NO_PART_OF_A_KEY.has(word) && word !== "self");
  const isOwnAlias = names.at(-2) === "as" && names.at(-1) === names.at(-3);
  return (isOwnAlias ? names.slice(0, -2) : names).join(" ");
}
