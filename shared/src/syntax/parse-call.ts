import { replacing } from "../diagnostics/problem";
import type { Token } from "../rust/lexer";
import { at, join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { parseBareBody, parseBlock, startsBlock } from "./parse-body";
import { parseSourceOptions, parseTables } from "./parse-source";
import { parseStep } from "./parse-step";
import type { Node } from "./tree";
import { ownNodes, pivotOf } from "./walk";

/** Fills in the call of the cursor's context: `"path", options(…), steps…, body`. */
export function parseArguments(cursor: Cursor): void {
  parsePath(cursor);
  while (cursor.peek()?.kind === "word" && cursor.sees("(", 1)) {
    const keyword = cursor.next();
    parseArgument(keyword, cursor.enter("(")!, cursor.since(keyword));
    takeComma(cursor);
  }
  parseRoot(cursor);
}

function parseArgument(keyword: Token, inside: Cursor, whole: Span): void {
  const { call, dialect } = inside.context;
  const { text } = keyword;
  const isSecond = text === "options" ? call.optionSpans : text === "pivot" && dialect === "crate" && pivotOf(call);
  if (isSecond) inside.report("syntax", whole, `A call takes only one \`${text}(…)\`.`);
  // Without these, even the names of the columns are unknown.
  else if (inside.usesMacroArgument()) call.path = call.tables = undefined;
  else if (text === "options") {
    inside.standaloneOnly("standalone-options", whole, "`options(…)`");
    parseSourceOptions(inside, whole, call);
  } else parseStep({ name: text, span: join(keyword, keyword) }, inside, whole);
}

function parsePath(cursor: Cursor): void {
  const { call } = cursor.context;
  const from = cursor.index;
  const here = cursor.here;
  const tables = parseTables(cursor);
  if (tables !== false) {
    call.tables = tables;
    if (tables && tables.span.start === tables.paths[0]!.span.start) call.path = tables.paths[0];
    return takeComma(cursor);
  }
  while (!cursor.atEnd && !cursor.sees(",") && !cursor.sees("{")) cursor.next();
  if (!cursor.usesMacroArgument(from, cursor.index)) {
    cursor.report("syntax", here, 'Expected the path of a table as a plain string, such as `"data.csv"`.');
  }
  cursor.take(",");
}

function takeComma(cursor: Cursor): void {
  if (cursor.take(",")) return cursor.expect({ kind: "argument" });
  if (cursor.atEnd) return;
  const previous = cursor.source.tokens[cursor.index - 1]!;
  cursor.report("syntax", cursor.here, "Expected `,` before this.", [replacing(at(previous.end), ",", "Add `,`")]);
}

function parseRoot(cursor: Cursor): void {
  const { call } = cursor.context;
  const hadProblems = call.problems.length > 0;
  if (cursor.sees("{")) call.root = parseBareBody(cursor.enter("{")!);
  else if (startsBlock(cursor)) call.root = parseBlock(cursor);
  else if (!cursor.usesMacroArgument(cursor.index) && !hadProblems)
    cursor.expected("a body in braces, or a block such as `#each { … }`");
  if (!call.root) return cursor.skim((rest) => startsBlock(rest) && parseBlock(rest));

  if (call.root.isLegacy) cursor.take(",");
  else cursor.takeLastComma();
  if (!cursor.atEnd && !cursor.usesMacroArgument(cursor.index)) {
    const isLastComma = cursor.sees(",") && !cursor.peek(1);
    const advice = isLastComma ? "The crate takes no comma here" : "To have several blocks, put `{ … }` around them";
    const fixes = isLastComma ? [replacing(cursor.here, "", "Remove the comma")] : [];
    cursor.report("syntax", cursor.here, `Expected the end of the call. ${advice}.`, fixes);
  }
  if (call.root.directive === "items")
    cursor.report(
      "syntax",
      call.root.keyword,
      "`#items` splits a cell of the enclosing block. Put `#rows { … }` around it.",
    );
  const readsGroup = (node: Node): boolean =>
    node.kind === "substitution" || (node.kind === "block" && node.directive === "items");
  const homeless = call.root.otherwise && ownNodes(call.root.otherwise.body).find(readsGroup);
  if (homeless) {
    const rest = cursor.say({
      crate: ", and the crate panics once that `#else` is taken. Write the value out",
      standalone: ". Write the value out, or put it in a `#find`",
    });
    const message = `A substitution in the \`#else\` of the outermost block has no row to read${rest}.`;
    cursor.report("top-level-else", homeless.span, message);
  }
}
