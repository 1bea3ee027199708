// Whether the compiler comes to a file, and what would lead it there.
import path from "node:path";
import type { PlacedEdit } from "../../../../shared/src/engine";
import {
  at,
  isKeyword,
  lex,
  lineEndOf,
  Lines,
  stringLiteral,
  type Token,
  unquote,
} from "../../../../shared/src/toolkit";
import { ancestors, isInside, realPath, withSlashes } from "../files/paths";
import { readTextIfPossible } from "../files/read";
import { crateRootsOf, manifestsAbove } from "./packages";

export type Reach =
  | { kind: "reached" | "no-package" }
  /** `declaration` adds `mod name;` to the module that the file belongs in, if there is one. */
  | { kind: "unreached"; declaration?: PlacedEdit & { name: string } };

type Read = (file: string) => string | undefined;

interface Module {
  file: string;
  /** Where `mod name;` in it looks for `name.rs`. */
  folder: string;
}

/** A module with its real path, since links may give one file several names. */
type ResolvedModule = Module & { real: string };

/** Whether a package above `output` compiles it. `output` need not exist. */
export function reachOf(output: string, read: Read = readTextIfPossible): Reach {
  return reachesOf([output], read)[0]!;
}

/** The same for many files, with each source read at most once. */
export function reachesOf(outputs: readonly string[], read: Read = readTextIfPossible): Reach[] {
  const trees = new Map<string, ModuleTree>();
  return outputs.map((output) => {
    const real = realPath(output);
    const manifests = manifestsAbove(output);
    if (manifests.length === 0) return { kind: "no-package" };
    for (const manifest of manifests) {
      if (!trees.has(manifest)) trees.set(manifest, new ModuleTree(manifest, read));
      for (const module of trees.get(manifest)!.modules([output])) if (module.real === real) return { kind: "reached" };
    }
    return { kind: "unreached", declaration: declarationOf(output, [...trees.get(manifests[0]!)!.modules([])], read) };
  });
}

/** Follows `mod`, `#[path]` and `include!` from each crate root of a package, whatever `cfg` they are under. */
export class ModuleTree {
  /** The modules that have been read, by real path. */
  private readonly known = new Map<string, { folder: string; children: ResolvedModule[] }>();

  constructor(
    private readonly manifest: string,
    private readonly read: Read = readTextIfPossible,
  ) {}

  /** Each module once, also if it is missing. Files are read only as needed, first those in the folders above `goals`. */
  *modules(goals: readonly string[], roots = crateRootsOf(this.manifest)): Generator<ResolvedModule> {
    const foldersAbove = new Set(goals.flatMap(ancestors));
    const seen = new Set<string>();
    const near: ResolvedModule[] = [];
    const far: ResolvedModule[] = [];
    let found = roots.map((file) => resolved({ file, folder: path.dirname(file) }));
    for (;;) {
      for (const module of found) {
        if (seen.has(module.real)) continue;
        seen.add(module.real);
        (foldersAbove.has(module.folder) ? near : far).push(module);
        yield module;
      }
      const next = near.shift() ?? far.shift();
      if (!next) return;
      found = this.declaredIn(next);
    }
  }

  /** After the file or folder with this real path has changed. */
  forget(real: string): void {
    for (const file of this.known.keys()) if (file.startsWith(real)) this.known.delete(file);
  }

