import { replacing } from "../diagnostics/problem";
import { nearest, ticked } from "../diagnostics/wording";
import { isPlainString, type Token } from "../rust/lexer";
import { unquote } from "../rust/strings";
import { isOptionName, OPTIONS, type OptionValue } from "../table/options";
import { join, type Span } from "../text/span";
import type { Cursor } from "./cursor";

/** Reads `name = value, …` into the call. */
export function parseOptions(cursor: Cursor, whole: Span): void {
  const { call } = cursor.context;
  const spans = (call.optionSpans = { whole, values: {} }) as NonNullable<typeof call.optionSpans>;
  const problemCount = call.problems.length;
  while (!cursor.atEnd && call.problems.length === problemCount) {
    const name = cursor.next();
    if (!isOptionName(name.text)) {
      const known = Object.keys(OPTIONS);
      const meant = nearest(name.text, known);
      const advice = meant ? `Did you mean \`${meant}\`?` : `The options are ${known.join(", ")}.`;
      const fixes = meant ? [replacing(name, meant, `Change to \`${meant}\``)] : [];
      cursor.report("bad-option", name, `There is no option ${ticked(name.text)}. ${advice}`, fixes);
      break;
    }
    const option = OPTIONS[name.text];
    const token = cursor.take("=") && cursor.peek();
    const value = token && valueOf(token);
    if (!token || value === undefined || !option.accepts(value)) {
      cursor.report(
        "bad-option",
        cursor.here,
        `\`${name.text}\` takes ${option.takes}, as in \`${name.text} = ${option.example}\`.`,
      );
    } else if (name.text in call.options) {
      cursor.report("bad-option", name, `\`${name.text}\` is given twice. Remove one.`);
    } else {
      Object.assign(call.options, { [name.text]: value });
      spans.values[name.text] = join(token, cursor.next());
      if (!cursor.take(",") && !cursor.atEnd) cursor.expected("`,` before the next option");
    }
  }
  const { decimal, thousands } = call.options;
  if (decimal !== undefined && decimal === thousands) {
    cursor.report("bad-option", spans.values.thousands!, "`decimal` and `thousands` must differ.");
  }
  // With an option lost, the table might be read in the wrong way.
  call.isGarbled ||= call.problems.length > problemCount;
}

function valueOf(token: Token): OptionValue | undefined {
  if (token.text === "true" || token.text === "false") return token.text === "true";
  if (/^\d+$/.test(token.text)) return Number(token.text);
  return token.kind === "char" || isPlainString(token) ? unquote(token.text).value : undefined;
}
