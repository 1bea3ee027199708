// What stands at a place in a template, and what it comes to.
import type { Analysis, CallAnalysis } from "../analysis/analyze";
import { isError } from "../diagnostics/severity";
import { type Excerpt, EXCERPT_LIMITS, excerptsOf } from "../print/excerpts";
import { meaningOf } from "../shape/kinds";
import type { Field } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { stepNamed } from "../shape/steps";
import { directiveLabelled, type Snippet } from "../syntax/directives";
import type { Block } from "../syntax/tree";
import { allValuesOf, blocksOf, isOperation, sourcesOf, substitutionsOf } from "../syntax/walk";
import { delimiterName } from "../table/note";
import type { Table } from "../table/table";
import type { Span } from "../text/span";
import { type ColumnFacts, columnFacts } from "./columns";
import { type Grouping, groupingOf } from "./groupings";
import { allFields } from "./names";
import { optionAt } from "./option-subject";
import { type Results, resultsOf, resultsOfValue } from "./results";

export type Subject = { span: Span } & (
  | { kind: "table"; tables: TableFacts[] }
  | { kind: "named-table"; columns: string[]; rowCount?: number }
  | { kind: "step"; explanation?: Snippet; rowsBefore?: number; rowsAfter?: number }
  | { kind: "value"; usage: string; about: string; results?: Results }
  | { kind: "column"; column: ColumnFacts; results?: Results }
  | { kind: "substitution"; explanation?: Snippet; results?: Results }
  | ({ kind: "block" } & BlockFacts)
);

export interface TableFacts {
  file: string;
  rowCount: number;
  headers: readonly string[];
  encoding: string;
  /** Such as "commas". */
  separators: string;
}

export interface BlockFacts {
  /** The place is the name of the macro, which stands for the outermost block. */
  isCall: boolean;
  /** Of the directive, if the place is its keyword. */
  explanation?: Snippet;
  hasErrors: boolean;
  grouping?: Grouping;
  /** The first repetitions, if the call expands. */
  excerpts?: Excerpt[];
  /** Of the blocks directly inside it. */
  innerGroups: number;
}

export function subjectAt({ calls, template }: Analysis, offset: number): Subject | undefined {
  const holds = ({ start, end }: Span): boolean => start <= offset && offset < end;
  const found = calls.find(({ call }) => holds(call.span));
  const option = found && optionAt(found.call, template.source, offset);
  if (option) return { kind: "value", ...option };
  if (!found?.scope) return undefined;
  const { call, scope, survey } = found;
  const named = sourcesOf(call).find(({ named }) => named && holds(named.span))?.named;
  const table =
    call.declares && (holds(call.name) || holds(call.declares.name.span))
      ? { call, span: holds(call.name) ? call.name : call.declares.name.span }
      : named;
  if (table)
    return namedTableSubject(
      calls.find((other) => other.call === table.call)!,
      table.span,
    );
  const sheet = scope.shaping.sheets.find(({ source }) => holds(source.tables!.span));
  if (sheet) {
    const files = found.tables.filter(({ span }) => holds(span));
    const tables = sheet.tables.filter(({ file }) => files.length === 0 || files.some((named) => named.file === file));
    return { kind: "table", span: files[0]?.span ?? sheet.source.tables!.span, tables: tables.map(tableFacts) };
  }

  const node = substitutionsOf(call).find(({ span }) => holds(span));
  const substitution = survey?.plan.substitutions.find((candidate) => candidate.node === node);
  const results = substitution && resultsOf(substitution, survey!.results);
  const declared = allFields(scope).flatMap((field) =>
    field.declaredAt ? [[{ span: field.declaredAt }, field] as const] : [],
  );
  const [column, field] = [...scope.fields, ...declared].find(([{ span }]) => holds(span)) ?? [];
  if (column && field) {
    const isPrinted = node?.values.some(
      (value) => value === column || (value.kind === "application" && value.format && value.operands[0] === column),
    );
    const definition = survey && field.definition;
    return {
      kind: "column",
      span: column.span,
      column: columnFacts(field.role === "piece" ? boundItem(scope, field) : field),
      results: isPrinted ? results : definition && resultsOfValue(scope, definition),
    };
  }
  const value = valueSubjectAt(scope, holds, survey !== undefined);
  if (value) return value;
  if (node) {
    const directive = /^#\s*\w*/.exec(template.source.text.slice(node.span.start, node.span.end))![0];
    const isOnKeyword = offset < node.span.start + Math.max(2, directive.length);
    const name = directive.length > 1 ? directive.replace(/\s/g, "") : node.form === "tokens" ? "#(…)" : '#("…")';
    return {
      kind: "substitution",
      span: node.span,
      results,
      explanation: isOnKeyword ? directiveLabelled(name) : undefined,
    };
  }
  for (const [index, { keyword }] of call.steps.entries()) {
    const [rowsBefore, rowsAfter] = survey ? scope.relations.slice(index, index + 2).map(({ size }) => size) : [];
    if (holds(keyword.span))
      return { kind: "step", span: keyword.span, explanation: stepNamed(keyword.name), rowsBefore, rowsAfter };
  }

  const isCall = holds({ start: call.span.start, end: call.name.end });
  const block = isCall
    ? call.root
    : blocksOf(call).findLast(({ header, otherwise }) => holds(header) || (otherwise && holds(otherwise.keyword)));
  if (!block) return undefined;
  const span = isCall ? call.name : holds(block.header) ? block.header : block.otherwise!.keyword;
  const isOnKeyword = !isCall && block.directive !== "bare" && holds(block.keyword);
  const directive = isOnKeyword ? `#${block.directive}` : span === block.otherwise?.keyword ? "#else" : undefined;
  return { kind: "block", span, explanation: directiveLabelled(directive), ...blockFacts(found, block, isCall) };
}

