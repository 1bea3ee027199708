// The `mod`, `#[path]` and `include!` of one Rust file, and the files that they lead to.
import path from "node:path";
import { isKeyword, lex, type Span, type Token, unquote } from "../../../../shared/src/toolkit";

export interface Module {
  file: string;
  /** Where `mod name;` in it looks for `name.rs`. */
  folder: string;
  /** A crate's root has none. */
  declaration?: Declaration;
}

export interface Declaration {
  file: string;
  /** Of the name, or of the string that is the path or ends it. */
  span: Span;
  /** Where that path starts, or where a `#[path]` would. */
  base: string;
  /** For a name: where its item starts, after the attributes. */
  itemStart?: number;
}

/** What to write after `mod` for a file or folder, and whether that finds it without a `#[path]`. */
export function moduleNameOf(stem: string): { name: string; isFound: boolean } {
  const plain = stem.replace(/\W/g, "_").replace(/^(?:\d|(?:self|Self|super|crate|_)$)/, "_$&");
  return { name: isKeyword(plain) || plain === "gen" ? `r#${plain}` : plain, isFound: plain === stem };
}

/** `net` for both `net.rs` and `net/mod.rs`. */
export function modulePathOf(file: string): string {
  return path.basename(file) === "mod.rs" ? path.dirname(file) : file.replace(/\.rs$/, "");
}

export function* childrenOf({ file, folder }: Module, text: string, manifest: string): Generator<Module> {
  const tokens = lex(text).filter(({ kind }) => kind !== "comment" && kind !== "doc");
  /** For each open brace, the folder of the inline module that it is in. */
  const inline: (string | undefined)[] = [];
  let paths: Token[] = [];
  for (const [index, { text: word }] of tokens.entries()) {
    const [next, after] = [tokens[index + 1], tokens[index + 2]];
    const isBody = word === "{" && tokens[index - 2]?.text === "mod";
    const base = inline.at(-1) ?? path.dirname(file);
    if (word === "path" && next?.text === "=" && after?.kind === "string") paths.push(after);
    else if (word === "include" && next?.text === "!") yield* included(file, tokens, index + 3, path.dirname(manifest));
    else if (word === "mod" && next && after?.text === ";") {
      for (const given of paths) yield atPath(file, base, given, path.resolve(base, unquote(given.text).value));
      const own = path.join(inline.at(-1) ?? folder, next.text.replace(/^r#/, ""));
      const declaration = { file, span: next, base, itemStart: startOfItem(tokens, index) };
      // Under `cfg_attr` a path is only one possibility.
      if (paths.length === 0 || text.includes("cfg_attr"))
        yield* [`${own}.rs`, path.join(own, "mod.rs")].map((found) => ({ file: found, folder: own, declaration }));
    } else if (isBody && paths[0]) inline.push(path.resolve(base, unquote(paths[0].text).value));
    else if (isBody) inline.push(path.join(inline.at(-1) ?? folder, tokens[index - 1]!.text.replace(/^r#/, "")));
    else if (word === "{") inline.push(inline.at(-1));
    else if (word === "}") inline.pop();
    if (word === ";" || word === "{" || word === "}") paths = [];
  }
}

function atPath(parent: string, base: string, literal: Token, file: string): Module {
  return { file, folder: path.dirname(file), declaration: { file: parent, span: literal, base } };
}

/** Before `pub` or `pub(crate)`. */
function startOfItem(tokens: readonly Token[], keyword: number): number {
  let index = keyword - 1;
  if (tokens[index]?.text === ")") while (index >= 0 && tokens[index--]!.text !== "(");
  return tokens[tokens[index]?.text === "pub" ? index : keyword]!.start;
}

/** Of a string, or of `concat!` of strings and `env!("CARGO_MANIFEST_DIR")`. */
function included(parent: string, tokens: readonly Token[], start: number, packageFolder: string): Module[] {
  let [joined, before] = ["", ""];
  let last: Token | undefined;
  for (let index = start, depth = 0; depth >= 0 && index < tokens.length; index++) {
    const { kind, text } = tokens[index]!;
    depth += kind === "open" ? 1 : kind === "close" ? -1 : 0;
    if (kind !== "string") continue;
    const { value } = unquote(text);
    [before, last] = [joined, tokens[index]];
    if (tokens[index - 3]?.text !== "env") joined += value;
    else if (value === "CARGO_MANIFEST_DIR") joined += packageFolder;
    else return [];
  }
  if (!last || !joined) return [];
  const folder = path.dirname(parent);
  return [atPath(parent, path.resolve(folder, before), last, path.resolve(folder, joined))];
}
