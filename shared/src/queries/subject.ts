// What stands at a place in a template, and what it comes to.
import type { Analysis, CallAnalysis } from "../analysis/analyze";
import { METHODS } from "../cells/methods";
import { isError } from "../diagnostics/severity";
import { type Excerpt, EXCERPT_LIMITS, excerptsOf } from "../print/excerpts";
import type { Field } from "../shape/relation";
import type { Scope } from "../shape/shape";
import type { Block, Value } from "../syntax/tree";
import { blocksOf, partsOfValue, substitutionsOf, valuesOf } from "../syntax/walk";
import { delimiterName } from "../table/note";
import type { Table } from "../table/table";
import { sliceOf, type Span } from "../text/span";
import { columnFacts, type ColumnFacts } from "./columns";
import { type Grouping, groupingOf } from "./groupings";
import { allFields } from "./names";
import { optionAt } from "./option-subject";
import { type Results, resultsOf, resultsOfValue } from "./results";

export type Subject = { span: Span } & (
  | { kind: "table"; tables: TableFacts[] }
  | { kind: "step"; step: string; rowsBefore?: number; rowsAfter?: number }
  | { kind: "value"; usage: string; about: string; results?: Results }
  | { kind: "column"; column: ColumnFacts; results?: Results }
  | { kind: "substitution"; directive?: string; results?: Results }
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
  /** The directive, if the place is its keyword. */
  directive?: string;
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
    const isPrinted = node?.values.some((value) => value === column);
    const definition = survey && computedBy(scope, field);
    return {
      kind: "column",
      span: column.span,
      column: columnFacts(field),
      results: isPrinted ? results : definition && resultsOfValue(scope, definition),
    };
  }
  const value = valueSubjectAt(scope, holds, survey !== undefined);
  if (value) return value;
  if (node) {
    const directive = /^#\s*\w*/.exec(template.source.text.slice(node.span.start, node.span.end))![0];
    const isOnKeyword = offset < node.span.start + Math.max(2, directive.length);
    const name = directive.length > 1 ? directive.replace(/\s/g, "") : node.form === "tokens" ? "#(…)" : '#("…")';
    return { kind: "substitution", span: node.span, results, directive: isOnKeyword ? name : undefined };
  }
  for (const [index, { span, kind }] of call.steps.entries()) {
    const step = /^\w+/.exec(sliceOf(template.source.text, span))?.[0] ?? kind;
    const keyword = { start: span.start, end: span.start + step.length };
    const [rowsBefore, rowsAfter] = survey ? scope.relations.slice(index, index + 2).map(({ size }) => size) : [];
    if (holds(keyword)) return { kind: "step", span: keyword, step, rowsBefore, rowsAfter };
  }

  const isCall = holds({ start: call.span.start, end: call.name.end });
  const block = isCall
    ? call.root
    : blocksOf(call).findLast(({ header, otherwise }) => holds(header) || (otherwise && holds(otherwise.keyword)));
  if (!block) return undefined;
  const span = isCall ? call.name : holds(block.header) ? block.header : block.otherwise!.keyword;
  const isOnKeyword = !isCall && block.directive !== "bare" && holds(block.keyword);
  const directive = isOnKeyword ? `#${block.directive}` : span === block.otherwise?.keyword ? "#else" : undefined;
  return { kind: "block", span, directive, ...blockFacts(found, block, isCall) };
}

/** On the name of a method or function, or on `match`. */
function valueSubjectAt(scope: Scope, holds: (span: Span) => boolean, isEvaluated: boolean): Subject | undefined {
  for (const value of valuesOf(scope.call).flatMap(partsOfValue)) {
    if (value.kind !== "application" && value.kind !== "match") continue;
    const { span } =
      value.kind === "match"
        ? { span: { start: value.span.start, end: value.span.start + "match".length } }
        : value.method;
    if (!holds(span)) continue;
    const name = value.kind === "match" ? undefined : value.method.name;
    const method = name === undefined ? undefined : METHODS.get(name);
    const usage = method ? `${name}(${method.parameters.join(", ")})` : (name ?? "match");
    const about = method?.about ?? (name ? "Compares two values" : "The value of the first arm that fits");
    return { kind: "value", span, usage, about, results: isEvaluated ? resultsOfValue(scope, value) : undefined };
  }
  return undefined;
}

function computedBy({ call }: Scope, { declaredAt }: Field): Value | undefined {
  return call.steps
    .flatMap((step) => (step.kind === "compute" ? step.columns : []))
    .find(({ span }) => span === declaredAt)?.value;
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
