// A change of cells, tried out on every template that reads them.
import type { AnalyzedTemplate, CellValue, Place, PlacedEdit } from "../../../../shared/src/engine";
import { applyEdits } from "../../../../shared/src/toolkit";
import { pace } from "../../host/files/pace";
import { workspaceRootOf } from "../../host/rust/packages";
import { cellEdits, type Consequences, consequencesIn, noticesOfCells, tiedCells } from "../../service/cell-change";
import type { Mention } from "../../service/mentions";
import type { Snapshot } from "../../service/snapshot";
import type { Workspace } from "../editor/workspace";
import { refusal } from "./rust-project";

/** One name in one Cargo workspace. */
export interface Name {
  name: string;
  newName?: string;
  seeds: Mention[];
}

export interface CellChange extends Consequences {
  edits: PlacedEdit[];
}

/** With those of the cells that are tied to it. */
export async function namesOfCell(workspace: Workspace, given: CellValue): Promise<{ cells: Place[]; names: Name[] }> {
  const { snapshot, changes } = await tied(workspace, [given]);
  const printed = snapshot.flatMap((by) =>
    by.namesMadeOf(changes).map((one) => ({ mention: { printed: one, by }, name: one.name })),
  );
  return { cells: changes.map(({ cell }) => cell), names: byName(printed) };
}

export function byName(printed: readonly { mention: Mention; name: string; newName?: string }[]): Name[] {
  const roots = new Map<AnalyzedTemplate, string | undefined>();
  const names = new Map<string, Name>();
  for (const { mention, name, newName } of printed) {
    const by = "by" in mention ? mention.by : undefined;
    if (by && !roots.has(by)) roots.set(by, workspaceRootOf(by.file));
    const key = `${name} ${newName} ${by && roots.get(by)}`;
    if (!names.get(key)?.seeds.push(mention)) names.set(key, { name, newName, seeds: [mention] });
  }
  return [...names.values()];
}

/** Throws if the change would break a template or damage a table. */
export async function tryCells(workspace: Workspace, given: readonly CellValue[]): Promise<CellChange> {
  const { snapshot, changes, joining } = await tied(workspace, given);
  const planned = cellEdits(snapshot, changes, workspace.files);
  if ("obstacle" in planned) throw refusal(planned.obstacle);
  const { edits } = planned;
  const texts = new Map<string, string>();
  for (const { file, lines } of edits)
    if (!texts.has(file))
      texts.set(
        file,
        applyEdits(
          lines.text,
          edits.filter((edit) => edit.file === file),
        ),
      );
  const unsavedText = (table: string): string | undefined => texts.get(table) ?? workspace.documents.unsavedText(table);

  const all: Consequences[] = [];
  for (const template of snapshot) {
    const text = texts.get(template.file) ?? template.lines.text;
    const later = await pace(workspace.project.check(template.file, text, { unsavedText }));
    const consequences = consequencesIn(template, later.template);
    if ("obstacle" in consequences) throw refusal(consequences.obstacle);
    all.push(consequences);
  }
  return {
    edits,
    renamed: all.flatMap(({ renamed }) => renamed),
    notices: [...noticesOfCells(changes, joining), ...all.flatMap(({ notices }) => notices)],
  };
}

/** A join leads to another table, and that to further templates. */
async function tied(
  workspace: Workspace,
  given: readonly CellValue[],
): Promise<{ snapshot: Snapshot; changes: CellValue[]; joining: string[] }> {
  const tablesOf = (cells: readonly CellValue[]): string[] => [...new Set(cells.map(({ cell }) => cell.file))];
  const snapshot = await workspace.snapshot(...tablesOf(given));
  const ties = tiedCells(snapshot, given);
  return tablesOf(ties.changes).length > tablesOf(given).length ? tied(workspace, ties.changes) : { snapshot, ...ties };
}
