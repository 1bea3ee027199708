// Whether the compiler comes to a file, and what would lead it there.
import path from "node:path";
import type { PlacedEdit } from "../../../../shared/src/engine";
import { at, lex, lineEndOf, Lines, stringLiteral, type Token } from "../../../../shared/src/toolkit";
import { ancestors, isInside, realPath, withSlashes } from "../files/paths";
import { readTextIfPossible } from "../files/read";
import { childrenOf, type Declaration, type Module, moduleNameOf, modulePathOf } from "./declarations";
import { crateRootsOf, manifestsAbove } from "./packages";

export type Reach =
  | { kind: "reached" | "no-package" }
  /** `declaration` adds `mod name;` to the module that the file belongs in, if there is one. */
  | { kind: "unreached"; declaration?: PlacedEdit & { name: string } };

type Read = (file: string) => string | undefined;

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

/** All in the packages above `file`, each with the file that it leads to. That file may be missing. */
export function declarationsAround(file: string, read: Read): (Declaration & { target: string })[] {
  const all = manifestsAbove(file).flatMap((manifest) => {
    const tree = new ModuleTree(manifest, read);
    return [...tree.modules([])].flatMap((module) => tree.declaredIn(module));
  });
  const found = all.map(({ file: target, declaration }) => ({ ...declaration!, target }));
  return [...new Map(found.map((one) => [[one.span.start, one.file, one.target].join(), one])).values()];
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

  declaredIn(module: ResolvedModule): ResolvedModule[] {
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

function declarationOf(
  output: string,
  modules: readonly Module[],
  read: Read,
): (PlacedEdit & { name: string }) | undefined {
  const own = modulePathOf(output);
  const parent = modules
    .filter(({ file, folder }) => isInside(folder, path.dirname(own)) && read(file) !== undefined)
    .sort((a, b) => b.folder.length - a.folder.length)[0];
  // What is added to a generated file would be lost.
  const text = parent && read(parent.file)!;
  if (!parent || text === undefined || /^\/\/ @generated/m.test(text)) return undefined;

  const { name, isFound } = moduleNameOf(path.basename(own));
  const lineEnd = lineEndOf(text);
  const relative = stringLiteral(withSlashes(path.relative(path.dirname(parent.file), output)));
  const isFoundByName = isFound && parent.folder === path.dirname(own);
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
