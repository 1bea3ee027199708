// The one door into the engine: analyse a template, and ask questions of the result. Answers are plain data, in offsets.
import { analyze } from "./analysis/analyze";
import { requestsOf, type Surroundings, type TableRequest } from "./analysis/surroundings";
import type { Diagnostic, Place, PlacedEdit, Problem } from "./diagnostics/problem";
import { type Report, reportOf } from "./diagnostics/report";
import { isError, rate } from "./diagnostics/severity";
import { crateRemovals, type Expansion, printDocument, type PrintOptions } from "./print/document";
import { type Draft, draftOf } from "./print/draft";
import { withImportOutsideBlocks } from "./print/imports";
import { OutputMap } from "./print/output-map";
import type { Origin } from "./print/source-map";
import { callFacts, type CallFacts } from "./queries/calls";
import {
  type CellValue,
  comparisonsFollowing,
  namesMadeOf,
  type PrintedName,
  type Ties,
  tiesOf,
  valueAt,
} from "./queries/cell-names";
import { type CellWriting, valuePrinting, writingAt } from "./queries/cell-writing";
import { type Choices, choicesAt } from "./queries/choices";
import { type Difference, differenceFrom, type Reading, sourceEdits } from "./queries/edit-moving";
import { type Grouping, groupingsOf } from "./queries/groupings";
import { cellsComparedAt, type ColumnName, type FileAnalysis, mentionsOf, nameAt } from "./queries/names";
import { type Renaming, renaming } from "./queries/renaming";
import { type Reprinting, reprinting } from "./queries/reprinting";
import { subjectsInTable, type TableSubject } from "./queries/rows";
import { type Sought, unitsSought } from "./queries/sought-rows";
import type { SourceEdit, Unmovable } from "./queries/source-edit";
import { starterOf } from "./queries/starter";
import { bracketsOf, type Part, partsOf } from "./queries/structure";
import { type Subject, subjectAt } from "./queries/subject";
import { parseTemplate } from "./syntax/parse-template";
import type { DialectName } from "./syntax/tree";
import { sourcesOf } from "./syntax/walk";
import { decode } from "./table/decode";
import { isRefusal } from "./table/note";
import type { Lines, Position } from "./text/lines";
import { applyEdits, type Edit, encloses, type Span } from "./text/span";
import type { Steps } from "./text/steps";

// What goes in: tables and settings.
export type { FindTable, Surroundings, TableRequest } from "./analysis/surroundings";
export { type Config, parseConfig, unreadableConfig } from "./diagnostics/read-settings";
export {
  CONFIG_NAME,
  DEFAULT_SETTINGS,
  MAX_MEGABYTES,
  MEGABYTE,
  overLimit,
  type Settings,
} from "./diagnostics/settings";
export { mentionsMacro } from "./syntax/mention";
export type { DialectName } from "./syntax/tree";
export { canEncode } from "./table/encodings";
export { type Refusal, refuse, type TableNote } from "./table/note";
export { TableSource } from "./table/source";

// What comes out.
export type { Code, Severity } from "./diagnostics/catalogue";
export type { Diagnostic, Fix, Place, PlacedEdit, Problem, Related } from "./diagnostics/problem";
export { MAX_RELATED } from "./diagnostics/problem";
export type { Report } from "./diagnostics/report";
export type { Expansion } from "./print/document";
export type { Draft } from "./print/draft";
export type { OutputMap } from "./print/output-map";
export type { Origin } from "./print/source-map";
export type { Excerpt } from "./print/excerpts";
export type { CallFacts } from "./queries/calls";
export type { Choices, ColumnChoice, MethodChoice, ValueChoice } from "./queries/choices";
export type { Snippet } from "./syntax/directives";
export type { ColumnFacts } from "./queries/columns";
export { type Difference, READINGS } from "./queries/edit-moving";
export type { SourceEdit, Unmovable } from "./queries/source-edit";
export type { Grouping } from "./queries/groupings";
export type { ColumnName } from "./queries/names";
export type { CellValue, PrintedName, Printing } from "./queries/cell-names";
export { type Sought, wordsIn } from "./queries/sought-rows";
export type { EditedTable } from "./queries/cell-writing";
export { moduleNameOf, probeFor } from "./queries/starter";
export type { Part } from "./queries/structure";
export type { BlockFacts, Subject, TableFacts } from "./queries/subject";
export type { Results } from "./queries/results";

// Laying out a template needs no table, so it is no question of an analysed one.
export { formatTemplate, type Formatting } from "./format/format";
export type { Rustfmt } from "./format/lay-out";
export type { Style } from "./format/style";

export interface TemplateText {
  file: string;
  text: string;
  dialect: DialectName;
}

/** Never fails: a half-typed template gives diagnostics, and as many answers as there are. */
export function* analyzeTemplate(
  { file, text, dialect }: TemplateText,
  surroundings: Surroundings,
): Steps<AnalyzedTemplate> {
  return new AnalyzedTemplate({ file, ...(yield* analyze(parseTemplate(text, dialect), surroundings)) });
}

/** The tables that a template asks for, without reading any. */
export function tableRequestsOf(text: string, dialect: DialectName): TableRequest[] {
  return parseTemplate(text, dialect).calls.flatMap((call) =>
    sourcesOf(call).flatMap((source) => requestsOf(call, source)),
  );
}

/** The text of a table file as the engine would decode it, if it can. */
export function decodedText(bytes: Uint8Array): string | undefined {
  const decoded = decode("", bytes);
  return isRefusal(decoded) ? undefined : decoded.lines.text;
}