function namedTableSubject({ scope, survey }: CallAnalysis, span: Span): Subject {
  const { fields } = scope!.relation;
  const columns = [...new Set(fields.map(({ name }) => name))];
  return { kind: "named-table", span, columns, rowCount: survey && scope!.relation.size };
}

/** On the name of a method or function, an operator or a keyword. */
function valueSubjectAt(scope: Scope, holds: (span: Span) => boolean, isEvaluated: boolean): Subject | undefined {
  const value = allValuesOf(scope.call)
    .filter(isOperation)
    .find(({ method }) => holds(method.span));
  if (!value) return undefined;
  const { name, span } = value.method;
  const { parameters, about } = meaningOf(value, scope.shaping.notes.values.get(value.operands[0]!)?.type);
  const isCalled = value.kind === "application" && (value.form === "method" || value.form === "function");
  const usage = isCalled ? `${name}(${parameters.join(", ")})` : name;
  return { kind: "value", span, usage, about, results: isEvaluated ? resultsOfValue(scope, value) : undefined };
}

function tableFacts({ file, rowCount, headers, decoded, grid }: Table): TableFacts {
  return { file, rowCount, headers, encoding: decoded.encoding, separators: delimiterName(grid.syntax.delimiter) };
}

function blockFacts({ survey, evaluation, diagnostics }: CallAnalysis, node: Block, isCall: boolean): BlockFacts {
  const hasErrors = diagnostics.some(isError);
  const block = survey?.plan.blocks.find((candidate) => candidate.node === node);
  if (!survey || !block) return { isCall, hasErrors, innerGroups: 0 };
  const { plan, results } = survey;
  return {
    isCall,
    hasErrors,
    grouping: groupingOf(plan, results, block),
    excerpts: evaluation && excerptsOf(evaluation, block, EXCERPT_LIMITS),
    innerGroups: plan.blocks
      .filter(({ parent }) => parent === block)
      .reduce((sum, inner) => sum + results.tally(inner).groups, 0),
  };
}

/** The item as it was last bound, which is to the groups that reach it. */
function boundItem({ shaping }: Scope, declared: Field): Field {
  return (
    [...shaping.notes.values.values()].findLast(({ declaredAt }) => declaredAt === declared.declaredAt) ?? declared
  );
}
