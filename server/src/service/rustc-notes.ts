// What to keep of the notes and suggestions under one of rustc's messages.
import type { PlacedEdit } from "../../../shared/src/engine";
import { capitalized } from "../../../shared/src/toolkit";

export const MAX_NOTES = 3;

/** A fix, as edits of the files that were compiled. */
export interface Suggestion {
  title: string;
  edits: PlacedEdit[];
}

/** What only says that a lint is on, or where to read more. */
export function isBoilerplate(note: string): boolean {
  return /on by default$|^`-[DW] .* implied by|^to override `-|^for (?:further|more) information|^the lint level is/.test(
    note,
  );
}

/** Replacements of one span are alternatives, such as two imports of a name. Those of several spans go together. */
export function suggestionsFrom(help: string, edits: PlacedEdit[]): Suggestion[] {
  const { start, end } = edits[0]!.span;
  const isChoice = edits.every(({ span }) => span.start === start && span.end === end);
  return (isChoice ? edits.map((edit) => [edit]) : [edits]).map((edits) => ({ title: capitalized(help), edits }));
}