export class AnalyzedTemplate {
  readonly file: string;
  readonly dialect: DialectName;
  readonly lines: Lines;
  readonly calls: readonly CallFacts[];
  readonly diagnostics: readonly Diagnostic[];
  /** The first error. With one, there is no expansion. */
  readonly error?: Diagnostic;

  constructor(private readonly analysis: FileAnalysis) {
    const { file, template, calls, diagnostics } = analysis;
    this.file = file;
    this.dialect = template.dialect;
    this.lines = template.source.lines;
    this.calls = calls.map((call) => callFacts(template, call));
    this.diagnostics = diagnostics;
    this.error = diagnostics.find(isError);
  }

  /** Gives problems that others have found in this template the severities that its settings and comments ask for. */
  diagnose(problems: readonly Problem[]): Diagnostic[] {
    const { template, settings } = this.analysis;
    return problems.flatMap((problem) =>
      rate([problem], settings, template.calls.find(({ span }) => encloses(span, problem.span))?.allowed),
    );
  }

  /** Diagnostics by line and column, with each file under the name that `nameOf` gives it. */
  reports(nameOf?: (file: string) => string, diagnostics = this.diagnostics): Report[] {
    return diagnostics.map((diagnostic) => reportOf(diagnostic, this.file, this.lines, nameOf));
  }

  /** The text with its calls replaced, and on request the map between that, the template and the cells. */
  expand(options?: PrintOptions): Expansion {
    return printDocument(this.analysis, options);
  }

  /** The map for a generated file that has the text `output`. Only for a template without errors. */
  mapOutput(output: string): Steps<OutputMap> {
    return OutputMap.of(this.expand({ mapsSource: true }), output);
  }

  /**
   * Rust for a question about `offset`, however broken the template is. Nothing where there is no Rust.
   * A call without rows takes them from `earlier`, if its directives are the same there.
   */
  draftAt(offset: number, earlier?: AnalyzedTemplate): Draft | undefined {
    return draftOf(this.analysis, offset, earlier?.analysis);
  }

  /** The same for a search through the whole project. */
  draftFor(sought: Sought, offset = 0): Draft | undefined {
    return draftOf(this.analysis, offset, undefined, (plan) => unitsSought(plan, sought));
  }

  /** An edit of this template. If it adds an import, it is moved to where that is printed once. */
  withImportPlaced(edit: Edit): Edit {
    return withImportOutsideBlocks(this.analysis.template, edit);
  }

  /** The text without the lines that only the crate needs. */
  withoutCrate(): string {
    const { template } = this.analysis;
    return applyEdits(this.lines.text, crateRemovals(template, template.calls));
  }

  /** For the analysis of `probeFor(path)`: a first template for that table. Throws if no options read it. */
  starter(): string | undefined {
    return starterOf(this.analysis);
  }

  parts(): Part[] {
    return partsOf(this.analysis.template);
  }

  brackets(): Span[] {
    return bracketsOf(this.analysis.template);
  }

  groupings(): Grouping[] {
    return groupingsOf(this.analysis);
  }

  subjectAt(offset: number): Subject | undefined {
    return subjectAt(this.analysis, offset);
  }

  subjectsInTable(table: string, position: Position): Iterable<TableSubject> {
    return subjectsInTable(this.analysis, table, position);
  }

  /** `isInvoked`: the user asked, so a choice need not continue what was typed. */
  choicesAt(offset: number, isInvoked: boolean): Choices | undefined {
    return choicesAt(this.analysis, offset, isInvoked);
  }

  cellsComparedAt(offset: number): Place[] {
    return cellsComparedAt(this.analysis, offset);
  }

  /** `file` is this template or one of its tables. */
  nameAt(file: string, position: Position): ColumnName | undefined {
    return nameAt(this.analysis, file, position);
  }

  /** `name` may come from another template. */
  mentionsOf(name: ColumnName): Place[] {
    return mentionsOf(this.analysis, name);
  }

  renaming(name: ColumnName, newName: string): Renaming {
    return renaming(this.analysis, name, newName);
  }

  valueAt(table: string, position: Position): CellValue | undefined {
    return valueAt(this.analysis, table, position);
  }

  namesMadeOf(cells: readonly CellValue[]): PrintedName[] {
    return namesMadeOf(this.analysis, cells);
  }

  /** The cells that must change with these. One that this finds may have further ties. */
  tiesOf(changes: readonly CellValue[]): Ties {
    return tiesOf(this.analysis, changes);
  }

  comparisonsFollowing(changes: readonly CellValue[]): PlacedEdit[] {
    return comparisonsFollowing(this.analysis, changes);
  }

  /** `later` is this template with other cells. */
  reprintingIn(later: AnalyzedTemplate): Reprinting {
    return reprinting(this.analysis, later.analysis);
  }

  /** The new value for one of the cells of `origin`, a substitution, with which it would print `wanted`. */
  valuePrinting({ template, cells }: Origin, wanted: string): CellValue | undefined {
    return valuePrinting(this.analysis, template, cells, wanted);
  }

  /** The edits of this template and its cells that may make it expand to `edited`. Only expanding again proves them. */
  sourceEdits(edited: string, reading: Reading): Steps<SourceEdit[] | Unmovable> {
    return sourceEdits(this.analysis, edited, reading);
  }

  differenceFrom(other: string): Steps<Difference | undefined> {
    return differenceFrom(this.analysis, other);
  }

  /** The edit that gives a cell of this template's tables another value. */
  cellWriting(cell: Place, value: string): CellWriting {
    return writingAt(this.analysis, cell, value);
  }
}
