// What the reader says of a table, as problems of a call. A call may show that it knows of the rows concerned.
import { type Problem, replacing } from "../diagnostics/problem";
import { baseName, quoted } from "../diagnostics/wording";
import type { Dialect } from "../dialect/dialect";
import type { Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { isPlainString } from "../rust/lexer";
import { stringLiteral, unquote } from "../rust/strings";
import { unitsWhere } from "../shape/distinct";
import type { Field, Relation } from "../shape/relation";
import type { Call, Source, Template, Value } from "../syntax/tree";
import { blocksOf, partsOfValue, substitutionsOf } from "../syntax/walk";
import type { TableNote } from "../table/note";
import type { Table } from "../table/table";
import { encloses, type Span } from "../text/span";
import { pinning } from "./option-fixes";

/** Puts a note on the path that names its table. */
export function problemOfNote(
  { grammar }: Template,
  source: Source,
  { span, path }: { span: Span; path: string },
  { code, message, related, meantPath, pins = [], changesOptions }: TableNote,
): Problem {
  const open = pins.filter((pin) => changesOptions ?? Object.keys(pin).every((name) => !(name in source.options)));
  const fixes = grammar.offer(open).map((pin) => pinning(source, pin));
  if (meantPath) fixes.push(replacing(span, stringLiteral(meantPath), `Change to ${quoted(meantPath)}`));
  const offer = meantPath ? ` Did you mean ${quoted(meantPath)}?` : "";
  return { code, span, message: `${quoted(path)} ${message}${offer}`, related, fixes };
}

/** The records of a note that the call does not ask for by their text, as `kind == "#define"` does. */
function unaskedRecords(template: Template, call: Call, dialect: Dialect, table: Table, note: TableNote): number[] {
  const { records, column } = note.oddRows!;
  const starts = textsTestedOn(template, call, dialect, table, column).flatMap(withPatternStart);
  return records.filter((record) => {
    const cell = table.grid.values([table.grid.typed(record, column)])[0]!.trim();
    const unmarked = cell.replace(/^[#/\s]+/, "");
    return !starts.some((start) => cell.startsWith(start) || (start.length > 2 && unmarked.startsWith(start)));
  });
}

/** If so, the note waits for `checkOddRows`, since the call may leave those rows out. */
export function mayDropOddRows(
  template: Template,
  call: Call,
  dialect: Dialect,
  source: Source,
  table: Table,
  note: TableNote,
): boolean {
  const isFiltered = source === call && filtersBeforeCounting(call);
  return note.oddRows !== undefined && (isFiltered || asksForOddRows(template, call, dialect, table, note));
}

/** A row that a filter leaves out has no effect, unless `index()` or its like has seen it. `fill_down` is traced. */
function filtersBeforeCounting({ steps }: Call): boolean {
  const last = steps.findLastIndex(({ keyword }) => keyword.name === "filter");
  const counts = (part: Value): boolean =>
    part.kind === "application" && part.form === "function" && !/^(?:file|fill_down)$/.test(part.method.name);
  const values = steps.slice(0, last + 1).flatMap((step) => (step.kind === "plain" ? step.arguments : []));
  return last >= 0 && !values.some(({ value }) => partsOfValue(value).some(counts));
}

function asksForOddRows(template: Template, call: Call, dialect: Dialect, table: Table, note: TableNote): boolean {
  return (
    note.oddRows !== undefined &&
    unaskedRecords(template, call, dialect, table, note).length < note.oddRows.records.length
  );
}

/** Tells of the rows of those notes that are used, though the call did not ask for them. */
export function checkOddRows(template: Template, plan: Plan, survey: Survey): Problem[] {
  const { call, dialect } = plan;
  return plan.shaping.sheets.flatMap(({ source, tables }) =>
    tables.flatMap((table) =>
      table.notes
        .filter((note) => mayDropOddRows(template, call, dialect, source, table, note))
        .flatMap((note) => {
          const unasked = unaskedRecords(template, call, dialect, table, note);
          if (unasked.length === 0) return [];
          // A named table prints nothing itself, and a row that is not printed may still be counted.
          const goesByPrint = !call.declares && unasked.length < note.oddRows!.records.length;
          const used = goesByPrint ? printedRecords(plan, survey, table) : shapedRecords(plan, table);
          return note.oddRows!.notesOn(unasked.filter((record) => used.has(record)));
        })
        .map((note) =>
          problemOfNote(template, source, { span: source.tables!.span, path: baseName(table.file) }, note),
        ),
    ),
  );
}

function printedRecords({ substitutions }: Plan, survey: Survey, table: Table): Set<number> {
  return new Set(
    substitutions.flatMap((substitution) => {
      const printed = survey.printed(substitution);
      return printed ? [...recordsBehind(table, substitution.owner.relation, substitution.fields, printed)] : [];
    }),
  );
}

/** The records that the steps keep, or carry into other rows as `fill_down` does. */
function shapedRecords({ root: { relation } }: Plan, table: Table): Set<number> {
  const added = relation.fields.filter(({ home }) => home !== relation.first);
  return recordsBehind(table, relation, added);
}

function recordsBehind(table: Table, relation: Relation, fields: readonly Field[], among?: Uint8Array): Set<number> {
  const records = new Set<number>();
  for (const unit of unitsWhere(relation.size, () => true, among)) {
    const cells = fields.map((field) => relation.cellOf(field, unit));
    for (const row of [relation.rowAt(unit), ...cells])
      if (row?.table === table) records.add(table.shape.records[row.row]!);
  }
  return records;
}

/** The strings in the steps, conditions and values that name this column, or one that the call has made. */
function textsTestedOn({ source }: Template, call: Call, dialect: Dialect, table: Table, column: number): string[] {
  const mentions = call.columns.filter((mention) => {
    const found = dialect.findHeaders(mention, table.headers);
    return found.length === 0 || found.includes(column);
  });
  const regions = [
    ...call.steps.map((step) => (step.kind === "join" ? step.condition?.span : step.span)),
    ...blocksOf(call).map(({ header }) => header),
    ...substitutionsOf(call).map(({ span, literal }) => ({ start: literal?.end ?? span.start, end: span.end })),
  ];
  return regions
    .filter((region): region is Span => region !== undefined && mentions.some(({ span }) => encloses(region, span)))
    .flatMap(({ start, end }) => source.tokens.slice(source.indexBefore(start) + 1, source.indexBefore(end) + 1))
    .filter((token) => token.kind === "char" || isPlainString(token))
    .map(({ text }) => unquote(text).value);
}

/** The text itself, and what it would match first as a regular expression. */
function withPatternStart(text: string): string[] {
  const start = /^(?:\^|\(\?\w*[:)]|\(|\\s[*+]| \*)*([^\\.*+?()[\]{}|$]*)/.exec(text)![1]!;
  return [text, start].map((start) => start.trim()).filter((start) => start !== "");
}
