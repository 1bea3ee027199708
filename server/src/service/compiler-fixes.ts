// Takes the fixes that Rust's tools suggest for an output to its template.
import type { AnalyzedTemplate, Fix, OutputMap } from "../../../shared/src/engine";
import type { Edit } from "../../../shared/src/toolkit";

const MAX_SHOWN_LENGTH = 60;

/** Nothing unless every edit has one place in the template, and the repetitions agree on what to write there. */
export function templateEdits(
  template: AnalyzedTemplate,
  map: Pick<OutputMap, "templateEdit">,
  edits: readonly Edit[],
): Edit[] | undefined {
  const distinct = new Map<string, Edit>();
  for (const edit of edits) {
    const there = map.templateEdit(edit);
    if (!there) return undefined;
    const carried = template.withImportPlaced(there);
    distinct.set(JSON.stringify([carried.span.start, carried.span.end, carried.text]), carried);
  }
  const sorted = [...distinct.values()].sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
  const clashes = sorted.some(({ span }, index) => index > 0 && span.start < sorted[index - 1]!.span.end);
  return clashes || sorted.length === 0 ? undefined : sorted;
}

/** rustc's titles, such as "Try", count on the reader's seeing the new text. */
export function titledFix(help: string, edits: Edit[]): Fix {
  const text = edits.length === 1 ? edits[0]!.text.trim() : "";
  const isShown = text && text.length <= MAX_SHOWN_LENGTH && !text.includes("\n") && !help.includes(`\`${text}\``);
  return { title: isShown ? `${help}: \`${text}\`` : help, edits };
}

export function isSameChange(a: Pick<Fix, "edits">, b: Pick<Fix, "edits">): boolean {
  return JSON.stringify(a.edits) === JSON.stringify(b.edits);
}
