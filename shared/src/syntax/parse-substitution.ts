import type { Casing } from "../cells/casing";
import { replacing } from "../diagnostics/problem";
import { isIdentifier, isKeyword } from "../rust/keywords";
import { isPlainString, type Token } from "../rust/lexer";
import { sliceOf } from "../text/span";
import { Cursor } from "./cursor";
import { columnOf, parseBraced } from "./parse-column";
import { parseString } from "./parse-string";
import type { ColumnRef, Node, Pattern, Substitution } from "./tree";

function isCasing(text: string | undefined): text is Casing {
  return text === "ident" || text === "CONST" || text === "Type";
}

export function startsSubstitution(cursor: Cursor): boolean {
  if (cursor.sees("{", 1)) return columnOf(cursor.peek(2), "substitution") !== undefined && cursor.sees("}", 3);
  return cursor.sees("(", 1) || (isCasing(cursor.peek(1)?.text) && cursor.peek(2) !== undefined);
}

export function parseSubstitution(cursor: Cursor): Node | undefined {
  const hash = cursor.next();
  if (cursor.sees("{")) return parseShorthand(cursor, hash);
  const name = cursor.peek()!.text;
  const casing = isCasing(name) ? name : undefined;
  if (casing) cursor.next();
  const inside = cursor.enter("(");
  if (!inside) return cursor.report("syntax", cursor.since(hash), `Write \`#${name}({column})\`, with parentheses.`);
  if (inside.usesMacroArgument()) return undefined;
  const isString = isPlainString(inside.peek()) && !inside.peek(1);
  if (isString && casing) {
    return cursor.report(
      "syntax",
      inside.here,
      `\`#${casing}\` takes no string. Write \`#${casing}(prefix_{column})\`.`,
    );
  }
  const pattern = isString ? parseString(inside) : parsePattern(inside, casing);
  return pattern && add(cursor, hash, casing ?? (isString ? "string" : "tokens"), pattern);
}

function add(cursor: Cursor, hash: Token, form: Substitution["form"], pattern: Pattern): Node {
  const { nodes } = cursor.context.call;
  nodes.push({ kind: "substitution", id: nodes.length, span: cursor.since(hash), form, ...pattern });
  return nodes.at(-1)!;
}

/** `#{column}suffix` */
function parseShorthand(cursor: Cursor, hash: Token): Node | undefined {
  const { call, dialect, source } = cursor.context;
  const braces = cursor.enter("{")!;
  const next = cursor.peek();
  const suffix = next?.kind === "word" && next.start === braces.span.end ? cursor.next().text : "";
  if (dialect === "standalone") {
    return add(cursor, hash, "tokens", { texts: ["", suffix], columns: [parseBraced(braces, "substitution")!] });
  }
  const span = cursor.since(hash);
  const rewritten = `#(${sliceOf(source.text, braces.span)}${suffix})`;
  const message = `The crate does not substitute this form, though its documentation shows it: it stays in the code as typed. Write \`${rewritten}\`.`;
  cursor.report("brace-substitution", span, message, [replacing(span, rewritten, `Change to \`${rewritten}\``)]);
  call.nodes.push({ kind: "text", id: call.nodes.length, span });
  return call.nodes.at(-1);
}

/** Fixed text around columns in braces. */
function parsePattern(inside: Cursor, casing: Casing | undefined): Pattern | undefined {
  const { source, context } = inside;
  const runs: Token[][] = [[]];
  const columns: ColumnRef[] = [];
  for (let index = inside.index; index < inside.end; index++) {
    const token = source.tokens[index]!;
    if (token.text !== "{") {
      runs.at(-1)!.push(token);
      if (token.kind === "number") context.excused.add(token);
      continue;
    }
    const column = parseBraced(new Cursor(context, index), "substitution");
    if (!column) return undefined;
    columns.push(column);
    runs.push([]);
    index = source.after(index) - 1;
  }
  if (columns.length === 0) {
    const word = inside.peek(1) || inside.peek()?.kind !== "word" ? undefined : inside.peek();
    const fixes = word ? [replacing(word, `{${word.text}}`, "Put it in braces")] : [];
    return inside.report(
      "syntax",
      inside.span,
      `Name a column in braces, as in \`({${word?.text ?? "column"}})\`.`,
      fixes,
    );
  }
  const stray = casing && runs.flat().find((token) => !/^(?:r#)?\p{XID_Continue}+$/u.test(token.text));
  if (stray) return inside.report("syntax", stray, "This cannot be part of an identifier.");
  if (columns.length > 1) {
    inside.standaloneOnly("standalone-expression", inside.span, "More than one column in a substitution");
  } else if (runs.some((run) => run.length > 1 || (run[0] && !isIdentifier(run[0].text)))) {
    inside.standaloneOnly("standalone-expression", inside.span, "A prefix or suffix that is not one identifier");
  }
  return {
    columns,
    texts: runs.map((run, index) => fixedText(source.text, run, casing, index > 0, index < columns.length)),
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
