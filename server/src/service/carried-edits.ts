// Edits that were planned for one text of a file, in another text of it. An edit follows its lines, if they are still there.
import { applyEdits, changeBetween, type Edit, Lines, sliceOf, type Span } from "../../../shared/src/toolkit";

/** Nothing if `text` has changed a line that one of them is on. */
export function carriedEdits(lines: Lines, edits: readonly Edit[], text: string): Edit[] | undefined {
  const find = finderOf(lines, text);
  const carried = edits.flatMap((edit) => {
    const span = find(edit.span);
    return span ? [{ span, text: edit.text }] : [];
  });
  return carried.length === edits.length ? carried : undefined;
}

/** Whether `text` has all of them made. */
export function holdsEdits(lines: Lines, edits: readonly Edit[], text: string): boolean {
  if (text === lines.text) return false;
  const [findOld, findNew] = [finderOf(lines, text), finderOf(new Lines(applyEdits(lines.text, edits)), text)];
  let shift = 0;
  return edits
    .toSorted((a, b) => a.span.start - b.span.start)
    .every(({ span, text: made }) => {
      const start = span.start + shift;
      shift += made.length - (span.end - span.start);
      // What a deletion leaves was there before it too.
      return findNew({ start, end: start + made.length }) && (made !== "" || !findOld(span));
    });
}

/** Where a stretch of `lines` stands in `text`. */
function finderOf(lines: Lines, text: string): (span: Span) => Span | undefined {
  const change = changeBetween(lines.text, text);
  const shiftOf = (span: Span): number | undefined => {
    const { start } = lines.lineSpan(lines.positionAt(span.start).line);
    const { end } = lines.lineSpan(lines.positionAt(span.end).line);
    if (text === lines.text || end < change.before.start) return 0;
    if (start > change.before.end) return text.length - lines.text.length;
    // Among the changes, only lines that each text has once are surely the same.
    const own = `\n${sliceOf(lines.text, { start, end })}\n`;
    const [old, fresh] = [lines.text, text].map((whole) =>
      placeOfOnly(own, `\n${whole}\n`, lines.text.includes("\r\n")),
    );
    return old === undefined || fresh === undefined ? undefined : fresh - old;
  };
  return (span) => {
    const shift = shiftOf(span);
    return shift === undefined ? undefined : { start: span.start + shift, end: span.end + shift };
  };
}

function placeOfOnly(part: string, whole: string, hasCrLf: boolean): number | undefined {
  const sought = hasCrLf ? part.replace(/\n$/, "\r\n") : part;
  const place = whole.indexOf(sought);
  return place >= 0 && !whole.includes(sought, place + 1) ? place : undefined;
}
