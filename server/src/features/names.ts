// The column or pivot name at a position, and all its mentions.
import type { Position } from "vscode-languageserver";
import type { Place } from "../../../shared/src/diagnostics/problem";
import type { Scope } from "../../../shared/src/evaluate/plan";
import type { Field } from "../../../shared/src/evaluate/relation";
import type { ColumnRef } from "../../../shared/src/syntax/tree";
import { HEADER_ROW, type Table } from "../../../shared/src/table/table";
import { type Span, touches } from "../../../shared/src/text/span";
import type { Snapshot, Workspace } from "../lsp/workspace";

export interface Name {
  field: Field;
  /** The call through which it was found. */
  scope: Scope;
  /** Where the cursor is, and where the name is given: a header cell, or a name in `pivot(…)`. */
  here: Place;
  declaration: Place;
}

export interface Mention {
  snapshot: Snapshot;
  scope: Scope;
  column: ColumnRef;
}

export function placeIn({ file, analysis }: Snapshot, span: Span): Place {
  return { file, lines: analysis.template.source.lines, span };
}

export function scopesOf({ analysis }: Snapshot): Scope[] {
  return analysis.calls.flatMap(({ scope }) => scope ?? []);
}

/** `file` is a template or a table. */
export async function nameAt(workspace: Workspace, file: string, position: Position): Promise<Name | undefined> {
  const snapshot = await workspace.snapshot(file);
  if (snapshot) return nameInTemplate(snapshot, snapshot.analysis.template.source.lines.offsetAt(position));
  for (const scope of (await workspace.snapshotsUsing(file)).flatMap(scopesOf)) {
    const { table } = scope.relation;
    const cell = table.file === file ? table.cellAt(table.decoded.lines.offsetAt(position)) : undefined;
    if (cell?.row !== HEADER_ROW) continue;
    const here = table.cellPlace(HEADER_ROW, cell.column);
    return {
      scope,
      here,
      declaration: here,
      field: { role: "column", index: cell.column, name: table.headers[cell.column]! },
    };
  }
  return undefined;
}

export function nameInTemplate(snapshot: Snapshot, offset: number): Name | undefined {
  for (const scope of scopesOf(snapshot)) {
    const { pivot } = scope.call;
    const declared = pivot
      ? (["key", "value"] as const).map((role) => [pivot[role], { role, name: pivot[role].name }] as const)
      : [];
    const found = [...scope.fields, ...declared].find(([{ span }]) => touches(span, offset));
    if (!found) continue;
    const [{ span }, field] = found;
    const declaration =
      field.role === "column"
        ? scope.relation.table.cellPlace(HEADER_ROW, field.index)
        : placeIn(snapshot, pivot![field.role].span);
    return { field, scope, here: placeIn(snapshot, span), declaration };
  }
  return undefined;
}

/** The templates that can mention the name. */
export async function snapshotsFor(workspace: Workspace, { field, scope, declaration }: Name): Promise<Snapshot[]> {
  if (field.role === "column") return workspace.snapshotsUsing(scope.relation.table.file);
  return [await workspace.snapshot(declaration.file)].filter((snapshot) => snapshot !== undefined);
}

export function mentionsOf({ field, scope: home, declaration }: Name, snapshots: readonly Snapshot[]): Mention[] {
  // Calls may read one table with different options, so a column is known by where its header stands.
  const isSameHeader = (table: Table, index: number): boolean =>
    table.file === declaration.file && table.cellPlace(HEADER_ROW, index).span.start === declaration.span.start;
  return snapshots.flatMap((snapshot) =>
    scopesOf(snapshot).flatMap((scope) =>
      [...scope.fields]
        .filter(([, other]) =>
          other.role === "column"
            ? isSameHeader(scope.relation.table, other.index)
            : other.role === field.role && scope.call.span.start === home.call.span.start,
        )
        .map(([column]) => ({ snapshot, scope, column })),
    ),
  );
}
