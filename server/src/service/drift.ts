import type { Span } from "../../../shared/src/toolkit";

/** Where a stretch of `before` stands in `after`. Nothing if what was edited reaches into it. */
export function spanAfterEdit(span: Span, before: string, after: string): Span | undefined {
  if (after.startsWith(before.slice(0, span.end))) return span;
  const shift = after.length - before.length;
  return after.endsWith(before.slice(span.start)) ? { start: span.start + shift, end: span.end + shift } : undefined;
}
