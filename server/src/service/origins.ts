// The way back from a generated file.
import type { Hover } from "vscode-languageserver-types";
import type { AnalyzedTemplate, Origin, Place, Problem } from "../../../shared/src/engine";
import { baseName, quoted, shortened, sliceOf } from "../../../shared/src/toolkit";
import { markup } from "./markup";
import { type Abilities, placeIn } from "./snapshot";

const SHOWN_LENGTH = 160;

/** The template's place, then each cell. */
export function placesOf(template: AnalyzedTemplate, origin: Origin): Place[] {
  return [placeIn(template, origin.template), ...origin.cells];
}

export function originHover(
  template: AnalyzedTemplate,
  { template: span, cells, row }: Origin,
  abilities: Abilities,
): Hover {
  const source = placeIn(template, span);
  const inTable = cells[0] ?? row;
  const values = cells.map(({ lines, span }) => quoted(sliceOf(lines.text, span).replace(/^"([^]*)"$/, "$1")));
  const ofTable = inTable && [
    `${values.length > 0 ? `With ${values.join(" and ")} from` : "For"} ${lineOf(inTable)}:`,
    { code: textOfLine(inTable) },
  ];
  return {
    contents: markup(
      [`Generated from ${lineOf(source)}:`, { code: textOfLine(source) }, ...(ofTable ?? [])],
      abilities,
    ),
  };
}

/** `origin` starts with the place in the template where the same change would go. */
export function editWarning(origin: Place[], wayOut = `Make the change in ${lineOf(origin[0]!)}.`): Problem {
  return {
    code: "output-edited",
    span: origin[0]!.span,
    message: `This file is generated, and an edit here stops it from being generated again. ${wayOut}`,
    related: origin.map((found, index) => ({
      ...found,
      message: index === 0 ? "the matching place in the template" : "the cell",
      isContext: true,
    })),
  };
}

function lineOf({ file, lines, span }: Place): string {
  return `${baseName(file)}, line ${lines.positionAt(span.start).line + 1}`;
}

function textOfLine({ lines, span }: Place): string {
  return shortened(sliceOf(lines.text, lines.lineSpan(lines.positionAt(span.start).line)).trim(), SHOWN_LENGTH);
}
