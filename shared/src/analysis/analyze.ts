import { checkCall } from "../checks/check-call";
import { failuresOf } from "../checks/comparisons";
import { type CheckedDialect, DIALECTS } from "../checks/dialects";
import type { Diagnostic, Problem } from "../diagnostics/problem";
import { MEGABYTE, overLimit, type Settings } from "../diagnostics/settings";
import { isError, preventsExpansion, rate } from "../diagnostics/severity";
import { bind } from "../evaluate/bind";
import type { Plan } from "../evaluate/plan";
import { Survey } from "../evaluate/survey";
import { warmUp } from "../evaluate/warm-up";
import { layOut, type NodeLayout, type PrintableCall } from "../print/layout";
import { Printer } from "../print/printer";
import type { Relation } from "../shape/relation";
import { type Scope, shape } from "../shape/shape";
import { stepNamed } from "../shape/steps";
import type { Template } from "../syntax/tree";
import { sourcesOf } from "../syntax/walk";
import type { Span } from "../text/span";
import type { Steps } from "../text/steps";
import { readTables } from "./read-tables";
import type { Surroundings } from "./surroundings";

/** Up to this many rows, a survey does not hold up a server noticeably. */
const LARGE_TABLE = 100_000;

/** A longer expansion is printed only once it is known to be sound and within its limit. */
const MAX_EARLY_LENGTH = 32 * MEGABYTE;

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
  /** The calls before it. */
  earlier: readonly CallAnalysis[];
  /** How long its expansion may be. */
  room: number;
}

/** Finds all that is wrong with a template, without printing it. */
export function* analyze(template: Template, surroundings: Surroundings): Steps<Analysis> {
  const { settings, problems: ofConfig } = surroundings.config;
  const dialect = DIALECTS[template.dialect];
  const calls: CallAnalysis[] = [];
  const told = new Set<string>();
  let room = settings.limits.outputMegabytes * MEGABYTE;
  for (const call of template.calls) {
    const result: CallAnalysis = { call, tables: [], diagnostics: [] };
    const problems = [...call.problems];
    yield* runStages({ template, dialect, surroundings, result, problems, earlier: calls, room });
    result.diagnostics = rate(withoutRepeats(problems, told), settings, call.allowed).sort(
      (a, b) => a.span.start - b.span.start,
    );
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

  const { bySource, first, files, ...read } = yield* readTables(template, call, dialect, work.surroundings);
  result.tables = files;
  report(work, read.problems);
  const named = sourcesOf(call).flatMap((source) =>
    source.named ? { source, found: work.earlier.find((other) => other.call === source.named!.call) } : [],
  );
  if (!bySource || named.some(({ found }) => !found?.scope)) return;

  const relations = new Map(named.map(({ source, found }) => [source, found!.scope!.relation]));
  const { scope, problems } = shape(template.source.text, call, dialect, (source) => bySource.get(source)!, relations);
  result.scope = scope;
  // A named table that is broken has said so itself.
  if (named.some(({ found }) => !found!.evaluation)) return;
  report(work, [...problems, ...dialect.checkNames(scope.fields)]);
  if (call.isGarbled || call.isOpenEnded || !call.root || !isSound(work)) return;

  yield* runSteps(work, scope);
  if (!isSound(work)) return;

  const plan = yield* planOf(scope);
  report(
    work,
    plan.blocks.flatMap(({ items }) => (items ? problemsOf(items.relation) : [])),
  );
  if (!isSound(work)) return;
  const layouts = layOut(template.source, call, template.source.lines.indentAt(call.span.start));
  const printer = work.surroundings.willExpand ? new Printer(layouts, MAX_EARLY_LENGTH) : undefined;
  const results = survey(work, plan, layouts, printer);
  result.survey = { plan, results };
  if (!isSound(work)) return;
  yield;

  report(work, yield* checkCall(template, dialect, plan, results, first!));
  if (isSound(work))
    result.evaluation = { plan, layouts, printed: printer?.isDone === false ? printer.finish() : undefined };
}

function* runSteps(work: Work, { call, relations, shaping, fields }: Scope): Steps<void> {
  for (const { origin } of new Set(fields.values())) if (origin) yield* origin.sheet.load(origin.index);
  const onlyChecks = (index: number): boolean => stepNamed(call.steps[index]?.keyword.name ?? "")?.onlyChecks === true;
  for (const [index, relation] of relations.entries()) {
    // What a call starts from has no problems of its own.
    if (index === 0) continue;
    void relation.size;
    report(work, [
      ...relation.problems,
      ...shaping.comparisons.flatMap((comparison) => failuresOf(comparison, work.dialect)),
    ]);
    if (!isSound(work) && !(onlyChecks(index - 1) && onlyChecks(index))) return;
    yield;
  }
  for (const field of new Set(fields.values())) {
    // An item gets its rows when its block is bound.
    if (field.role !== "piece") field.read();
    yield;
  }
}

function problemsOf(relation: Relation): Problem[] {
  void relation.size;
  return [relation, ...relation.dependents].flatMap(({ problems }) => problems);
}

function* planOf(scope: Scope): Steps<Plan> {
  const plan = bind(scope);
  if (scope.relation.size > LARGE_TABLE) yield* warmUp(plan);
  return plan;
}

function survey(work: Work, plan: Plan, layouts: readonly NodeLayout[], printer?: Printer): Survey {
  const lengths = layouts.map(({ gap, text }) => gap.length + text.length);
  const results = new Survey(plan, lengths, work.room, printer);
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

/** A computed column that fails does so wherever it is used, and is one mistake. */
function withoutRepeats(problems: readonly Problem[], told: Set<string>): Problem[] {
  return problems.filter(
    ({ code, span }) => !/^(?:bad-value|limit)$/.test(code) || told.size < told.add(`${span.start} ${span.end}`).size,
  );
}

function isSound({ problems }: Work): boolean {
  return !problems.some(preventsExpansion);
}
