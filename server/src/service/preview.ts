import { type AnalyzedTemplate, type Expansion, MEGABYTE, type Place } from "../../../shared/src/engine";
import { Lines, type Position, type Range } from "../../../shared/src/toolkit";
import { placeIn } from "./snapshot";

/** An editor stays fluent when a document of this size is replaced at every keystroke. */
const MAX_PREVIEW_LENGTH = MEGABYTE;
const MAX_RANGES = 2000;
const CUT_NOTE = "\n\n// The preview is cut here, after 1 MB. Generating, or `csv-template expand`, gives all of it.\n";
const MORE_NOTE = "\n\n// More follows when you scroll here or go into the preview.\n";

const printed = new WeakMap<AnalyzedTemplate, Map<number, Preview>>();

/** The expansion that a preview shows. */
export interface Preview extends Expansion {
  /** Of the text with the note that ends a cut one. */
  lines: Lines;
}

/** Nothing while the template has errors. With `maxLength`, only the start, for one who will ask again for the rest. */
export function previewOf(template: AnalyzedTemplate, maxLength = MAX_PREVIEW_LENGTH): Preview | undefined {
  if (template.error) return undefined;
  const length = Math.min(maxLength, MAX_PREVIEW_LENGTH);
  const byLength = printed.get(template) ?? new Map<number, Preview>();
  if (!byLength.has(length)) {
    const expansion = template.expand({ mapsSource: true, maxLength: length });
    const note = length < MAX_PREVIEW_LENGTH ? MORE_NOTE : CUT_NOTE;
    byLength.set(length, { ...expansion, lines: new Lines(expansion.text + (expansion.isCut ? note : "")) });
    printed.set(template, byLength);
  }
  return byLength.get(length);
}

/** What the template at `offset` gives in its preview. */
export function producedRanges(template: AnalyzedTemplate, offset: number, maxLength?: number): Range[] {
  const preview = previewOf(template, maxLength);
  return preview?.sourceMap.producedAt(offset, MAX_RANGES).map((span) => preview.lines.rangeOf(span)) ?? [];
}

/** Where the token at `position` in the preview comes from. */
export function originOf(
  template: AnalyzedTemplate,
  position: Position,
  maxLength?: number,
): { template: Place; cell?: Place } | undefined {
  const preview = previewOf(template, maxLength);
  const origin = preview?.sourceMap.originAt(preview.lines.offsetAt(position));
  return origin && { template: placeIn(template, origin.template), cell: origin.table };
}
