// Keeps the paths in a template true when it, its tables or their folders move.
import { type DialectName, type PlacedEdit, type TableRequest, tableRequestsOf } from "../../../shared/src/engine";
import { lex, Lines, stringLiteral, unquote } from "../../../shared/src/toolkit";

/** A file or a folder. */
export interface Move {
  from: string;
  to: string;
}

/** The system's rules for paths. */
export interface Paths {
  sep: string;
  dirname(file: string): string;
  isAbsolute(file: string): boolean;
  relative(from: string, to: string): string;
  resolve(...parts: string[]): string;
}

export interface MovingTemplate {
  file: string;
  text: string;
  dialect: DialectName;
  /** The folder of its `Cargo.toml`, before and after. Asked only if a path starts from there. */
  manifestFolder(): Move;
}

const WILDCARD = /[*?[{]/;

/** Where `file` will be. */
export function movedPath(file: string, moves: readonly Move[], paths: Paths): string {
  const rests = moves.map(({ from, to }) => ({ to, rest: paths.relative(from, file) }));
  const [nearest] = rests
    .filter(({ rest }) => rest.split(paths.sep)[0] !== ".." && !paths.isAbsolute(rest))
    .sort((a, b) => a.rest.length - b.rest.length);
  return nearest ? paths.resolve(nearest.to, nearest.rest) : file;
}

/** They apply to the template where it is now. */
export function editsForMoves(template: MovingTemplate, moves: readonly Move[], paths: Paths): PlacedEdit[] {
  const { file, text, dialect } = template;
  const own = { from: paths.dirname(file), to: paths.dirname(movedPath(file, moves, paths)) };
  const baseOf = ({ base }: TableRequest): Move => (base === "manifest" ? template.manifestFolder() : own);
  const calls = tableRequestsOf(text, dialect);
  const tables = new Set(calls.map((request) => paths.resolve(baseOf(request).from, request.path)));
  const included = includedFiles(text).filter((request) => tables.has(paths.resolve(own.from, request.path)));
  const lines = new Lines(text);
  return [...calls, ...included].flatMap((request) => {
    const respelled = respell(request, baseOf(request), moves, paths);
    return respelled === undefined ? [] : [{ file, lines, span: request.span, text: stringLiteral(respelled) }];
  });
}

/** Nothing if the path stays true. Of a glob, only the folders before the first wildcard name anything. */
function respell({ path, isGlob }: TableRequest, base: Move, moves: readonly Move[], paths: Paths): string | undefined {
  const fixedLength = isGlob ? path.lastIndexOf("/", Math.max(0, path.search(WILDCARD))) + 1 : path.length;
  const [fixed, pattern] = [path.slice(0, fixedLength), path.slice(fixedLength)];
  const target = movedPath(paths.resolve(base.from, fixed), moves, paths);
  if (paths.resolve(base.to, fixed) === target) return undefined;
  const spelled = (paths.isAbsolute(path) ? target : paths.relative(base.to, target)).split(paths.sep).join("/");
  if (!isGlob) return spelled;
  // Braces choose even inside brackets, so a wildcard has to stand for one that opens.
  return spelled === "" ? pattern : `${spelled.replace(/[*?[]/g, "[$&]").replaceAll("{", "?")}/${pattern}`;
}

/** Users of the crate include a table's bytes so that cargo notices when it changes. */
function includedFiles(text: string): TableRequest[] {
  if (!text.includes("include_")) return [];
  return lex(text).flatMap(({ kind, text: literal, start, end }, index, tokens): TableRequest[] =>
    kind === "string" && /^include_(?:bytes|str)$/.test(tokens[index - 3]?.text ?? "")
      ? [{ path: unquote(literal).value, span: { start, end }, base: "template" }]
      : [],
  );
}
