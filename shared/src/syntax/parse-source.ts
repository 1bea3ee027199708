import { isPlainString } from "../rust/lexer";
import { unquote } from "../rust/strings";
import { TokenList } from "../rust/token-list";
import { join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { takeName } from "./operations";
import { readOptions } from "./parse-options";
import type { Path, Source } from "./tree";

/** Paths, or the name of a `csv_table!`. Returns `false`, and takes nothing, if neither comes next. */
export function parseSource(cursor: Cursor): Pick<Source, "tables" | "named"> | false {
  cursor.expect({ kind: "path" });
  if (startsPaths(cursor.source, cursor.index)) return { tables: parseTables(cursor) };
  const call = cursor.context.namedTables.get(cursor.peek()?.text ?? "");
  if (!call) return false;
  const { span } = takeName(cursor);
  cursor.shapingOnly(span, "A table named by `csv_table!`");
  return { named: { span, call } };
}

export function startsPaths(source: TokenList, index: number): boolean {
  const text = source.textAt(index);
  return isPlainString(source.tokens[index]) || text === "[" || (text === "glob" && source.textAt(index + 1) === "(");
}

/** A path, a list of paths, or `glob(…)`. */
function parseTables(cursor: Cursor): Source["tables"] {
  const first = cursor.here;
  const list = cursor.enter("[");
  const paths = list ? parseList(list) : [parsePath(cursor)];
  const span = cursor.since(first);
  if (list || paths[0]?.isGlob) cursor.shapingOnly(span, list ? "A list of tables" : "`glob(…)`");
  return paths.every((path) => path !== undefined) ? { span, paths } : undefined;
}

/** Reads `options(…)` into `source`. */
export function parseSourceOptions(inside: Cursor, whole: Span, source: Source): void {
  if (source.named)
    return inside.report("syntax", whole, "A named table has been read already. Put the options in its `csv_table!`.");
  for (let index = inside.opener; index < inside.end; index++)
    if (index === inside.opener || inside.source.textAt(index) === ",") inside.expect({ kind: "option" }, index);
  const { options, spans } = readOptions(inside, whole);
  source.options = options;
  source.optionSpans = spans;
}

function parseList(list: Cursor): (Path | undefined)[] {
  const paths: (Path | undefined)[] = [];
  do paths.push(parsePath(list));
  while (paths.at(-1) && list.take(",") && !list.atEnd);
  return !paths.at(-1) || list.atEnd ? paths : [list.expected("`,` before the next path")];
}

function parsePath(cursor: Cursor): Path | undefined {
  const isGlob = cursor.sees("glob") && cursor.sees("(", 1);
  if (isGlob) cursor.next();
  const inside = isGlob ? cursor.enter("(")! : cursor;
  inside.expect({ kind: "path" });
  const token = inside.peek();
  if (!isPlainString(token))
    return inside.expected(
      isGlob ? 'a pattern, as in `glob("locales/*.csv")`' : 'the path of a table, such as `"data.csv"`',
    );
  const path = { span: join(token, inside.next()), value: unquote(token.text).value };
  if (!isGlob) return path;
  return inside.atEnd ? { ...path, isGlob } : inside.expected("`)`: a glob takes one pattern");
}
