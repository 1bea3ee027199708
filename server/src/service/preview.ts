import { type AnalyzedTemplate, type Expansion, MEGABYTE, type Place } from "../../../shared/src/engine";
import { Lines, type Position, type Range } from "../../../shared/src/toolkit";
import { placeIn } from "./snapshot";

/** An editor stays fluent when a document of this size is replaced at every keystroke. */
const MAX_PREVIEW_LENGTH = MEGABYTE;
const MAX_RANGES = 2000;
const CUT_NOTE = "\n\n// The preview is cut here, after 1 MB. Generating, or `csv-template expand`, gives all of it.\n";

const printed = new WeakMap<AnalyzedTemplate, Preview>();

/** The expansion that a preview shows. */
export interface Preview extends Expansion {
  /** Of the text with the note that ends a cut one. */
  lines: Lines;
}

/** Nothing while the template has errors. */
export function previewOf(template: AnalyzedTemplate): Preview | undefined {
  if (!template.error && !printed.has(template)) {
    const expansion = template.expand({ mapsSource: true, maxLength: MAX_PREVIEW_LENGTH });
    printed.set(template, { ...expansion, lines: new Lines(expansion.text + (expansion.isCut ? CUT_NOTE : "")) });
  }
  return printed.get(template);
}

/** What the template at `offset` gives in its preview. */
export function producedRanges(template: AnalyzedTemplate, offset: number): Range[] {
  const preview = previewOf(template);
  return preview?.sourceMap.producedAt(offset, MAX_RANGES).map((span) => preview.lines.rangeOf(span)) ?? [];
}

/** Where the token at `position` in the preview comes from. */
export function originOf(
  template: AnalyzedTemplate,
  position: Position,
): { template: Place; cell?: Place } | undefined {
  const preview = previewOf(template);
  const origin = preview?.sourceMap.originAt(preview.lines.offsetAt(position));
  return origin && { template: placeIn(template, origin.template), cell: origin.table };
}
