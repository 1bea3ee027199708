import { rawByte } from "../cells/literals";
import { replacing } from "../diagnostics/problem";
import { isIdentifier } from "../rust/keywords";
import { lexCell } from "../rust/lex-cell";
import { lex, type Token } from "../rust/lexer";
import { unquote } from "../rust/strings";
import type { Span } from "../text/span";
import type { Cursor } from "./cursor";
import { columnOf, mention } from "./parse-column";
import { parseValues } from "./parse-value";
import type { ColumnRef, Filling, Value } from "./tree";
import { joinsOf, outerSpanOf } from "./walk";

/** The value of a string literal, and where its parts stand in the template. */
interface Content {
  token: Token;
  value: string;
  spanOf(from: number, to: number): Span;
}

/** Reads the literal in `#("…")` and its like, and the values after it. */
export function parseString(cursor: Cursor): Filling | undefined {
  const token = cursor.next();
  const { value: unquoted, offsets } = unquote(token.text);
  const value = unquoted.replace(/[\x80-\xff]/g, (text, index: number) =>
    token.text.startsWith("\\x", offsets[index]!) ? rawByte(text.charCodeAt(0)) : text,
  );
  const spanOf = (from: number, to: number): Span => ({
    start: token.start + offsets[from]!,
    end: token.start + offsets[to]!,
  });
  const content: Content = { token, value, spanOf };
  if (cursor.sees(",")) cursor.shapingOnly(cursor.span, "A string substitution with arguments");
  if (
    cursor.context.dialect === "standalone" ||
    cursor.context.call.problems.some(({ code }) => code === "standalone-shaping")
  )
    return parseFormat(cursor, content);

  const pattern = splitAsCrate(cursor, content);
  if (pattern) return pattern;
  const { problems } = cursor.context.call;
  const problemCount = problems.length;
  const meant = parseFormat(cursor, content);
  if (meant && problems.length === problemCount) {
    const hasColumn = meant.values.length > 0;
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
function splitAsCrate(cursor: Cursor, content: Content): Filling | undefined {
  const [prefix, name, suffix] = content.value.split(/[{}]/);
  if (prefix === undefined || name === undefined || suffix === undefined) return undefined;
  const nameEnd = prefix.length + 1 + name.length;
  const { tokens, hasComment, error } = lexCell(name);
  const word = tokens.length === 1 && !error ? tokens[0]!.text : "";
  if (!isIdentifier(word)) return undefined;
  const start = prefix.length + 1 + name.indexOf(word, tokens[0]!.start);
  const column = columnIn(cursor, content, start, start + word.length)!;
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
  return { texts: [prefix, suffix], values: [mention(cursor, column)], dropped };
}

function parseFormat(cursor: Cursor, content: Content): Filling | undefined {
  const texts = [""];
  const values: Value[] = [];
  const given = cursor.take(",") ? parseValues(cursor) : [];
  if (!given) return undefined;
  let taken = 0;
  for (const match of content.value.matchAll(/\{\{|\}\}|\{("(?:[^"\\]|\\.)*"|[^{}]*)\}|[{}]|[^{}]+/g)) {
    const [text, name] = match;
    const span = content.spanOf(match.index, match.index + text.length);
    if (name !== undefined) {
      const column = columnIn(cursor, content, match.index + 1, match.index + 1 + name.length);
      const argumentAt = (taken > 0 ? outerSpanOf(given[taken - 1]!) : content.token).end;
      const value = column
        ? mention(cursor, {
            ...column,
            argumentAt,
            outer: content.spanOf(match.index + 1, match.index + 1 + name.length),
          })
        : given[taken++];
      if (!value) {
        const advice = cursor.say({ crate: "", standalone: ", or give a value for them after the string" });
        return cursor.report("syntax", span, `Name a column between the braces${advice}.`);
      }
      values.push(value);
      texts.push("");
    } else if (text === "{" || text === "}") {
      const escape = cursor.say({ crate: "", standalone: `, or \`${text}${text}\` for the brace itself` });
      return cursor.report("syntax", span, `This \`${text}\` has no partner. Write \`{column}\`${escape}.`);
    } else texts.push(texts.pop()! + (text === "{{" || text === "}}" ? text[0]! : text));
  }
  if (given[taken]) return cursor.report("syntax", given[taken]!.span, "The string has no `{}` for this value.");
  return { texts, values };
}

function columnIn(cursor: Cursor, content: Content, from: number, to: number): ColumnRef | undefined {
  const raw = content.value.slice(from, to);
  const start = to - raw.trimStart().length;
  const alias = joinsOf(cursor.context.call).find((step) => raw.trimStart().startsWith(`${step.alias.name}.`))?.alias
    .name;
  const joined = alias === undefined ? undefined : headerIn(content, start + alias.length + 1, to);
  if (!joined) return headerIn(content, from, to);
  return { ...joined, qualifier: { name: alias!, span: content.spanOf(start, start + alias!.length) } };
}

/** Inside a string, a header needs no quotes of its own: `"{First Name}"`. */
function headerIn(content: Content, from: number, to: number): ColumnRef | undefined {
  const raw = content.value.slice(from, to);
  const name = raw.trim();
  if (name === "") return undefined;
  const start = from + raw.indexOf(name);
  const span = content.spanOf(start, start + name.length);
  const site = /^[bc]?r/.test(content.token.text) ? "raw-string" : "string";
  const tokens = lex(name);
  const column = tokens.length === 1 && !tokens[0]!.error ? columnOf(tokens[0], site) : undefined;
  return column ? { ...column, span } : { kind: "column", span, site, form: "word", name };
}
