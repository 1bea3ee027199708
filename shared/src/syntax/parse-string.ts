import { formatOf } from "../cells/formats";
import { rawByte } from "../cells/literals";
import { filling } from "../cells/methods/formats";
import { type Fix, replacing } from "../diagnostics/problem";
import { isIdentifier } from "../rust/keywords";
import { lexCell } from "../rust/lex-cell";
import { isPlainString, lex, type Token } from "../rust/lexer";
import { unquote } from "../rust/strings";
import { at, join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { operationOf, type ValueParser } from "./operations";
import { columnOf, mention } from "./parse-column";
import { formatted } from "./parse-format";
import type { Application, ColumnRef, Filling, Name, Value } from "./tree";
import { aliasesOf, outerSpanOf } from "./walk";

/** The value of a string literal, and where its parts stand in the template. */
interface Content {
  token: Token;
  value: string;
  spanOf(from: number, to: number): Span;
}

function takeContent(cursor: Cursor): Content {
  const token = cursor.next();
  const { value: unquoted, offsets } = unquote(token.text);
  const value = unquoted.replace(/[\x80-\xff]/g, (text, index: number) =>
    token.text.startsWith("\\x", offsets[index]!) ? rawByte(text.charCodeAt(0)) : text,
  );
  const spanOf = (from: number, to: number): Span => ({
    start: token.start + offsets[from]!,
    end: token.start + offsets[to]!,
  });
  return { token, value, spanOf };
}

export function seesFormatMacro(cursor: Cursor): boolean {
  return cursor.sees("format") && cursor.sees("!", 1) && cursor.sees("(", 2);
}

export function parseFormatMacro(cursor: Cursor, parser: ValueParser): Application | undefined {
  const keyword = { name: "format!", span: join(cursor.next(), cursor.next()) };
  cursor.shapingOnly(keyword.span, "`format!`");
  const value = parseMessage(cursor.enter("(")!, parser, keyword);
  return value && { ...value, span: cursor.since(keyword.span), text: cursor.textOf(cursor.since(keyword.span)) };
}

/** What `format!` takes, up to the closing bracket. */
export function parseMessage(cursor: Cursor, parser: ValueParser, keyword?: Name): Application | undefined {
  cursor.expect({ kind: "format" });
  if (!isPlainString(cursor.peek())) return cursor.expected('a string, such as `"{name}_{bit}"`');
  const content = takeContent(cursor);
  const filled = parseFormat(cursor, parser, content, true);
  if (!filled) return undefined;
  if (!cursor.atEnd) return cursor.expected("`,` or `)`");
  const method = keyword ?? { name: "format!", span: at(content.token.start) };
  const operation = operationOf(cursor, content.token, method, [filling(filled.texts)], filled.values);
  return { kind: "application", form: "keyword", ...operation };
}

/** Reads the literal in `#("…")` and its like, and the values after it. */
export function parseString(cursor: Cursor, parser: ValueParser): Filling | undefined {
  const content = takeContent(cursor);
  const { token, value } = content;
  if (cursor.sees(",")) cursor.shapingOnly(cursor.span, "A string substitution with arguments");
  if (cursor.hasExpressions) return parseFormat(cursor, parser, content);

  const pattern = splitAsCrate(cursor, content);
  if (pattern) return pattern;
  const { problems } = cursor.context.call;
  const problemCount = problems.length;
  const meant = parseFormat(cursor, parser, content);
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

/** In `format!`, Rust would take an index for the place of an argument. */
function parseFormat(cursor: Cursor, parser: ValueParser, content: Content, isMacro = false): Filling | undefined {
  const texts = [""];
  const values: Value[] = [];
  if (cursor.sees(",") && cursor.sees("=", 2) && !cursor.sees("=", 3)) {
    const message = "An argument takes no name. Write `{}` for it, or name the value in a `compute(…)` step.";
    return cursor.report("syntax", cursor.peek(1)!, message);
  }
  const given = cursor.take(",") ? parser.list(cursor) : [];
  if (!given) return undefined;
  let taken = 0;
  for (const match of content.value.matchAll(/\{\{|\}\}|\{("(?:[^"\\]|\\.)*"(?::[^{}]*)?|[^{}]*)\}|[{}]|[^{}]+/g)) {
    const [text, inside] = match;
    const span = content.spanOf(match.index, match.index + text.length);
    if (inside !== undefined) {
      const argumentAt = (taken > 0 ? outerSpanOf(given[taken - 1]!) : content.token).end;
      const start = match.index + 1;
      const { name, format } = splitAtColon(inside, given[taken] !== undefined);
      const [nameEnd, end] = [start + name.length, start + inside.length];
      const column = columnIn(cursor, content, start, nameEnd);
      if (column?.form === "index" && isMacro && !column.qualifier)
        return reportIndex(cursor, column, given, taken, argumentAt);
      const whole = format === undefined ? undefined : { ...columnIn(cursor, content, start, end)!, isTentative: true };
      if (whole) cursor.shapingOnly(content.spanOf(nameEnd, end), "A format");
      const plain = column
        ? mention(cursor, { ...column, argumentAt, outer: content.spanOf(start, nameEnd), whole })
        : given[taken++];
      if (!plain) {
        const advice = cursor.say({ crate: "", standalone: ", or give a value for them after the string" });
        return cursor.report("syntax", span, `Name a column between the braces${advice}.`);
      }
      const value = format === undefined ? plain : formatted(cursor, plain, format, content.spanOf(nameEnd, end));
      if (!value) return undefined;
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

/** Unless a format follows it, a colon is part of a header. */
function splitAtColon(inside: string, hasArgument: boolean): { name: string; format?: string } {
  if (hasArgument && inside.startsWith(":")) return { name: "", format: inside.slice(1) };
  const last = inside.lastIndexOf(":");
  // The first of two is the colon, and the second a fill.
  const colon = /::[<^>]/.test(inside.slice(Math.max(0, last - 1))) ? last - 1 : last;
  const [name, format] = [inside.slice(0, colon), inside.slice(colon + 1)];
  return colon >= 0 && name.trim() !== "" && formatOf(format) ? { name, format } : { name: inside };
}

function reportIndex(
  cursor: Cursor,
  { name, span }: ColumnRef,
  given: readonly Value[],
  taken: number,
  argumentAt: number,
): undefined {
  const reading = (title: string, argument?: string): Fix => ({
    title,
    edits: [{ span, text: "" }, ...(argument === undefined ? [] : [{ span: at(argumentAt), text: `, ${argument}` }])],
  });
  const meant = given[Number(name)];
  const copy = meant && Number(name) !== taken ? cursor.textOf(outerSpanOf(meant)) : undefined;
  const message = `In \`format!\`, \`{${name}}\` could mean column ${name} or an argument. Write \`{}\`, and give the value after the string.`;
  return cursor.report("syntax", span, message, [
    ...(meant ? [reading("Use the argument", copy)] : []),
    reading(`Use column ${name}`, `{${name}}`),
  ]);
}

function columnIn(cursor: Cursor, content: Content, from: number, to: number): ColumnRef | undefined {
  const raw = content.value.slice(from, to);
  const start = to - raw.trimStart().length;
  const alias = aliasesOf(cursor.context.call).find(({ name }) => raw.trimStart().startsWith(`${name}.`))?.name;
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
