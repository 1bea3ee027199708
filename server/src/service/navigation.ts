import { type DocumentHighlight, DocumentHighlightKind } from "vscode-languageserver-types";
import type { AnalyzedTemplate, ColumnName, Place } from "../../../shared/src/engine";
import { at, Lines, type Position, touches } from "../../../shared/src/toolkit";
import type { Files, Snapshot } from "./snapshot";

/** From a column to its header, from the path to the table, and from a compared value to its cells. */
export function definitions(template: AnalyzedTemplate, offset: number, files: Files): Place[] {
  const tables = template.calls.flatMap((call) => call.tables).filter(({ span }) => touches(span, offset));
  // A table that cannot be read is the one that most needs a visit.
  if (tables.length > 0)
    return tables
      .filter(({ file }) => files.exists(file))
      .map(({ file }) => ({ file, lines: new Lines(""), span: at(0) }));
  const name = template.nameAt(template.file, template.lines.positionAt(offset));
  return name?.declarations ?? template.cellsComparedAt(offset);
}

/** `file` is a template or a table. */
export function nameAt(snapshot: Snapshot, file: string, position: Position): ColumnName | undefined {
  return snapshot.map((template) => template.nameAt(file, position)).find((name) => name !== undefined);
}

export function references(snapshot: Snapshot, name: ColumnName, includesDeclaration: boolean): Place[] {
  return [
    ...(includesDeclaration ? name.declarations : []),
    ...snapshot.flatMap((template) => template.mentionsOf(name)),
  ];
}

export function highlights(template: AnalyzedTemplate, offset: number): DocumentHighlight[] | null {
  const { file, lines } = template;
  const name = template.nameAt(file, lines.positionAt(offset));
  if (!name) return null;
  const marked = (places: readonly Place[], kind: DocumentHighlightKind): DocumentHighlight[] =>
    places.filter((place) => place.file === file).map(({ span }) => ({ range: lines.rangeOf(span), kind }));
  return [
    ...marked(name.declarations, DocumentHighlightKind.Write),
    ...marked(template.mentionsOf(name), DocumentHighlightKind.Read),
  ];
}
