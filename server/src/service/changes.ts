import type { Place } from "../../../shared/src/engine";
import { changeBetween, type Lines, type Span } from "../../../shared/src/toolkit";
import type { PlacedDiagnostic } from "./cell-diagnostics";

/** Those that no edit has touched, at their places in the texts that the editor has now. */
export function movedDiagnostics(
  diagnostics: readonly PlacedDiagnostic[],
  move: ReturnType<typeof moverTo>,
): PlacedDiagnostic[] {
  return diagnostics.flatMap(({ file, lines, diagnostic }) => {
    const place = move({ file, lines, span: diagnostic.span });
    const related = diagnostic.related?.flatMap((link) => move(link) ?? []);
    return place ? [{ file, lines: place.lines, diagnostic: { ...diagnostic, span: place.span, related } }] : [];
  });
}

/** Carries places from the texts that were checked to those that the editor has now. */
export function moverTo(
  textOf: (file: string) => Lines | undefined,
): <Moved extends Place>(place: Moved) => Moved | undefined {
  const changes = new Map<Lines, { lines: Lines; before: Span; after: Span } | undefined>();
  return (place) => {
    if (!changes.has(place.lines)) {
      const lines = textOf(place.file);
      const isSame = !lines || lines.text === place.lines.text;
      changes.set(place.lines, isSame ? undefined : { lines, ...changeBetween(place.lines.text, lines.text) });
    }
    const change = changes.get(place.lines);
    if (!change) return place;
    const { lines, before, after } = change;
    const { start, end } = place.span;
    const shift = after.end - before.end;
    if (end <= before.start) return { ...place, lines };
    // What is being edited may well be mended.
    return start >= before.end ? { ...place, lines, span: { start: start + shift, end: end + shift } } : undefined;
  };
}
