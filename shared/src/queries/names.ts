// The names of columns: where each is given, and where it is mentioned.
import type { Analysis } from "../analysis/analyze";
import type { Place } from "../diagnostics/problem";
import { Verdict } from "../dialect/dialect";
import { type Field, placeOfCell } from "../shape/relation";
import type { Scope } from "../shape/shape";
import type { ColumnRef, Comparison } from "../syntax/tree";
import { blocksOf, comparisonsOf } from "../syntax/walk";
import type { Position } from "../text/lines";
import { type Span, touches } from "../text/span";
import { cellAt, fieldUnder } from "./rows";

/** Calls may read one table with different options, so a column is known by the place where it gets its name. */
export interface ColumnName {
  text: string;
  /** Where it was asked for. */
  here: Place;
  /** A header cell, or a name in a step. */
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
    const [header] = field.headers;
    const text = header ? header.table.headers[header.column]! : field.name;
    return { text, here, declarations: declarationsOf(analysis, field) };
  };
  const offset = analysis.template.source.lines.offsetAt(position);
  for (const scope of scopesOf(analysis)) {
    if (file === analysis.file) {
      const declared = scope.relation.fields.flatMap((field) =>
        field.declaredAt ? [[field.declaredAt, field] as const] : [],
      );
      const mentioned = Array.from(scope.fields, ([{ span }, field]) => [span, field] as const);
      const found = [...mentioned, ...declared].find(([span]) => touches(span, offset));
      if (found) return named(found[1], placeIn(analysis, found[0]));
    } else {
      const cell = cellAt(scope, file, position);
      const field = cell && fieldUnder(scope, cell);
      if (field) return named(field, placeOfCell(cell));
    }
  }
  return undefined;
}

export function declarationsOf(analysis: FileAnalysis, { declaredAt, headers }: Field): Place[] {
  return declaredAt ? [placeIn(analysis, declaredAt)] : headers.map(placeOfCell);
}

/** The columns of a call that go by `name`. */
export function fieldsOf(analysis: FileAnalysis, { relation }: Scope, name: ColumnName): Field[] {
  const isOfName = ({ file, span }: Place): boolean =>
    name.declarations.some((other) => other.file === file && other.span.start === span.start);
  return relation.fields.filter((field) => declarationsOf(analysis, field).some(isOfName));
}

export function columnsNaming({ call, fields }: Scope, named: readonly Field[]): ColumnRef[] {
  return call.columns.filter((column) => named.includes(fields.get(column)!));
}

export function mentionsOf(analysis: FileAnalysis, name: ColumnName): Place[] {
  return scopesOf(analysis)
    .flatMap((scope) => columnsNaming(scope, fieldsOf(analysis, scope, name)))
    .map(({ span }) => placeIn(analysis, span));
}

/** The cells that have the value at `offset`, if that is one side of a comparison. */
export function cellsComparedAt(analysis: Analysis, offset: number): Place[] {
  const scope = scopesOf(analysis).find(({ call }) => touches(call.span, offset));
  if (!scope) return [];
  const { call, fields, relation, dialect, style } = scope;
  const comparison = blocksOf(call)
    .flatMap(({ condition }) => comparisonsOf(condition))
    .find(({ literal }) => touches(literal.span, offset));
  const field = comparison && fields.get(comparison.column);
  if (!field) return [];
  const column = relation.columnOf(field);
  const asked: Comparison = comparison.operator === "!=" ? { ...comparison, operator: "==" } : comparison;
  const verdicts = dialect.compare(asked, column, style);
  const places = new Map<string, Place>();
  for (let unit = 0; unit < relation.size && places.size < MAX_CELLS; unit++) {
    if (verdicts[column.codes[unit]!] !== Verdict.yes) continue;
    const cell = relation.cellOf(field, unit);
    const key = `${cell.row} ${cell.column}`;
    if (!places.has(key)) places.set(key, placeOfCell(cell));
  }
  return [...places.values()];
}
