// What giving a column another name takes in one template, and in the headers of its tables.
import type { CallAnalysis } from "../analysis/analyze";
import type { PlacedEdit } from "../diagnostics/problem";
import { baseName, ticked } from "../diagnostics/wording";
import { isPlainIdentifier } from "../rust/keywords";
import { type Cell, type Field, placeOfCell } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { spellColumn } from "../syntax/spell";
import { decode } from "../table/decode";
import { isRefusal } from "../table/note";
import type { Table } from "../table/table";
import { encloses, sliceOf } from "../text/span";
import { type ColumnName, columnsNaming, fieldsOf, type FileAnalysis, placeIn } from "./names";

export type Renaming = { edits: PlacedEdit[]; tables: EditedTable[] } | { obstacle: string };

/** A table whose header changes. */
export interface EditedTable {
  file: string;
  text: string;
  /** That of the file as it is saved, since unsaved text has none. */
  encodingOf(saved: Uint8Array | undefined): string;
  /** An editor would make them all alike, and so change cells. */
  mixesLineEnds: boolean;
}

export function renaming(analysis: FileAnalysis, name: ColumnName, newName: string): Renaming {
  const where = baseName(analysis.file);
  const edits: PlacedEdit[] = [];
  const tables: EditedTable[] = [];
  for (const found of analysis.calls) {
    const { scope } = found;
    const doubt = doubtIn(found, name, name.here.file === analysis.file);
    if (doubt) return { obstacle: `${where} ${doubt}. Mend that first.` };
    if (!scope) continue;
    const fields = fieldsOf(analysis, scope, name);
    for (const field of fields) {
      const obstacle = field.declaredAt
        ? clashOfOwnName(scope, field, newName)
        : clashOfHeader(scope, field, newName, where);
      if (obstacle) return { obstacle };
      if (field.declaredAt) edits.push({ ...placeIn(analysis, field.declaredAt), text: newName });
      edits.push(...field.headers.map((header) => headerEdit(header, newName)));
      tables.push(...field.headers.map(({ table }) => editedTable(table, scope.call.options.encoding)));
    }
    for (const column of columnsNaming(scope, fields).filter(({ form }) => form !== "index")) {
      const text = spellColumn(newName, column.site, scope.dialect.name);
      const reason =
        scope.dialect.name === "crate"
          ? "the crate can name only a header that is an identifier and no keyword"
          : "a raw string cannot hold it";
      if (text === undefined) return { obstacle: `${where} could not use ${ticked(newName)}: ${reason}.` };
      edits.push({ ...placeIn(analysis, column.span), text });
    }
  }
  return { edits, tables };
}

/** In a call that could not be read, a mention might be missed. */
function doubtIn({ call, scope, tables }: CallAnalysis, name: ColumnName, isHome: boolean): string | undefined {
  if (!tables.some(({ file }) => name.declarations.some((place) => place.file === file))) return undefined;
  if (!scope) return "uses this table too, and cannot read it";
  const isAsking = isHome && encloses(call.span, name.here.span);
  return call.isGarbled && !isAsking ? "has a call on this table with a missing bracket or quote" : undefined;
}

function clashOfOwnName({ relation, fields }: Scope, field: Field, newName: string): string | undefined {
  if (!isPlainIdentifier(newName)) return "A pivot's name must be an identifier that is no keyword.";
  const isTaken =
    relation.fields.some((other) => other !== field && other.name === newName) ||
    [...fields].some(([{ name }, other]) => name === newName && other !== field);
  return isTaken ? `${ticked(newName)} is taken in this call.` : undefined;
}

function clashOfHeader(
  { relation, fields, dialect }: Scope,
  field: Field,
  newName: string,
  where: string,
): string | undefined {
  for (const { table, column: index } of field.headers) {
    if (table.headers.some((header, other) => header === newName && other !== index))
      return `The table has a column ${ticked(newName)} already.`;
    if (relation.fields.some(({ declaredAt, name }) => declaredAt && name === newName))
      return `${ticked(newName)} is the name of a pivot in ${where}, which the column would hide.`;
    const headers = table.headers.with(index, newName);
    for (const [column, other] of fields) {
      const header = other === field ? undefined : other.headers.find((cell) => cell.table === table);
      if (header && dialect.findHeaders(column, headers).join() !== String(header.column))
        return `${ticked(column.name)} in ${where} would no longer mean the column ${ticked(other.name)}.`;
    }
  }
  return undefined;
}

function headerEdit(header: Cell, newName: string): PlacedEdit {
  const place = placeOfCell(header);
  const needsQuotes =
    sliceOf(place.lines.text, place.span).startsWith('"') ||
    /[",;\t]/.test(newName) ||
    newName.includes(header.table.grid.syntax.delimiter);
  return { ...place, text: needsQuotes ? `"${newName.replaceAll('"', '""')}"` : newName };
}

function editedTable({ file, decoded, grid }: Table, pinned: string | undefined): EditedTable {
  const { text } = decoded.lines;
  return {
    file,
    text,
    encodingOf(bytes) {
      const saved = bytes && decode(file, bytes, pinned);
      return (saved && !isRefusal(saved) ? saved : decoded).encoding;
    },
    mixesLineEnds: grid.hasLineBreakInCell && new Set(text.match(/\r\n?|\n/g)).size > 1,
  };
}
