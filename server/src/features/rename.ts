import path from "node:path";
import { LSPErrorCodes, type Position, type Range, ResponseError, type WorkspaceEdit } from "vscode-languageserver";
import { tableRequestOf } from "../../../shared/src/analyze";
import type { Place } from "../../../shared/src/diagnostics/problem";
import type { Scope } from "../../../shared/src/evaluate/plan";
import { isPlainIdentifier } from "../../../shared/src/rust/keywords";
import { spellColumn } from "../../../shared/src/syntax/spell";
import { canEncode, decode } from "../../../shared/src/table/decode";
import { isRefusal } from "../../../shared/src/table/note";
import { sliceOf } from "../../../shared/src/text/span";
import { ticked } from "../../../shared/src/text/wording";
import { tablePathOf } from "../files/project";
import { isSameButForLineEnds } from "../lsp/documents";
import type { Snapshot, Workspace } from "../lsp/workspace";
import { workspaceEdit } from "./edits";
import { type Mention, mentionsOf, type Name, nameAt, placeIn, scopesOf, snapshotsFor } from "./names";

export async function prepareRename(
  workspace: Workspace,
  file: string,
  position: Position,
): Promise<{ range: Range; placeholder: string } | null> {
  const name = await nameAt(workspace, file, position);
  if (!name) return null;
  const { field, scope, here } = name;
  return {
    range: here.lines.rangeOf(here.span),
    placeholder: field.role === "column" ? scope.relation.table.headers[field.index]! : field.name,
  };
}

/** Changes a header, or a pivot's name, and every mention of it. */
export async function rename(
  workspace: Workspace,
  file: string,
  position: Position,
  newName: string,
): Promise<WorkspaceEdit | null> {
  // A template that no watcher has told us of would be left broken.
  await workspace.index.scan();
  const name = await nameAt(workspace, file, position);
  if (!name) return null;
  if (newName.trim() === "" || newName !== newName.trim() || /\p{Cc}/u.test(newName))
    refuse("A name cannot be blank, begin or end with a space, or hold a line break.");
  const snapshots = await snapshotsFor(workspace, name);
  const mentions = mentionsOf(name, snapshots);
  requireWhole(name, snapshots);
  const declared =
    name.field.role === "column"
      ? renamedHeader(workspace, name, name.field.index, snapshots, newName)
      : renamedPivotName(name, newName);
  const edits = mentions.filter(({ column }) => column.form !== "index").map((mention) => respelled(mention, newName));
  return workspaceEdit(workspace, [{ ...name.declaration, text: declared }, ...edits]);
}

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

/** In a call that could not be read, a mention might be missed. */
function requireWhole({ scope }: Name, snapshots: readonly Snapshot[]): void {
  for (const { file, analysis } of snapshots) {
    for (const { call, scope: read } of analysis.calls) {
      const request = tableRequestOf(call);
      if (!request || tablePathOf(file, request) !== scope.relation.table.file) continue;
      if (!read) refuse(`${path.basename(file)} uses this table too, and cannot read it. Mend that first.`);
      if (call.isGarbled && call !== scope.call)
        refuse(`${path.basename(file)} has a call on this table with a missing bracket or quote. Mend that first.`);
    }
  }
}

function renamedPivotName({ field, scope: { call, relation, fields } }: Name, newName: string): string {
  if (!isPlainIdentifier(newName)) refuse("A pivot's name must be an identifier that is no keyword.");
  const other = call.pivot![field.role === "key" ? "value" : "key"].name;
  const isMentioned = [...fields].some(([{ name }, { role }]) => name === newName && role !== field.role);
  if (newName === other || relation.table.headers.includes(newName) || isMentioned)
    refuse(`${ticked(newName)} is taken in this call.`);
  return newName;
}

function renamedHeader(
  workspace: Workspace,
  { scope: home, declaration }: Name,
  index: number,
  snapshots: readonly Snapshot[],
  newName: string,
): string {
  const { table } = home.relation;
  if (table.headers.some((header, other) => header === newName && other !== index))
    refuse(`The table has a column ${ticked(newName)} already.`);
  for (const snapshot of snapshots) {
    for (const { call, dialect, fields, relation } of scopesOf(snapshot).filter(
      (scope) => scope.relation.table.file === table.file,
    )) {
      const where = path.basename(snapshot.file);
      if (call.pivot?.key.name === newName || call.pivot?.value.name === newName)
        refuse(`${ticked(newName)} is the name of a pivot in ${where}, which the column would hide.`);
      const headers = relation.table.headers.map((header, other) => (other === index ? newName : header));
      for (const [column, field] of fields) {
        if (
          field.role !== "column" ||
          field.index === index ||
          dialect.findHeaders(column, headers).join() === String(field.index)
        )
          continue;
        refuse(`${ticked(column.name)} in ${where} would no longer mean the column ${ticked(field.name)}.`);
      }
    }
  }
  requireEditable(workspace, home, newName);
  const isQuoted = sliceOf(declaration.lines.text, declaration.span).startsWith('"');
  return isQuoted || /[",;\t]/.test(newName) || newName.includes(table.grid.syntax.delimiter)
    ? `"${newName.replaceAll('"', '""')}"`
    : newName;
}

/** The editor applies the edit and saves the file, so it must have understood the file. */
function requireEditable({ documents }: Workspace, { call, relation: { table } }: Scope, newName: string): void {
  const { lines } = table.decoded;
  // Unsaved text has no encoding, but will be saved in that of the file.
  const bytes = documents.unsavedText(table.file) === undefined ? undefined : documents.savedBytes(table.file);
  const saved = bytes && decode(table.file, bytes, call.options.encoding);
  const { encoding } = saved && !isRefusal(saved) ? saved : table.decoded;
  const name = path.basename(table.file);
  const shown = documents.get(table.file)?.content.getText();
  const isUtf8 = /^utf-?8$/i.test(encoding);
  const isUnderstood =
    shown === undefined
      ? isUtf8
      : isSameButForLineEnds(shown, lines.text) &&
        (!shown.includes("\ufffd") || documents.unsavedText(table.file) === undefined);
  if (!isUnderstood && isUtf8 && !shown?.includes("\ufffd"))
    refuse(`The editor does not show ${name} as it is saved. Reload it, as UTF-8, and rename again.`);
  if (!isUnderstood) {
    const wanted = isUtf8 ? "the right encoding" : `the encoding ${encoding}`;
    refuse(`Saving ${name} could damage it, since the editor has not decoded it. Open it with ${wanted} first.`);
  }
  if (!canEncode(newName, encoding)) refuse(`${name} is encoded in ${encoding}, which cannot hold ${ticked(newName)}.`);
  if (table.grid.hasLineBreakInCell && new Set(lines.text.match(/\r\n?|\n/g)).size > 1) {
    refuse(
      `${name} mixes kinds of line end, also inside cells, which an editor would change on saving. Rename the header by other means.`,
    );
  }
}

function respelled({ snapshot, scope, column }: Mention, newName: string): Place & { text: string } {
  const text = spellColumn(newName, column.site, scope.dialect.name);
  const reason =
    scope.dialect.name === "crate"
      ? "the crate can name only a header that is an identifier and no keyword"
      : "a raw string cannot hold it";
  if (text === undefined) refuse(`${path.basename(snapshot.file)} could not use ${ticked(newName)}: ${reason}.`);
  return { ...placeIn(snapshot, column.span), text };
}
