import type { Casing } from "../cells/casing";
import type { LiteralForm } from "../cells/literals";
import { replacing } from "../diagnostics/problem";
import { shortened } from "../diagnostics/wording";
import { isIdentifier, isKeyword } from "../rust/keywords";
import type { Token } from "../rust/lexer";
import { join, sliceOf } from "../text/span";
import { Cursor } from "./cursor";
import { SUBSTITUTION_NAMES } from "./directives";
import { columnOf, parseBraced } from "./parse-column";
import { formatted } from "./parse-format";
import { parseString } from "./parse-string";
import { PARSER, parseValue, seesValue } from "./parse-value";
import type { Filling, Node, Substitution, Value } from "./tree";

function isCasing(text: string | undefined): text is Casing {
  return text === "ident" || text === "CONST" || text === "Type";
}

export function startsSubstitution(cursor: Cursor): boolean {
  if (cursor.sees("{", 1)) return columnOf(cursor.peek(2), "substitution") !== undefined && cursor.sees("}", 3);
  return (
    cursor.sees("(", 1) || (SUBSTITUTION_NAMES.includes(cursor.peek(1)?.text ?? "") && cursor.peek(2) !== undefined)
  );
}

export function parseSubstitution(cursor: Cursor): Node | undefined {
  const hash = cursor.next();
  if (cursor.sees("{")) return parseShorthand(cursor, hash);
  const name = cursor.sees("(") ? "" : cursor.next().text;
  const casing = isCasing(name) ? name : undefined;
  const isProse = name === "doc" || name === "comment";
  if (name === "option" || isProse) cursor.shapingOnly(cursor.since(hash), `\`#${name}\``);
  const inside = cursor.enter("(");
  const example = isProse ? `\`#${name}("{column}")\`` : `\`#${name}({column})\``;
  if (!inside) return cursor.report("syntax", cursor.since(hash), `Write ${example}, with parentheses.`);
  if (inside.usesMacroArgument()) return undefined;
  const literal = literalFormOf(inside, name === "");
  if (literal || isProse) inside.expect({ kind: "format" });
  else if (!inside.sees("{") && !inside.sees("{", 1))
    inside.expect({ kind: "column", site: "substitution", lacksBraces: true, takesValue: true });
  if (literal && casing)
    return cursor.report(
      "syntax",
      inside.here,
      `\`#${casing}\` takes no string. Write \`#${casing}(prefix_{column})\`.`,
    );
  if (isProse && literal !== "string") return inside.expected(`a string, as in ${example}`);
  if (literal && literal !== "string") inside.shapingOnly(inside.here, "A char, byte or C-string substitution");
  const first = inside.here;
  const pattern = literal ? parseString(inside, PARSER) : parsePattern(inside, casing);
  const form = isProse ? name : (casing ?? literal ?? "tokens");
  return pattern && add(cursor, hash, { ...pattern, form, literal: literal && first, isOptional: name === "option" });
}

/** The form of the literal that the substitution fills in, if it is of that kind. */
function literalFormOf(inside: Cursor, mayBeFixedText: boolean): "string" | LiteralForm | undefined {
  const token = inside.peek();
  if ((token?.kind !== "string" && token?.kind !== "char") || (inside.peek(1) && !inside.sees(",", 1)))
    return undefined;
  if (mayBeFixedText && token.kind === "string" && startsFixedText(inside, token)) return undefined;
  if (token.kind === "char")
    return token.text.includes("}") && token.text.includes("{") ? (token.text[0] === "b" ? "byte" : "char") : undefined;
  return token.text[0] === "b" ? "byte-string" : token.text[0] === "c" ? "c-string" : "string";
}

/** `#("a", {b})` has always been a string, a comma and a cell. Arguments need braces only around a quoted name or an index. */
function startsFixedText(inside: Cursor, string: Token): boolean {
  const { tokens } = inside.source;
  const rest = tokens.slice(inside.index + 1, inside.end);
  const braced = rest.flatMap((token, index) => (token.text === "{" ? [rest.slice(index + 1, index + 3)] : []));
  if (braced.length === 0 || braced.some(([, closer]) => closer?.text !== "}")) return false;
  if (!/\{(?::[^{}]*)?\}/.test(string.text)) return true;
  if (rest.some(({ text }) => text === "if") && rest.some(({ text }) => text === "else")) return false;
  const hasPlainNames = braced.every(([name]) => name!.kind === "word");
  if (!hasPlainNames && string.text.includes("{}")) return false;
  if (inside.context.grammar.hasExpressions) {
    const edits = rest
      .filter(({ text }) => text === "{" || text === "}")
      .map((brace) => ({ span: join(brace, brace), text: "" }));
    const advice = hasPlainNames
      ? "To fill in its `{}`, remove them"
      : "To fill it in, name the column inside the string";
    const message = `With braces around the column, this prints the string as it is, a comma and the cell. ${advice}.`;
    inside.report("likely-slip", inside.span, message, hasPlainNames ? [{ title: "Remove the braces", edits }] : []);
  }
  return true;
}

function add(cursor: Cursor, hash: Token, parts: Filling & Pick<Substitution, "form" | "isOptional">): Node {
  const { nodes } = cursor.context.call;
  nodes.push({ kind: "substitution", id: nodes.length, span: cursor.since(hash), surrounds: [], ...parts });
  return nodes.at(-1)!;
}

