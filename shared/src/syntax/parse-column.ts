import { isKeyword, isWord } from "../rust/keywords";
import { isPlainString, type Token } from "../rust/lexer";
import { unquote } from "../rust/strings";
import { join } from "../text/span";
import type { Cursor } from "./cursor";
import type { ColumnRef } from "./tree";

const INTEGER = /^(0x[\da-fA-F_]+|0[ob][\d_]+|\d[\d_]*)(?:[ui](?:\d+|size))?$/;
/** In a bound the crate ignores any suffix. */
const BOUND = /^(0x[\da-fA-F_]+|0[ob][\d_]+|\d[\d_]*)(?![\d_.eE])/;

/** The column that `token` would name, if it can name one. */
export function columnOf(token: Token | undefined, site: ColumnRef["site"]): ColumnRef | undefined {
  if (!token) return undefined;
  const span = join(token, token);
  if (isPlainString(token)) return { span, site, form: "quoted", name: unquote(token.text).value };
  if (token.kind === "word" && token.text !== "_")
    return { span, site, form: "word", name: token.text.normalize("NFC") };
  const index = Number((site === "bound" ? BOUND : INTEGER).exec(token.text)?.[1]?.replaceAll("_", ""));
  return Number.isNaN(index) ? undefined : { span, site, form: "index", name: String(index) };
}

/** Records a mention of a column. */
export function mention(cursor: Cursor, column: ColumnRef): ColumnRef {
  const { form, name, site, span } = column;
  const advice = "It can name only a header that is an identifier and no keyword.";
  if (site !== "bound") {
    const isWordless = form === "word" && !isWord(name.replace(/^r#/, ""));
    if (form === "index") cursor.standaloneOnly("standalone-column", span, "Naming a column by its index", advice);
    else if (form === "quoted" || isWordless)
      cursor.standaloneOnly("standalone-column", span, "A quoted column name", advice);
    else if (isKeyword(name)) cursor.standaloneOnly("standalone-column", span, "A keyword as a column name", advice);
    else if (site === "braced")
      cursor.standaloneOnly("standalone-column", span, "A column in braces", "Remove the braces.");
  }
  cursor.context.call.columns.push(column);
  return column;
}

/** The content of `{…}`. */
export function parseBraced(inside: Cursor, site: ColumnRef["site"]): ColumnRef | undefined {
  const column = inside.peek(1) ? undefined : columnOf(inside.peek(), site);
  if (column) return mention(inside, column);
  const content = inside.source.text.slice(inside.span.start + 1, inside.span.end - 1).trim();
  if (content === "") return inside.report("syntax", inside.span, "Name a column between the braces.");
  const advice =
    inside.context.dialect === "crate"
      ? "The crate can name only a header that is an identifier; a .csvt template can name any."
      : 'Put a name with spaces or punctuation in quotes: `{"First Name"}`.';
  return inside.report("syntax", inside.span, `Expected one column between the braces. ${advice}`);
}

/** A column outside a substitution: bare, or any form in braces. */
export function parseColumn(cursor: Cursor): ColumnRef | undefined {
  const braces = cursor.enter("{");
  if (braces) return parseBraced(braces, "braced");
  const column = columnOf(cursor.peek(), "bare");
  if (column?.form !== "word") {
    const hint =
      column && cursor.context.dialect === "standalone" ? `. Write this one as \`{${cursor.peek()!.text}}\`` : "";
    return cursor.expected(`a column${hint}`);
  }
  cursor.next();
  return mention(cursor, column);
}

export function parseBound(cursor: Cursor): ColumnRef | undefined {
  const column = columnOf(cursor.peek(), "bound");
  if (!column || column.form === "word") return undefined;
  cursor.next();
  return mention(cursor, column);
}
