// The format after a colon, as in `{addr:#06x}`.
import { formatOf, MAX_WIDTH } from "../cells/formats";
import { formatting } from "../cells/methods/formats";
import type { Problem } from "../diagnostics/problem";
import { formatCount, ticked } from "../diagnostics/wording";
import { join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { depthOf } from "./operations";
import type { Application, Value } from "./tree";
import { outerSpanOf } from "./walk";

export const FORMAT_ADVICE =
  "A format has a width, `<`, `^` or `>`, `+`, `#`, `0`, a precision, or one of `x X b o`, as in `:#06x` or `:.2`";

/** `value` under the format `written`. `span` is that with its colon. */
export function formatted(cursor: Cursor, value: Value, written: string, span: Span): Application | undefined {
  cursor.shapingOnly(span, "A format");
  const format = formatOf(written);
  if (!format) return cursor.report("syntax", span, `${ticked(`:${written}`)} is no format. ${FORMAT_ADVICE}.`);
  const own = outerSpanOf(value);
  // In a string, the value may stand behind it.
  const isBeside = own.start < span.start;
  const whole = isBeside ? join(own, span) : span;
  return {
    kind: "application",
    form: "format",
    span: whole,
    text: isBeside ? cursor.textOf(whole) : `${cursor.textOf(own)}:${written}`,
    method: { name: `:${written}`, span },
    meanings: [formatting(format)],
    operands: [value],
    depth: depthOf(value) + 1,
    format,
  };
}

/** What is wrong with a format that could be read. It counts only where no header takes its place. */
export function mistakeInFormat({ format, method: { span } }: Application): Problem | undefined {
  if (Math.max(format!.width, format!.precision ?? 0) > MAX_WIDTH)
    return { code: "limit", span, message: `A width or a precision can be at most ${formatCount(MAX_WIDTH)}.` };
  if (format!.radix && format!.precision !== undefined)
    return {
      code: "syntax",
      span,
      message: "A radix is for whole numbers, so it takes no precision. For zeros in front, write `:04x`.",
    };
  return undefined;
}
