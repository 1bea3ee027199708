/** Offsets into a text, in UTF-16 units; `end` is excluded. */
export interface Span {
  start: number;
  end: number;
}

export interface Edit {
  span: Span;
  text: string;
}

export function join(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

export function at(offset: number): Span {
  return { start: offset, end: offset };
}

/** A cursor just behind a word still touches it. */
export function touches(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function sliceOf(text: string, span: Span): string {
  return text.slice(span.start, span.end);
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    result += text.slice(done, edit.span.start) + edit.text;
    done = edit.span.end;
  }
  return result + text.slice(done);
}

/** The index of the last of `count` ascending values that is at most `limit`, or -1. */
export function lastAtMost(count: number, valueAt: (index: number) => number, limit: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (valueAt(middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
