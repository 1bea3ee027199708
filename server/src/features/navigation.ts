import { type DocumentHighlight, DocumentHighlightKind, type Location, type Position } from "vscode-languageserver";
import { tableRequestOf } from "../../../shared/src/analyze";
import type { Place } from "../../../shared/src/diagnostics/problem";
import { Verdict } from "../../../shared/src/dialect/dialect";
import type { Scope } from "../../../shared/src/evaluate/plan";
import type { Comparison } from "../../../shared/src/syntax/tree";
import { blocksOf, comparisonsOf } from "../../../shared/src/syntax/walk";
import { Lines } from "../../../shared/src/text/lines";
import { at, touches } from "../../../shared/src/text/span";
import { tablePathOf } from "../files/project";
import { isRegularFile } from "../files/read";
import type { Snapshot, Workspace } from "../lsp/workspace";
import { mentionsOf, nameAt, nameInTemplate, placeIn, snapshotsFor } from "./names";

const MAX_CELLS = 1000;

/** From a column to its header, from the path to the table, and from a compared value to its cells. */
export function definitions({ project }: Workspace, snapshot: Snapshot, offset: number): Place[] {
  const { call, scope } = snapshot.analysis.calls.find((found) => touches(found.call.span, offset)) ?? {};
  if (call?.path && touches(call.path.span, offset)) {
    // A table that cannot be read is the one that most needs a visit.
    const file = tablePathOf(snapshot.file, tableRequestOf(call)!);
    return project.mayRead(file) && isRegularFile(file) ? [{ file, lines: new Lines(""), span: at(0) }] : [];
  }
  if (!call || !scope) return [];
  const name = nameInTemplate(snapshot, offset);
  if (name) return [name.declaration];
  const comparison = blocksOf(call)
    .flatMap(({ condition }) => comparisonsOf(condition))
    .find(({ literal }) => touches(literal.span, offset));
  return comparison ? cellsWithValue(scope, comparison) : [];
}

function cellsWithValue({ fields, relation, dialect, style }: Scope, comparison: Comparison): Place[] {
  const field = fields.get(comparison.column);
  if (!field) return [];
  const column = relation.columnOf(field);
  const verdicts = dialect.compare(
    comparison.operator === "!=" ? { ...comparison, operator: "==" } : comparison,
    column,
    style,
  );
  const places = new Map<string, Place>();
  for (let unit = 0; unit < relation.size && places.size < MAX_CELLS; unit++) {
    const key = verdicts[column.codes[unit]!] === Verdict.yes ? relation.cellOf(field, unit).join() : undefined;
    if (key !== undefined && !places.has(key)) places.set(key, relation.placeOf(field, unit));
  }
  return [...places.values()];
}

export async function references(
  workspace: Workspace,
  file: string,
  position: Position,
  includesDeclaration: boolean,
): Promise<Location[] | null> {
  const name = await nameAt(workspace, file, position);
  if (!name) return null;
  const places = mentionsOf(name, await snapshotsFor(workspace, name)).map(({ snapshot, column }) =>
    placeIn(snapshot, column.span),
  );
  return [...(includesDeclaration ? [name.declaration] : []), ...places].map((place) => workspace.locationOf(place));
}

export function highlights(snapshot: Snapshot, offset: number): DocumentHighlight[] | null {
  const name = nameInTemplate(snapshot, offset);
  if (!name) return null;
  const { lines } = snapshot.analysis.template.source;
  const uses = mentionsOf(name, [snapshot]).map(({ column }) => ({
    range: lines.rangeOf(column.span),
    kind: DocumentHighlightKind.Read,
  }));
  return name.declaration.file === snapshot.file
    ? [{ range: lines.rangeOf(name.declaration.span), kind: DocumentHighlightKind.Write }, ...uses]
    : uses;
}
