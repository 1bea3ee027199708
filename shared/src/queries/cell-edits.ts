// The edits of cells that would make substitutions print other values.
import type { Place } from "../diagnostics/problem";
import { placeOfCell } from "../shape/sheet";
import type { Substitution } from "../syntax/tree";
import type { Span } from "../text/span";
import type { Steps } from "../text/steps";
import { type CellValue, comparisonsFollowing, eachPrinting, plansOf, tiesOf } from "./cell-names";
import { makesName, writingAt } from "./cell-writing";
import type { FileAnalysis } from "./names";
import type { SourceEdit, Unmovable } from "./source-edit";

/** One repetition of `node` prints `cell`, and would be as wanted if that had `value`. */
export interface WantedValue extends CellValue {
  node: Substitution;
  cause: Span;
}

/** The other cells of a group or of a join's pair change along, and so do the conditions that name the old value. */
export function* cellEdits(analysis: FileAnalysis, wanted: readonly WantedValue[]): Steps<SourceEdit[] | Unmovable> {
  if (wanted.length === 0) return [];
  const byCell = new Map<string, WantedValue>();
  // A name leaves the letter case open, which a string of the same cell then decides.
  for (const one of [...wanted, ...inSameGroups(analysis, wanted)])
    if (!byCell.has(keyOf(one.cell)) || !makesName(one.node)) byCell.set(keyOf(one.cell), one);
  yield;
  const ties = tiesOf(analysis, [...byCell.values()]);
  const changes = ties.isJoinKey ? ties.changes : [...byCell.values()];
  const edits: SourceEdit[] = [];
  for (const { cell, value } of changes) {
    const { cause } = byCell.get(keyOf(cell)) ?? wanted[0]!;
    const writing = writingAt(analysis, cell, value);
    if ("obstacle" in writing) return { span: cause, reason: writing.obstacle };
    if (edits.push({ ...writing.edit, table: writing.table, cause }) % 1000 === 0) yield;
  }
  return [...edits, ...comparisonsFollowing(analysis, changes).map((edit) => ({ ...edit, cause: wanted[0]!.cause }))];
}

/** A block that merges rows prints the value of its first, which all the others have too. */
function inSameGroups(analysis: FileAnalysis, wanted: readonly WantedValue[]): WantedValue[] {
  const byNode = new Map<Substitution, Map<string, WantedValue>>();
  for (const one of wanted)
    byNode.set(one.node, (byNode.get(one.node) ?? new Map<string, WantedValue>()).set(keyOf(one.cell), one));
  const further: WantedValue[] = [];
  for (const plan of plansOf(analysis))
    eachPrinting(plan, ({ node, fields, owner: { relation } }, unit, members) => {
      for (const field of members.length > 1 && byNode.has(node) ? fields : []) {
        const first = relation.cellOf(field, unit);
        const one = first && byNode.get(node)!.get(keyOf(placeOfCell(first)));
        for (const member of one ? members : []) {
          const cell = relation.cellOf(field, member);
          if (cell) further.push({ ...one!, cell: placeOfCell(cell) });
        }
      }
    });
  return further;
}

function keyOf({ file, span }: Place): string {
  return `${span.start} ${file}`;
}
