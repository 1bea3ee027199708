// Giving cells other values: which edits that takes, and what it does to the templates that read them.
import type { AnalyzedTemplate, CellValue, Diagnostic, EditedTable, PlacedEdit } from "../../../shared/src/engine";
import { baseName, counted, listed, shortened, sliceOf, type Span, ticked } from "../../../shared/src/toolkit";
import type { Mention } from "./mentions";
import { damageTo } from "./rename";
import type { Files, Snapshot } from "./snapshot";

/** Mere warnings, since a `cfg` may excuse them. */
const CLASHES = ["duplicate-name", "identifier-collision"];
const SHOWN_CHANGES = 3;

export interface Consequences {
  renamed: { mention: Mention; name: string; newName: string }[];
  /** Sentences on what else changes. */
  notices: string[];
}

/** `changes` and the cells that are tied to them, with the templates that join by one of these. */
export function tiedCells(
  snapshot: Snapshot,
  given: readonly CellValue[],
): { changes: CellValue[]; joining: string[] } {
  const joining = new Set<string>();
  let changes = [...given];
  for (let count = 0; count < changes.length;) {
    count = changes.length;
    for (const template of snapshot) {
      const ties = template.tiesOf(changes);
      if (ties.isJoinKey) joining.add(template.file);
      ({ changes } = ties);
    }
  }
  return { changes, joining: [...joining] };
}

/** Of the tables, and of the comparisons that name the old values. */
export function cellEdits(
  snapshot: Snapshot,
  changes: readonly CellValue[],
  files: Files,
): { edits: PlacedEdit[] } | { obstacle: string } {
  const edits = snapshot.flatMap((template) => template.comparisonsFollowing(changes));
  const written = new Map<string, { table: EditedTable; values: Set<string> }>();
  for (const { cell, value } of changes) {
    const reader = snapshot.find((template) => reads(template, cell.file))!;
    const writing = reader.cellWriting(cell, value);
    if ("obstacle" in writing) return writing;
    edits.push(writing.edit);
    if (!written.has(cell.file)) written.set(cell.file, { table: writing.table, values: new Set() });
    written.get(cell.file)!.values.add(value);
  }
  for (const [file, { table, values }] of written) {
    const obstacle = damageTo(table, files.opened(file), [...values].join(" "));
    if (obstacle) return { obstacle };
  }
  return { edits };
}

/** Such a template cannot tell which names it makes of a cell. */
export function errorAmong(readers: Snapshot): string | undefined {
  const broken = readers.find((template) => template.draftAt(0)?.lacksRows);
  return broken && `${baseName(broken.file)} uses this table, and has an error. Mend that first.`;
}

/** `later` is `template` with the changed cells. */
export function consequencesIn(
  template: AnalyzedTemplate,
  later: AnalyzedTemplate,
): Consequences | { obstacle: string } {
  const where = baseName(template.file);
  const obstacle = errorAmong([template]);
  if (obstacle) return { obstacle };
  const { renamed, changed, regrouped, reordered, merged } = template.reprintingIn(later);
  if (merged !== undefined) return { obstacle: `${where} makes ${ticked(merged)} of another row already.` };
  const faults = newIn(later.diagnostics, template.diagnostics);
  const fatal = faults.find(({ severity, code }) => severity === "error" || CLASHES.includes(code));
  if (fatal) return { obstacle: `That would break ${where}: ${fatal.message}` };

  const code = (text: string): string => ticked(shortened(text.trim()));
  const texts = [...new Set(changed.map(({ text, newText }) => `${code(text)} becomes ${code(newText)}`))];
  const block = (span: Span): string =>
    `${ticked(sliceOf(template.lines.text, span))} in line ${template.lines.positionAt(span.start).line + 1} of ${where}`;
  return {
    renamed: renamed.map(({ newName, ...printed }) => ({
      mention: { printed, by: template },
      name: printed.name,
      newName,
    })),
    notices: [
      ...(texts.length > 0 ? [`In the output of ${where}, ${listed(texts, SHOWN_CHANGES)}.`] : []),
      // The blocks inside one that changes only follow it.
      ...regrouped.slice(0, 1).map((span) => `${block(span)} prints other rows.`),
      ...reordered.slice(0, 1).map((span) => `${block(span)} prints its list in another order.`),
      ...faults.filter(({ severity }) => severity === "warning").map(({ message }) => `In ${where}: ${message}`),
    ],
  };
}

export function noticesOfCells(changes: readonly CellValue[], joining: readonly string[]): string[] {
  const tables = [...new Set(changes.map(({ cell }) => baseName(cell.file)))];
  return [
    ...(changes.length > 1 ? [`This changes ${counted(changes.length, "cell")} of ${listed(tables)}.`] : []),
    ...(joining.length > 0 ? [`The value is a join key in ${listed(joining.map(baseName))}.`] : []),
  ];
}

function reads({ calls }: AnalyzedTemplate, table: string): boolean {
  return calls.some(({ tables }) => tables.some(({ file }) => file === table));
}

/** Messages quote cells, so diagnostics are told apart only by their codes. */
function newIn(after: readonly Diagnostic[], before: readonly Diagnostic[]): Diagnostic[] {
  const weight = (all: readonly Diagnostic[], code: string): number =>
    all.reduce((sum, one) => sum + (one.code === code ? 1 + (one.related?.length ?? 0) : 0), 0);
  return after.filter(({ code }) => weight(after, code) > weight(before, code));
}
