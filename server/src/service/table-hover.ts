import type { Hover } from "vscode-languageserver-types";
import type { Place } from "../../../shared/src/engine";
import { baseName, type Position } from "../../../shared/src/toolkit";
import { markup, type Paragraph } from "./markup";
import type { Abilities, Snapshot } from "./snapshot";
import { aboutColumn, joinExcerpts } from "./summaries";

const SHOWN_CALLS = 5;

/** On a row, the code that it produces in each template. In a table that no template uses, nothing. */
export function hoverInTable(
  snapshot: Snapshot,
  table: string,
  position: Position,
  abilities: Abilities,
): Hover | null {
  const shown = ({ lines, span }: Place, paragraphs: Paragraph[]): Hover => ({
    range: lines.rangeOf(span),
    contents: markup(paragraphs, abilities),
  });
  const sections: Paragraph[][] = [];
  let row: Place | undefined;
  let hasFailed = false;
  for (const template of snapshot) {
    for (const subject of template.subjectsInTable(table, position)) {
      if (subject.kind === "header") return shown(subject.place, aboutColumn(subject.column));
      row = subject.place;
      hasFailed ||= !subject.excerpts;
      if (subject.excerpts?.length)
        sections.push([`In ${baseName(template.file)}, this row gives:`, { code: joinExcerpts(subject.excerpts) }]);
      if (sections.length === SHOWN_CALLS) return shown(row, sections.flat());
    }
  }
  const otherwise = hasFailed
    ? "No code can be shown for this row while its template has errors."
    : "This row gives no code.";
  return row ? shown(row, sections.length > 0 ? sections.flat() : [otherwise]) : null;
}
