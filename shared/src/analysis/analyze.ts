import { checkCall } from "../checks/check-call";
import { type CheckedDialect, DIALECTS } from "../checks/dialects";
import { checkLegacy } from "../checks/legacy";
import { tableProblem } from "../checks/table-notes";
import type { Diagnostic, Problem } from "../diagnostics/problem";
import { MEGABYTE, overLimit, type Settings } from "../diagnostics/settings";
import { isError, preventsExpansion, rate } from "../diagnostics/severity";
import { bind } from "../evaluate/bind";
import type { Plan } from "../evaluate/plan";
import { Survey } from "../evaluate/survey";
import { warmUp } from "../evaluate/warm-up";
import { layOut, type NodeLayout, type PrintableCall } from "../print/layout";
import { type Scope, shape } from "../shape/shape";
import type { Template } from "../syntax/tree";
import { isRefusal } from "../table/note";
import type { TableSource } from "../table/source";
import type { Table } from "../table/table";
import type { Span } from "../text/span";
import type { Steps } from "../text/steps";
import { type Surroundings, tableRequestOf } from "./surroundings";

/** Up to this many rows, a survey does not hold up a server noticeably. */
const LARGE_TABLE = 100_000;

export interface Analysis {
  template: Template;
  calls: CallAnalysis[];
  diagnostics: Diagnostic[];
  hasErrors: boolean;
  settings: Settings;
}

export interface CallAnalysis extends PrintableCall {
  /** The tables that it names, whether they could be read or not. */
  tables: { span: Span; file: string }[];
  /** Known as soon as the table could be read, even if the call is half-typed. */
  scope?: Scope;
  /** Known if the call is whole and its columns exist, even if blocks or cells then failed. */
  survey?: { plan: Plan; results: Survey };
  diagnostics: Diagnostic[];
}

/** One call on its way through the stages. */
interface Work {
  template: Template;
  dialect: CheckedDialect;
  surroundings: Surroundings;
  result: CallAnalysis;
  problems: Problem[];
  /** How long its expansion may be. */
  room: number;
}

/** Finds all that is wrong with a template, without printing it. */
export function* analyze(template: Template, surroundings: Surroundings): Steps<Analysis> {
  const { settings, problems: ofConfig } = surroundings.config;
  const dialect = DIALECTS[template.dialect];
  const calls: CallAnalysis[] = [];
  let room = settings.limits.outputMegabytes * MEGABYTE;
  for (const call of template.calls) {
    const result: CallAnalysis = { call, tables: [], diagnostics: [] };
    const problems = [...call.problems];
    yield* runStages({ template, dialect, surroundings, result, problems, room });
    result.diagnostics = rate(problems, settings, call.allowed).sort((a, b) => a.span.start - b.span.start);
    if (result.survey?.results.isDone === false) room -= result.survey.results.length;
    calls.push(result);
  }
  const outside = [
    ...template.calls.slice(0, 1).flatMap(({ name }) => ofConfig.map((problem) => ({ ...problem, span: name }))),
    ...template.problems,
    ...dialect.checkOutside(template),
  ];
  const diagnostics = [...rate(outside, settings), ...calls.flatMap((call) => call.diagnostics)];
  return { template, calls, diagnostics, settings, hasErrors: diagnostics.some(isError) };
}

/** Goes as far as the call allows. Each stage runs only on what the one before found sound, so no mistake cascades. */
function* runStages(work: Work): Steps<void> {
  const { template, dialect, result } = work;
  const { call } = result;

  const read = yield* readTable(work);
  if (!read) return;

  const { scope, problems } = shape(call, dialect, read.table);
  result.scope = scope;
  report(work, problems);
  if (call.isGarbled || call.isOpenEnded || !call.root || !isSound(work)) return;

  const plan = yield* planOf(scope);
  const layouts = layOut(template.source, call, template.source.lines.indentAt(call.span.start));
  const results = survey(work, plan, layouts);
  result.survey = { plan, results };
  if (!isSound(work)) return;
  yield;

  report(work, yield* checkCall(template, dialect, plan, results, read.source));
  if (isSound(work)) result.evaluation = { plan, layouts };
}

function* readTable(work: Work): Steps<{ source: TableSource; table: Table } | undefined> {
  const { template, dialect, surroundings, result } = work;
  const { call } = result;
  const request = tableRequestOf(call);
  if (!request) return undefined;
  const found = surroundings.findTable(request);
  const file = isRefusal(found) ? found.file : found.source.file;
  if (file !== undefined) result.tables.push({ span: request.span, file });
  report(work, checkLegacy(template.source, call, isRefusal(found) ? undefined : found.pathFromTemplate));
  if (isRefusal(found)) return report(work, [tableProblem(template, call, found.refusal)]);

  const table = yield* dialect.readTable(found.source, call);
  const notes = [...(found.notes ?? []), ...(isRefusal(table) ? [table.refusal] : table.notes)];
  report(
    work,
    notes.map((note) => tableProblem(template, call, note)),
  );
  return isRefusal(table) ? undefined : { source: found.source, table };
}

function* planOf(scope: Scope): Steps<Plan> {
  for (const field of new Set(scope.fields.values())) {
    scope.relation.columnOf(field);
    yield;
  }
  const plan = bind(scope);
  if (scope.relation.size > LARGE_TABLE) yield* warmUp(plan);
  return plan;
}

function survey(work: Work, plan: Plan, layouts: readonly NodeLayout[]): Survey {
  const lengths = layouts.map(({ gap, text }) => gap.length + text.length);
  const results = new Survey(plan, lengths, work.room);
  if (results.isDone) {
    const message = overLimit("The expansion is larger than", "outputMegabytes", work.surroundings.config.settings);
    report(work, [{ code: "limit", span: plan.call.name, message }]);
  }
  return results;
}

/** All that is found in a garbled call is an effect of its one mistake. */
function report({ result, problems }: Work, found: readonly Problem[]): undefined {
  if (!result.call.isGarbled) for (const problem of found) problems.push(problem);
  return undefined;
}

function isSound({ problems }: Work): boolean {
  return !problems.some(preventsExpansion);
}
