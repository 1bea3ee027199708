// Takes an edit of an expansion, such as a compiler's suggestion, to the fixed text of the template.
import { lex, type Token } from "../rust/lexer";
import { clingsToPrevious, wouldFuse } from "../rust/spacing";
import type { Substitution } from "../syntax/tree";
import { applyEdits, at, type Edit, lastAtMost, sliceOf, type Span } from "../text/span";

/** A stretch of an expansion that one part of the template printed. */
export interface Stretch extends Span {
  template: Span;
  /** How often the expansion has that part. */
  repetitions: number;
  substitution?: Substitution;
  /** What that printed. */
  value?: string;
  /** For text in a call, which differs from its source in white space: its tokens as printed, and as written. */
  tokens?: [Token[], Token[]];
}

/** `around` has, in order, the stretches that `edit` touches and one more on each side. */
export function templateEditOf(template: string, around: readonly Stretch[], edit: Edit): Edit | undefined {
  const { start, end } = edit.span;
  const inside = around.filter((stretch) => stretch.start < end && start < stretch.end);
  const [first, last] = [inside[0], inside.at(-1)];
  const before = around.findLast((stretch) => stretch.end <= start);
  const after = around.find((stretch) => stretch.start >= end);
  // A value cannot be made longer from outside.
  if (before?.end === start && wouldFuse(before.value ?? "", edit.text)) return undefined;
  if (after?.start === end && wouldFuse(edit.text, after.value ?? "")) return undefined;
  const areNeighbours = (left: Stretch | undefined, right: Stretch | undefined): boolean =>
    !!left &&
    !!right &&
    left.template.end <= right.template.start &&
    template.slice(left.template.end, right.template.start).trim() === "";

  if (!first || !last) {
    const [left, right] = [before?.end === start && before, after?.start === end && after];
    if (start < end)
      return areNeighbours(before, after)
        ? { span: { start: before!.template.end, end: after!.template.start }, text: edit.text }
        : undefined;
    if (left && (!right || clingsToPrevious(edit.text))) return { span: at(left.template.end), text: edit.text };
    const next = right || (before?.tokens || after?.tokens || areNeighbours(before, after) ? after : undefined);
    return next && { span: at(next.template.start), text: edit.text };
  }
  if (inside.some((stretch, index) => index > 0 && !areNeighbours(inside[index - 1], stretch))) return undefined;
  const values = inside.filter(({ value }) => value !== undefined);
  if (values.some((value) => value.start < start || end < value.end)) return undefined;
  const text = withSubstitutions(edit.text, values, template);
  const span = {
    start: before?.end === start && areNeighbours(before, first) ? before.template.end : offsetIn(first, start),
    end: after?.start === end && areNeighbours(last, after) ? after.template.start : offsetIn(last, end),
  };
  return text === undefined ? undefined : { span, text };
}

/** The place in the template of an offset in fixed text. */
function offsetIn({ start, end, template, tokens }: Stretch, offset: number): number {
  if (offset <= start) return template.start;
  if (offset >= end) return template.end;
  if (!tokens) return template.start + offset - start;
  const [printed, written] = tokens;
  const index = lastAtMost(printed.length, (token) => printed[token]!.start, offset - start);
  const beyond = offset - start - printed[index]!.end;
  if (beyond <= 0) return template.start + written[index]!.end + beyond;
  const distance = printed[index + 1]!.start - (offset - start);
  return template.start + Math.max(written[index]!.end, written[index + 1]!.start - distance);
}

/** Puts each substitution where `text` repeats its value. Nothing if that is not exactly one place. */
function withSubstitutions(text: string, values: readonly Stretch[], template: string): string | undefined {
  if (values.length === 0 || text.trim() === "") return text;
  const tokens = lex(text);
  const ends = new Set(tokens.map(({ end }) => end));
  const edits: Edit[] = [];
  for (const { value = "", template: written } of values) {
    const places = tokens.filter(({ start }) => text.startsWith(value, start) && ends.has(start + value.length));
    const span = places.length === 1 && { start: places[0]!.start, end: places[0]!.start + value.length };
    if (!span || edits.some((edit) => edit.span.start < span.end && span.start < edit.span.end)) return undefined;
    edits.push({ span, text: sliceOf(template, written) });
  }
  return applyEdits(text, edits);
}