  private declaredIn(module: ResolvedModule): ResolvedModule[] {
    const known = this.known.get(module.real);
    if (known?.folder === module.folder) return known.children;
    const text = this.read(module.file) ?? "";
    // Lexing a large table's output for nothing would take longer than all the rest.
    const mayDeclare = /\b(?:mod\s(?!\w+ \{)|include\s*!)/.test(text);
    const children = mayDeclare ? [...childrenOf(module, text, this.manifest)].map(resolved) : [];
    this.known.set(module.real, { folder: module.folder, children });
    return children;
  }
}

function resolved(module: Module): ResolvedModule {
  return { ...module, real: realPath(module.file) };
}

function* childrenOf({ file, folder }: Module, text: string, manifest: string): Generator<Module> {
  const tokens = lex(text).filter(({ kind }) => kind !== "comment" && kind !== "doc");
  const atPath = (from: string, relative: string): Module => {
    const found = path.resolve(from, relative);
    return { file: found, folder: path.dirname(found) };
  };
  /** For each open brace, the folder of the inline module that it is in. */
  const inline: (string | undefined)[] = [];
  let paths: string[] = [];
  for (const [index, { text: word }] of tokens.entries()) {
    const [next, after] = [tokens[index + 1]?.text, tokens[index + 2]];
    const isBody = word === "{" && tokens[index - 2]?.text === "mod";
    if (word === "path" && next === "=" && after?.kind === "string") paths.push(unquote(after.text).value);
    else if (word === "include" && next === "!") {
      const included = includedPath(tokens, index + 3, path.dirname(manifest));
      if (included !== undefined) yield atPath(path.dirname(file), included);
    } else if (word === "mod" && after?.text === ";") {
      for (const given of paths) yield atPath(inline.at(-1) ?? path.dirname(file), given);
      const own = path.join(inline.at(-1) ?? folder, next!.replace(/^r#/, ""));
      // Under `cfg_attr` a path is only one possibility.
      if (paths.length === 0 || text.includes("cfg_attr"))
        yield* [`${own}.rs`, path.join(own, "mod.rs")].map((found) => ({ file: found, folder: own }));
    } else if (isBody && paths[0] !== undefined)
      inline.push(path.resolve(inline.at(-1) ?? path.dirname(file), paths[0]));
    else if (isBody) inline.push(path.join(inline.at(-1) ?? folder, tokens[index - 1]!.text.replace(/^r#/, "")));
    else if (word === "{") inline.push(inline.at(-1));
    else if (word === "}") inline.pop();
    if (word === ";" || word === "{" || word === "}") paths = [];
  }
}

/** A string, or `concat!` of strings and `env!("CARGO_MANIFEST_DIR")`. */
function includedPath(tokens: readonly Token[], start: number, packageFolder: string): string | undefined {
  let joined = "";
  for (let index = start, depth = 0; depth >= 0 && index < tokens.length; index++) {
    const { kind, text } = tokens[index]!;
    depth += kind === "open" ? 1 : kind === "close" ? -1 : 0;
    if (kind !== "string") continue;
    const { value } = unquote(text);
    if (tokens[index - 3]?.text !== "env") joined += value;
    else if (value === "CARGO_MANIFEST_DIR") joined += packageFolder;
    else return undefined;
  }
  return joined || undefined;
}

function declarationOf(
  output: string,
  modules: readonly Module[],
  read: Read,
): (PlacedEdit & { name: string }) | undefined {
  const own = path.basename(output) === "mod.rs" ? path.dirname(output) : output.replace(/\.rs$/, "");
  const parent = modules
    .filter(({ file, folder }) => isInside(folder, path.dirname(own)) && read(file) !== undefined)
    .sort((a, b) => b.folder.length - a.folder.length)[0];
  // What is added to a generated file would be lost.
  const text = parent && read(parent.file)!;
  if (!parent || text === undefined || /^\/\/ @generated/m.test(text)) return undefined;

  const stem = path.basename(own);
  const plain = stem.replace(/\W/g, "_").replace(/^(?:\d|(?:self|Self|super|crate|_)$)/, "_$&");
  const name = isKeyword(plain) || plain === "gen" ? `r#${plain}` : plain;
  const lineEnd = lineEndOf(text);
  const relative = stringLiteral(withSlashes(path.relative(path.dirname(parent.file), output)));
  const isFoundByName = plain === stem && parent.folder === path.dirname(own);
  const line = `${isFoundByName ? "" : `#[path = ${relative}]${lineEnd}`}mod ${name};`;
  const lines = new Lines(text);
  const { offset, follows } = placeForModule(lines);
  const gap = follows === "mod" ? lineEnd : lineEnd + lineEnd;
  const added = follows ? gap + line : line + (text.trim() === "" ? lineEnd : gap);
  return { file: parent.file, lines, span: at(offset), text: added, name };
}

/** After the last `mod name;` that is outside all brackets, or else after what must come first in a file. */
function placeForModule(lines: Lines): { offset: number; follows?: "mod" | "preamble" } {
  const tokens = lex(lines.text);
  const endOfLine = ({ end }: Token): number => {
    const rest = lines.text.slice(end, lines.lineSpan(lines.positionAt(end).line).end);
    return /^\s*(?:\/\/.*)?$/.test(rest) ? end + rest.length : end;
  };
  let [depth, isPreamble] = [0, true];
  let place: ReturnType<typeof placeForModule> = { offset: 0 };
  for (const [index, token] of tokens.entries()) {
    const isInner = /^(?:\/\/!|\/\*!|#!)/.test(lines.text.slice(token.start, token.start + 3));
    const continuesInner = depth > 0 || token.text === "!" || token.text === "[";
    isPreamble &&= isInner || continuesInner || token.kind === "comment";
    depth += token.kind === "open" ? 1 : token.kind === "close" ? -1 : 0;
    if (isPreamble && token.kind !== "comment") place = { offset: endOfLine(token), follows: "preamble" };
    else if (depth === 0 && token.text === ";" && tokens[index - 2]?.text === "mod")
      place = { offset: endOfLine(token), follows: "mod" };
  }
  return place;
}
