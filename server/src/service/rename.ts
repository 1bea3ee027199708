import { canEncode, type ColumnName, type EditedTable, type PlacedEdit } from "../../../shared/src/engine";
import { baseName, isSameButForLineEnds, ticked } from "../../../shared/src/toolkit";
import type { Files, OpenFile, Snapshot } from "./snapshot";

/** Changes a header, or a name that a step gives, and every mention of it; or says why that cannot be done. */
export function rename(
  snapshot: Snapshot,
  name: ColumnName,
  newName: string,
  files: Files,
): { edits: PlacedEdit[] } | { obstacle: string } {
  const unfitness = unfitnessOf(newName);
  if (unfitness) return { obstacle: unfitness };
  const edits = new Map<string, PlacedEdit>();
  const tables: EditedTable[] = [];
  for (const template of snapshot) {
    const renaming = template.renaming(name, newName);
    if ("obstacle" in renaming) return renaming;
    const further = renaming.tables.find(({ file }) => !name.declarations.some((place) => place.file === file));
    if (further) {
      const [where, other] = [baseName(template.file), baseName(further.file)];
      return {
        obstacle: `${where} reads this table together with ${other}, whose header must change too. Rename the column from ${where}.`,
      };
    }
    // Each call that reads a table asks for the edit of its header.
    for (const edit of renaming.edits) edits.set(`${edit.span.start} ${edit.file}`, edit);
    tables.push(...renaming.tables);
  }
  const obstacle = tables.map((table) => damageTo(table, files.opened(table.file), newName)).find(Boolean);
  return obstacle ? { obstacle } : { edits: [...edits.values()] };
}

export function unfitnessOf(newName: string): string | undefined {
  const isUnfit = newName.trim() === "" || newName !== newName.trim() || /\p{Cc}/u.test(newName);
  return isUnfit ? "A name cannot be blank, begin or end with a space, or hold a line break." : undefined;
}

/** The editor applies the edit and saves the file, so it must have understood the file. */
export function damageTo(table: EditedTable, shown: OpenFile | undefined, newName: string): string | undefined {
  const name = baseName(table.file);
  const encoding = table.encodingOf(shown?.isModified ? shown.savedBytes() : undefined);
  const isUtf8 = /^utf-?8$/i.test(encoding);
  const hasHoles = shown?.text.includes("\ufffd") === true;
  const isUnderstood = shown ? isSameButForLineEnds(shown.text, table.text) && !(hasHoles && shown.isModified) : isUtf8;
  if (!isUnderstood && isUtf8 && !hasHoles)
    return `The editor does not show ${name} as it is saved. Reload it, as UTF-8, and rename again.`;
  if (!isUnderstood) {
    const wanted = isUtf8 ? "the right encoding" : `the encoding ${encoding}`;
    return `Saving ${name} could damage it, since the editor has not decoded it. Open it with ${wanted} first.`;
  }
  if (!canEncode(newName, encoding)) return `${name} is encoded in ${encoding}, which cannot hold ${ticked(newName)}.`;
  return table.mixesLineEnds
    ? `${name} mixes kinds of line end, also inside cells, which an editor would change on saving. Change it by other means.`
    : undefined;
}
