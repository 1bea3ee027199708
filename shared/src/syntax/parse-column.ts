import { isIdentifier, isKeyword, isWord } from "../rust/keywords";
import { isPlainString, type Token } from "../rust/lexer";
import { unquote } from "../rust/strings";
import { join } from "../text/span";
import type { Cursor } from "./cursor";
import type { ColumnRef, Name } from "./tree";
import { aliasesOf } from "./walk";

const INTEGER = /^(0x[\da-fA-F_]+|0[ob][\d_]+|\d[\d_]*)(?:[ui](?:\d+|size))?$/;
/** In a bound the crate ignores any suffix. */
const BOUND = /^(0x[\da-fA-F_]+|0[ob][\d_]+|\d[\d_]*)(?![\d_.eE])/;

/** The column that `token` would name, if it can name one. */
export function columnOf(token: Token | undefined, site: ColumnRef["site"]): ColumnRef | undefined {
  if (!token) return undefined;
  const span = join(token, token);
  if (isPlainString(token)) return { kind: "column", span, site, form: "quoted", name: unquote(token.text).value };
  if (token.kind === "word" && token.text !== "_")
    return { kind: "column", span, site, form: "word", name: token.text.normalize("NFC") };
  const index = Number((site === "bound" ? BOUND : INTEGER).exec(token.text)?.[1]?.replaceAll("_", ""));
  return Number.isNaN(index) ? undefined : { kind: "column", span, site, form: "index", name: String(index) };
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
  if (form === "word" && !column.qualifier)
    column.parameter = cursor.context.parameters.findLast((parameter) => parameter.name === name);
  cursor.context.call.columns.push(column);
  return column;
}

/** The content of `{…}`. */
export function parseBraced(inside: Cursor, site: ColumnRef["site"], qualifier?: Name): ColumnRef | undefined {
  inside.expect({ kind: "column", site, alias: qualifier?.name });
  const column = inside.peek(1) ? undefined : columnOf(inside.peek(), site);
  if (column)
    return mention(inside, {
      ...column,
      qualifier,
      outer: site === "braced" ? join(qualifier?.span ?? inside.span, inside.span) : undefined,
    });
  const content = inside.source.text.slice(inside.span.start + 1, inside.span.end - 1).trim();
  if (content === "") return inside.report("syntax", inside.span, "Name a column between the braces.");
  const advice = inside.say({
    crate: "The crate can name only a header that is an identifier; a .csvt template can name any.",
    standalone: 'Put a name with spaces or punctuation in quotes: `{"First Name"}`.',
  });
  return inside.report("syntax", inside.span, `Expected one column between the braces. ${advice}`);
}

/** A column outside a substitution: bare, or any form in braces. */
export function parseColumn(cursor: Cursor): ColumnRef | undefined {
  const braces = cursor.enter("{");
  if (braces) return parseBraced(braces, "braced");
  const column = columnOf(cursor.peek(), "bare");
  if (column?.form !== "word") {
    const hint = column
      ? cursor.say({ crate: "", standalone: `. Write this one as \`{${cursor.peek()!.text}}\`` })
      : "";
    return cursor.expected(`a column${hint}`);
  }
  cursor.next();
  return mention(cursor, column);
}

/** Whether the name of a join and a dot come next, as in `region.name`. */
export function seesQualifier(cursor: Cursor): boolean {
  const name = cursor.peek()?.text;
  const isMethod = cursor.peek(2)?.kind === "word" && cursor.sees("(", 3);
  return (
    cursor.sees(".", 1) &&
    !cursor.sees(".", 2) &&
    !isMethod &&
    aliasesOf(cursor.context.call).some((alias) => alias.name === name)
  );
}

/** `region.name`, `region."Region Name"` or `region.0`. */
export function parseQualified(cursor: Cursor): ColumnRef | undefined {
  const alias = cursor.next();
  const qualifier = { span: join(alias, alias), name: alias.text };
  cursor.next();
  cursor.expect({ kind: "column", site: "substitution", alias: alias.text });
  const braces = cursor.enter("{");
  if (braces) return parseBraced(braces, "braced", qualifier);
  const column = columnOf(cursor.peek(), "substitution");
  if (!column) return cursor.expected(`a column of \`${alias.text}\``);
  cursor.next();
  return mention(cursor, { ...column, qualifier, outer: cursor.since(alias) });
}

/** A name that the call gives to something. */
export function parseName(cursor: Cursor, expected: string): Name | undefined {
  const token = cursor.peek();
  if (!token || !isIdentifier(token.text)) return cursor.expected(expected);
  return { span: join(token, cursor.next()), name: token.text.normalize("NFC") };
}

export function parseBound(cursor: Cursor): ColumnRef | undefined {
  cursor.expect({ kind: "column", site: "bound" });
  const column = columnOf(cursor.peek(), "bound");
  if (!column || column.form === "word") return undefined;
  cursor.next();
  return mention(cursor, column);
}
