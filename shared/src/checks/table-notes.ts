// What the reader says of a table, as problems of a call. A call may show that it knows of the rows concerned.
import { type Problem, replacing } from "../diagnostics/problem";
import { baseName, quoted } from "../diagnostics/wording";
import type { Dialect } from "../dialect/dialect";
import type { Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { isPlainString } from "../rust/lexer";
import { stringLiteral, unquote } from "../rust/strings";
import { unitsWhere } from "../shape/distinct";
import type { Call, Source, Template } from "../syntax/tree";
import { blocksOf, substitutionsOf } from "../syntax/walk";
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

/** If so, the note waits for `checkOddRows`, since the call probably leaves the other rows out. */
export function asksForOddRows(
  template: Template,
  call: Call,
  dialect: Dialect,
  table: Table,
  note: TableNote,
): boolean {
  return (
    note.oddRows !== undefined &&
    unaskedRecords(template, call, dialect, table, note).length < note.oddRows.records.length
  );
}

/** Tells of the rows of those notes that are printed, though the call did not ask for them. */
export function checkOddRows(template: Template, plan: Plan, survey: Survey): Problem[] {
  const { call, dialect } = plan;
  return plan.shaping.sheets.flatMap(({ source, tables }) =>
    tables.flatMap((table) =>
      table.notes
        .filter((note) => asksForOddRows(template, call, dialect, table, note))
        .flatMap((note) => {
          const unasked = unaskedRecords(template, call, dialect, table, note);
          const printed = unasked.length > 0 ? printedRecords(plan, survey, table) : new Set();
          return note.oddRows!.notesOn(unasked.filter((record) => printed.has(record)));
        })
        .map((note) =>
          problemOfNote(template, source, { span: source.tables!.span, path: baseName(table.file) }, note),
        ),
    ),
  );
}

function printedRecords({ substitutions }: Plan, survey: Survey, table: Table): Set<number> {
  const records = new Set<number>();
  for (const substitution of substitutions) {
    const { relation } = substitution.owner;
    const printed = survey.printed(substitution);
    for (const unit of printed ? unitsWhere(relation.size, () => true, printed) : []) {
      const cells = substitution.fields.map((field) => relation.cellOf(field, unit));
      for (const row of [relation.sheet.rowAt(relation.rowOf(unit)), ...cells])
        if (row?.table === table) records.add(table.shape.records[row.row]!);
    }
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
