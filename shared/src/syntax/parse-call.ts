import { replacing } from "../diagnostics/problem";
import { isIdentifier } from "../rust/keywords";
import { isPlainString } from "../rust/lexer";
import { unquote } from "../rust/strings";
import { at, join } from "../text/span";
import type { Cursor } from "./cursor";
import { parseBareBody, parseBlock, startsBlock } from "./parse-body";
import { parseBound } from "./parse-column";
import { parseOptions } from "./parse-options";
import type { Name, Pivot } from "./tree";
import { ownNodes } from "./walk";

/** Fills in the call of the cursor's context: `"path", options(…), pivot(…), body`. */
export function parseArguments(cursor: Cursor): void {
  const { call } = cursor.context;
  parsePath(cursor);
  while ((cursor.sees("options") || cursor.sees("pivot")) && cursor.sees("(", 1)) {
    const keyword = cursor.next();
    const inside = cursor.enter("(")!;
    const whole = cursor.since(keyword);
    if (keyword.text === "pivot" ? call.pivot : call.optionSpans) {
      cursor.report("syntax", whole, `A call takes only one \`${keyword.text}(…)\`.`);
    } else if (inside.usesMacroArgument()) {
      // Without these, even the names of the columns are unknown.
      call.path = undefined;
    } else if (keyword.text === "pivot") {
      call.pivot = parsePivot(inside, whole);
      call.isGarbled ||= !call.pivot;
    } else {
      cursor.standaloneOnly("standalone-options", whole, "`options(…)`");
      parseOptions(inside, whole);
    }
    takeComma(cursor);
  }
  parseRoot(cursor);
}

function parsePath(cursor: Cursor): void {
  const first = cursor.peek();
  if (isPlainString(first)) {
    cursor.context.call.path = { span: join(first, cursor.next()), value: unquote(first.text).value };
    takeComma(cursor);
    return;
  }
  const from = cursor.index;
  const here = cursor.here;
  while (!cursor.atEnd && !cursor.sees(",") && !cursor.sees("{")) cursor.next();
  if (!cursor.usesMacroArgument(from, cursor.index)) {
    cursor.report("syntax", here, 'Expected the path of a table as a plain string, such as `"data.csv"`.');
  }
  cursor.take(",");
}

function takeComma(cursor: Cursor): void {
  if (cursor.take(",") || cursor.atEnd) return;
  const previous = cursor.source.tokens[cursor.index - 1]!;
  cursor.report("syntax", cursor.here, "Expected `,` before this.", [replacing(at(previous.end), ",", "Add `,`")]);
}

function parsePivot(cursor: Cursor, span: Pivot["span"]): Pivot | undefined {
  const first = cursor.here;
  const from = parseBound(cursor);
  const dots = cursor.takeOperator("..=", "..");
  if (!dots) return cursor.expected('a range of columns, such as `"jan"..="dec"` or `1..`');
  const to = parseBound(cursor);
  const range = cursor.since(first);
  const key = parsePivotName(cursor, "header");
  const value = key && parsePivotName(cursor, "cell");
  if (!key || !value) return undefined;
  if (cursor.context.dialect === "standalone") cursor.take(",");
  if (!cursor.atEnd) return cursor.expected("`)`: a pivot takes a range and two names");
  return { span, range, from, to, includesEnd: dots === "..=", key, value };
}

function parsePivotName(cursor: Cursor, holds: string): Name | undefined {
  const token = cursor.take(",") && cursor.peek();
  if (!token || !isIdentifier(token.text)) {
    return cursor.expected(`\`,\` and a name for the pivoted ${holds}, as in \`pivot(1.., month, total)\``);
  }
  return { span: join(token, cursor.next()), name: token.text.normalize("NFC") };
}

function parseRoot(cursor: Cursor): void {
  const { call, dialect } = cursor.context;
  const hadProblems = call.problems.length > 0;
  if (cursor.sees("{")) call.root = parseBareBody(cursor.enter("{")!);
  else if (startsBlock(cursor)) call.root = parseBlock(cursor);
  else if (!cursor.usesMacroArgument(cursor.index) && !hadProblems)
    cursor.expected("a body in braces, or a block such as `#each { … }`");
  if (!call.root) return;

  if (dialect === "standalone" || call.root.isLegacy) cursor.take(",");
  if (!cursor.atEnd && !cursor.usesMacroArgument(cursor.index)) {
    const isLastComma = cursor.sees(",") && !cursor.peek(1);
    const advice = isLastComma ? "The crate takes no comma here" : "To have several blocks, put `{ … }` around them";
    const fixes = isLastComma ? [replacing(cursor.here, "", "Remove the comma")] : [];
    cursor.report("syntax", cursor.here, `Expected the end of the call. ${advice}.`, fixes);
  }
  const homeless = call.root.otherwise && ownNodes(call.root.otherwise.body).find((n) => n.kind === "substitution");
  if (homeless) {
    const effect = dialect === "crate" ? ", and the crate panics once that `#else` is taken" : "";
    const advice = dialect === "crate" ? "Write the value out" : "Write the value out, or put it in a `#find`";
    const message = `A substitution in the \`#else\` of the outermost block has no row to read${effect}. ${advice}.`;
    cursor.report("top-level-else", homeless.span, message);
  }
}