/** `#{column}suffix` */
function parseShorthand(cursor: Cursor, hash: Token): Node | undefined {
  const { call, grammar, source } = cursor.context;
  const braces = cursor.enter("{")!;
  cursor.expect({ kind: "code", takesSuffix: true });
  const next = cursor.peek();
  const suffix = next?.kind === "word" && next.start === braces.span.end ? cursor.next().text : "";
  if (grammar.hasExpressions) {
    const column = parseBraced(braces, "substitution")!;
    column.shorthand = cursor.since(hash);
    return add(cursor, hash, { form: "tokens", texts: ["", suffix], values: [column] });
  }
  const span = cursor.since(hash);
  const rewritten = `#(${sliceOf(source.text, braces.span)}${suffix})`;
  const message = `The crate does not substitute this form, though its documentation shows it: it stays in the code as typed. Write \`${rewritten}\`.`;
  cursor.report("brace-substitution", span, message, [replacing(span, rewritten, `Change to \`${rewritten}\``)]);
  call.nodes.push({ kind: "text", id: call.nodes.length, span });
  return call.nodes.at(-1);
}

/** The content of a substitution's `{…}`. */
function parseBracedValue(inside: Cursor): Value | undefined {
  inside.expect({ kind: "column", site: "substitution", takesValue: true });
  if (!seesValue(inside) && !inside.sees("{") && !inside.sees(":", 1)) return parseBraced(inside, "substitution");
  const value = parseValue(inside, "substitution");
  if (value && value.kind !== "column") inside.shapingOnly(value.span, "An expression in a substitution");
  if (!value || inside.atEnd) return value;
  if (inside.sees("as"))
    return inside.report("syntax", inside.here, "A type is a suffix after the braces, as in `#({size + 1}_u8)`.");
  if (!inside.sees(":")) return inside.expected("`}`, an operator, or `.` and a method");
  const tokens = inside.source.tokens.slice(inside.index, inside.end);
  // `08e` and `0b` are no tokens of Rust.
  for (const token of tokens) inside.context.excused.add(token);
  const span = join(tokens[0]!, tokens.at(-1)!);
  if (value.kind === "column" && /^:\s*\p{L}{2}/u.test(inside.textOf(span))) {
    // It is a header such as `dc:title`.
    inside.context.call.columns.pop();
    return parseBraced(new Cursor(inside.context, inside.opener), "substitution");
  }
  return formatted(inside, value, inside.textOf(span).slice(1), span);
}

/** Fixed text around values in braces. */
function parsePattern(inside: Cursor, casing: Casing | undefined): Filling | undefined {
  const { source, context } = inside;
  const runs: Token[][] = [[]];
  const values: Value[] = [];
  for (let index = inside.index; index < inside.end; index++) {
    const token = source.tokens[index]!;
    if (token.text !== "{") {
      runs.at(-1)!.push(token);
      if (token.kind === "number") context.excused.add(token);
      continue;
    }
    const value = parseBracedValue(new Cursor(context, index));
    if (!casing) inside.expect({ kind: "suffix" }, source.after(index) - 1);
    if (!value) return undefined;
    values.push(value);
    runs.push([]);
    index = source.after(index) - 1;
  }
  if (values.length === 0) {
    const word = inside.peek(1) || inside.peek()?.kind !== "word" ? undefined : inside.peek();
    const content = inside.atEnd ? undefined : join(inside.here, source.tokens[inside.end - 1]!);
    const fixes =
      content && (word || seesValue(inside))
        ? [replacing(content, `{${inside.textOf(content)}}`, "Put it in braces")]
        : [];
    return inside.report(
      "syntax",
      inside.span,
      `Name a column in braces, as in \`({${fixes.length > 0 ? shortened(inside.textOf(content!)) : "column"}})\`.`,
      fixes,
    );
  }
  const stray = casing && runs.flat().find((token) => !/^(?:r#)?\p{XID_Continue}+$/u.test(token.text));
  if (stray) return inside.report("syntax", stray, "This cannot be part of an identifier.");
  if (values.length > 1) {
    inside.standaloneOnly("standalone-expression", inside.span, "More than one column in a substitution");
  } else if (runs.some((run) => run.length > 1 || (run[0] && !isIdentifier(run[0].text)))) {
    inside.standaloneOnly("standalone-expression", inside.span, "A prefix or suffix that is not one identifier");
  }
  return {
    values,
    texts: runs.map((run, index) => fixedText(source.text, run, casing, index > 0, index < values.length)),
  };
}

/** Spaces beside a column mean nothing, except that they keep a keyword apart, as in `#({size} as u8)`. */
function fixedText(
  text: string,
  run: Token[],
  casing: Casing | undefined,
  followsColumn: boolean,
  precedesColumn: boolean,
): string {
  if (casing) return run.map((token) => token.text).join("");
  const spaceAt = (offset: number): string => (/\s/.test(text[offset]!) ? " " : "");
  return run
    .map((token, index) => {
      const isApart = isKeyword(token.text);
      const before =
        index > 0
          ? run[index - 1]!.end < token.start
            ? " "
            : ""
          : followsColumn && isApart
            ? spaceAt(token.start - 1)
            : "";
      const after = index === run.length - 1 && precedesColumn && isApart ? spaceAt(token.end) : "";
      return before + (token.kind === "doc" ? "" : token.text) + after;
    })
    .join("");
}
