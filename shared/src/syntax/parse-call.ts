import { replacing } from "../diagnostics/problem";
import { isPlainString } from "../rust/lexer";
import { unquote } from "../rust/strings";
import { at, join } from "../text/span";
import type { Cursor } from "./cursor";
import { parseBareBody, parseBlock, startsBlock } from "./parse-body";
import { parseOptions } from "./parse-options";
import { STEP_PARSERS } from "./parse-step";
import { ownNodes, pivotOf } from "./walk";

/** Fills in the call of the cursor's context: `"path", options(…), steps…, body`. */
export function parseArguments(cursor: Cursor): void {
  const { call } = cursor.context;
  parsePath(cursor);
  while ((cursor.sees("options") || STEP_PARSERS.has(cursor.peek()?.text ?? "")) && cursor.sees("(", 1)) {
    const keyword = cursor.next();
    const inside = cursor.enter("(")!;
    const whole = cursor.since(keyword);
    const parseStep = STEP_PARSERS.get(keyword.text);
    if (parseStep ? pivotOf(call) : call.optionSpans) {
      cursor.report("syntax", whole, `A call takes only one \`${keyword.text}(…)\`.`);
    } else if (inside.usesMacroArgument()) {
      // Without these, even the names of the columns are unknown.
      call.path = undefined;
    } else if (parseStep) {
      const step = parseStep(inside, whole);
      if (step) call.steps.push(step);
      else call.isGarbled = true;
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
