import { replacing } from "../diagnostics/problem";
import { nearest } from "../diagnostics/wording";
import type { Token } from "../rust/lexer";
import { at, join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { impliedBody, parseBareBody, parseBlock, startsBlock } from "./parse-body";
import { forbidGroupValues } from "./parse-condition";
import { parseSource, parseSourceOptions } from "./parse-source";
import { parseStep } from "./parse-step";
import type { Node } from "./tree";
import { ownNodes, pivotOf, valuesOfNode } from "./walk";

/** Fills in the call of the cursor's context: `"path", options(…), steps…, body`. */
export function parseArguments(cursor: Cursor): void {
  const { call } = cursor.context;
  if (call.declares) cursor.index += 2;
  parsePath(cursor);
  while (cursor.peek()?.kind === "word" && cursor.sees("(", cursor.sees("!", 1) ? 2 : 1)) {
    const keyword = cursor.next();
    if (cursor.sees("!"))
      cursor.report("syntax", cursor.here, "A step is no macro.", [replacing(cursor.next(), "", "Remove the `!`")]);
    parseArgument(keyword, cursor.enter("(")!, cursor.since(keyword));
    takeComma(cursor);
  }
  if (!call.declares) return parseRoot(cursor);
  if (!cursor.atEnd && call.problems.length === 0)
    cursor.expected("a step or `)`. `csv_table!` prints nothing, so it has no body");
  call.root = impliedBody(cursor);
}

function parseArgument(keyword: Token, inside: Cursor, whole: Span): void {
  const { call, grammar } = inside.context;
  const { text } = keyword;
  const isSecond = text === "options" ? call.optionSpans : text === "pivot" && !grammar.hasExpressions && pivotOf(call);
  if (isSecond) inside.report("syntax", whole, `A call takes only one \`${text}(…)\`.`);
  // Without these, even the names of the columns are unknown.
  else if (inside.usesMacroArgument()) call.path = call.tables = call.named = undefined;
  else if (text === "options") {
    inside.standaloneOnly("standalone-options", whole, "`options(…)`");
    parseSourceOptions(inside, whole, call);
  } else parseStep({ name: text, span: join(keyword, keyword) }, inside, whole);
}

function parsePath(cursor: Cursor): void {
  const { call } = cursor.context;
  const from = cursor.index;
  const here = cursor.here;
  const source = parseSource(cursor);
  if (source !== false) {
    const { tables, named } = Object.assign(call, source);
    named?.call.declares!.users.push({ call, source: call });
    if (tables && tables.span.start === tables.paths[0]!.span.start) call.path = tables.paths[0];
    return takeComma(cursor);
  }
  while (!cursor.atEnd && !cursor.sees(",") && !cursor.sees("{")) cursor.next();
  if (!cursor.usesMacroArgument(from, cursor.index)) {
    const meant = nearest(cursor.textOf(here), cursor.context.namedTables.keys());
    const advice = meant ? ` Did you mean the table \`${meant}\`?` : "";
    const fixes = meant ? [replacing(here, meant, `Change to \`${meant}\``)] : [];
    cursor.report(
      "syntax",
      here,
      `Expected the path of a table as a plain string, such as \`"data.csv"\`.${advice}`,
      fixes,
    );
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
  // These two work within a group, which is then the whole table.
  else if (startsBlock(cursor))
    call.root = /^(?:if|items)$/.test(cursor.peek(1)!.text) ? impliedBody(cursor, parseBlock) : parseBlock(cursor);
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
  const readsGroup = (node: Node): boolean =>
    node.kind === "substitution" || (node.kind === "block" && /^(?:items|if)$/.test(node.directive));
  for (const value of call.nodes.flatMap(valuesOfNode))
    forbidGroupValues(
      cursor,
      value,
      "goes by the order of the rows, so it belongs in a step. Name it in a `compute(…)`",
      "above",
    );
  const homeless = call.root.otherwise && ownNodes(call.root.otherwise.body).find(readsGroup);
  if (homeless) {
    const rest = cursor.say({
      crate: ", and the crate panics once that `#else` is taken. Write the value out",
      standalone: ". Write the value out, or put it in a `#find`",
    });
    const message = `${homeless.kind === "block" ? `\`#${homeless.directive}\`` : "A substitution"} in the \`#else\` of the outermost block has no row to read${rest}.`;
    cursor.report("top-level-else", homeless.span, message);
  }
}
