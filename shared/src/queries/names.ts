// The names of columns: where each is given, and where it is mentioned.
import type { Analysis } from "../analysis/analyze";
import type { Place } from "../diagnostics/problem";
import { Verdict } from "../dialect/dialect";
import { verdictsOf } from "../shape/predicates";
import { type Field, headersOf, ownName } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { placeOfCell } from "../shape/sheet";
import type { Call, ColumnRef, Comparison, Name } from "../syntax/tree";
import { allValuesOf, aliasesOf, sourcesOf } from "../syntax/walk";
import type { Position } from "../text/lines";
import { type Span, touches } from "../text/span";
import { cellAt, fieldUnder } from "./rows";

/** Calls may read one table with different options, so a column is known by the place where it gets its name. */
export interface ColumnName {
  text: string;
  /** Where it was asked for. */
  here: Place;
  /** A name in the template, or a header cell in each table of a source. */
  declarations: Place[];
}

/** An analysis that knows its file. */
export interface FileAnalysis extends Analysis {
  file: string;
}

const MAX_CELLS = 1000;

export function placeIn({ file, template }: FileAnalysis, span: Span): Place {
  return { file, lines: template.source.lines, span };
}

export function scopesOf({ calls }: Analysis): Scope[] {
  return calls.flatMap(({ scope }) => scope ?? []);
}

/** `file` is the template or one of its tables. */
export function nameAt(analysis: FileAnalysis, file: string, position: Position): ColumnName | undefined {
  const named = (field: Field, here: Place): ColumnName => {
    const text = field.origin?.sheet.headers[field.origin.index] ?? ownName(field);
    return { text, here, declarations: declarationsOf(analysis, field) };
  };
  const offset = analysis.template.source.lines.offsetAt(position);
  for (const scope of scopesOf(analysis)) {
    if (file !== analysis.file) {
      const cell = cellAt(scope, file, position);
      const field = cell && fieldUnder(scope, cell);
      if (field) return named(field, placeOfCell(cell));
      continue;
    }
    const declared = allFields(scope).flatMap((field) =>
      field.declaredAt ? [[field.declaredAt, field] as const] : [],
    );
    const mentioned = Array.from(scope.fields, ([{ span }, field]) => [span, field] as const);
    const found = [...mentioned, ...declared].find(([span]) => touches(span, offset));
    if (found) return named(found[1], placeIn(analysis, found[0]));
    for (const alias of tableNamesIn(scope.call)) {
      const here = [alias, ...usesOf(scope.call, alias)].find(({ span }) => touches(span, offset));
      if (here)
        return { text: alias.name, here: placeIn(analysis, here.span), declarations: [placeIn(analysis, alias.span)] };
    }
  }
  return undefined;
}

/** Those of the steps, of every `#items` and of every closure. */
export function allFields({ relations, shaping }: Scope): Field[] {
  const ofRelations = [...relations, ...shaping.names.relations].flatMap(({ fields }) => fields);
  return [...new Set([...ofRelations, ...shaping.notes.parameters.values()])];
}

export function declarationsOf(analysis: FileAnalysis, field: Field): Place[] {
  return field.declaredAt ? [placeIn(analysis, field.declaredAt)] : headersOf(field).map(placeOfCell);
}

function declares({ declarations }: ColumnName, { file, span }: Place): boolean {
  return declarations.some((other) => other.file === file && other.span.start === span.start);
}

/** The columns of a call that go by `name`. */
export function fieldsOf(analysis: FileAnalysis, scope: Scope, name: ColumnName): Field[] {
  return allFields(scope).filter((field) => declarationsOf(analysis, field).some((place) => declares(name, place)));
}

/** The names that a call gives to tables, or knows them by: those of joins and of `csv_table!`. */
export function tableNamesIn(call: Call): Name[] {
  const used = sourcesOf(call).flatMap(({ named }) => named?.call.declares!.name ?? []);
  return [...aliasesOf(call), ...used, ...(call.declares ? [call.declares.name] : [])];
}

/** The name of a table that goes by `name`. */
export function aliasOf(analysis: FileAnalysis, call: Call, name: ColumnName): Name | undefined {
  return tableNamesIn(call).find(({ span }) => declares(name, placeIn(analysis, span)));
}

/** Where a call mentions the name of a table. */
export function usesOf(call: Call, alias: Name | undefined): { span: Span }[] {
  if (alias && aliasesOf(call).includes(alias))
    return call.columns.flatMap(({ qualifier }) => (qualifier?.name === alias.name ? [qualifier] : []));
  return sourcesOf(call).flatMap(({ named }) => (named && named.call.declares!.name === alias ? [named] : []));
}

export function columnsNaming({ call, fields }: Scope, named: readonly Field[]): ColumnRef[] {
  return call.columns
    .flatMap((column) => (column.whole ? [column, column.whole] : column))
    .filter((column) => named.includes(fields.get(column)!));
}

export function mentionsOf(analysis: FileAnalysis, name: ColumnName): Place[] {
  return scopesOf(analysis)
    .flatMap((scope) => [
      ...columnsNaming(scope, fieldsOf(analysis, scope, name)),
      ...usesOf(scope.call, aliasOf(analysis, scope.call, name)),
    ])
    .map(({ span }) => placeIn(analysis, span))
    .sort((a, b) => a.span.start - b.span.start);
}

/** The cells that have the value at `offset`, if that is one side of a comparison. */
export function cellsComparedAt(analysis: Analysis, offset: number): Place[] {
  const scope = scopesOf(analysis).find(({ call }) => touches(call.span, offset));
  if (!scope) return [];
  const { call, dialect, shaping } = scope;
  const comparison = allValuesOf(call)
    .filter((part) => part.kind === "comparison")
    .find(({ literal }) => touches(literal.span, offset));
  if (!comparison) return [];
  const field = shaping.notes.values.get(comparison.value);
  if (!field) return [];
  // A filter has dropped no cell from the relation that a column came with.
  const { home } = field;
  const column = field.read();
  const asked: Comparison = comparison.operator === "!=" ? { ...comparison, operator: "==" } : comparison;
  const verdicts = verdictsOf(asked, field, column, dialect);
  const places = new Map<string, Place>();
  for (let unit = 0; unit < home.size && places.size < MAX_CELLS && !field.isOfGroup; unit++) {
    const cell = verdicts[column.codes[unit]!] === Verdict.yes ? field.cellsAt(unit)[0] : undefined;
    const key = cell && `${cell.table.file} ${cell.row} ${cell.column}`;
    if (cell && !places.has(key!)) places.set(key!, placeOfCell(cell));
  }
  return [...places.values()];
}
