import { replacing } from "../diagnostics/problem";
import { isIdentifier } from "../rust/keywords";
import { lexCell } from "../rust/lex-cell";
import { lex, type Token } from "../rust/lexer";
import { unquote } from "../rust/strings";
import type { Span } from "../text/span";
import type { Cursor } from "./cursor";
import { columnOf, mention } from "./parse-column";
import type { ColumnRef, Pattern } from "./tree";

/** The value of a string literal, and where its parts stand in the template. */
interface Content {
  token: Token;
  value: string;
  spanOf(from: number, to: number): Span;
}

/** Reads the string in `#("…")`. */
export function parseString(cursor: Cursor): Pattern | undefined {
  const token = cursor.next();
  const { value, offsets } = unquote(token.text);
  const spanOf = (from: number, to: number): Span => ({
    start: token.start + offsets[from]!,
    end: token.start + offsets[to]!,
  });
  const content: Content = { token, value, spanOf };
  if (cursor.context.dialect === "standalone") return parseFormat(cursor, content);

  const pattern = splitAsCrate(cursor, content);
  if (pattern) return pattern;
  const { problems } = cursor.context.call;
  const problemCount = problems.length;
  const meant = parseFormat(cursor, content);
  if (meant && problems.length === problemCount) {
    const hasColumn = meant.columns.length > 0;
    const form = /\{\{|\}\}/.test(value) ? "`{{` for a brace" : "An unusual space beside a column's name";
    const feature = hasColumn ? form : "A string substitution without a column";
    const advice = hasColumn ? "" : "Write the plain string.";
    cursor.standaloneOnly("standalone-expression", token, feature, advice);
    if (!hasColumn)
      problems.at(-1)!.fixes = [
        replacing(
          { start: cursor.source.tokens[cursor.opener - 1]!.start, end: cursor.span.end },
          token.text,
          "Write the plain string",
        ),
      ];
  }
  return meant;
}

/** The crate cuts the string at every brace, whichever way it faces, and uses the first three parts. */
function splitAsCrate(cursor: Cursor, content: Content): Pattern | undefined {
  const [prefix, name, suffix] = content.value.split(/[{}]/);
  if (prefix === undefined || name === undefined || suffix === undefined) return undefined;
  const nameEnd = prefix.length + 1 + name.length;
  const { tokens, hasComment, error } = lexCell(name);
  const word = tokens.length === 1 && !error ? tokens[0]!.text : "";
  if (!isIdentifier(word)) return undefined;
  const start = prefix.length + 1 + name.indexOf(word, tokens[0]!.start);
  const column = columnIn(content, start, start + word.length)!;
  const keptEnd = nameEnd + 1 + suffix.length;
  const isFacingWrong = content.value[prefix.length] === "}" || content.value[nameEnd] === "{";
  const dropped =
    keptEnd < content.value.length
      ? content.spanOf(keptEnd, content.value.length)
      : isFacingWrong
        ? content.spanOf(prefix.length, nameEnd + 1)
        : hasComment
          ? content.spanOf(prefix.length + 1, nameEnd)
          : undefined;
  return { texts: [prefix, suffix], columns: [mention(cursor, column)], dropped };
}

function parseFormat(cursor: Cursor, content: Content): Pattern | undefined {
  const texts = [""];
  const columns: ColumnRef[] = [];
  for (const match of content.value.matchAll(/\{\{|\}\}|\{("(?:[^"\\]|\\.)*"|[^{}]*)\}|[{}]|[^{}]+/g)) {
    const [text, name] = match;
    const span = content.spanOf(match.index, match.index + text.length);
    if (name !== undefined) {
      const column = columnIn(content, match.index + 1, match.index + 1 + name.length);
      if (!column) return cursor.report("syntax", span, "Name a column between the braces.");
      columns.push(mention(cursor, column));
      texts.push("");
    } else if (text === "{" || text === "}") {
      const escape = cursor.context.dialect === "standalone" ? `, or \`${text}${text}\` for the brace itself` : "";
      return cursor.report("syntax", span, `This \`${text}\` has no partner. Write \`{column}\`${escape}.`);
    } else texts.push(texts.pop()! + (text === "{{" || text === "}}" ? text[0]! : text));
  }
  return { texts, columns };
}

/** Inside a string, a header needs no quotes of its own: `"{First Name}"`. */
function columnIn(content: Content, from: number, to: number): ColumnRef | undefined {
  const raw = content.value.slice(from, to);
  const name = raw.trim();
  if (name === "") return undefined;
  const start = from + raw.indexOf(name);
  const span = content.spanOf(start, start + name.length);
  const site = content.token.text.startsWith("r") ? "raw-string" : "string";
  const tokens = lex(name);
  const column = tokens.length === 1 && !tokens[0]!.error ? columnOf(tokens[0], site) : undefined;
  return column ? { ...column, span } : { span, site, form: "word", name };
}
