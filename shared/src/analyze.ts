import { checkCells } from "./checks/cells";
import { resolveColumns } from "./checks/columns";
import { checkComparisons } from "./checks/comparisons";
import { checkTracking } from "./checks/crate-build";
import { checkGroups } from "./checks/groups";
import { checkLegacy } from "./checks/legacy";
import { checkOrderKeys } from "./checks/numbers";
import { checkSlips, checkStrays } from "./checks/slips";
import { tableProblem } from "./checks/table-notes";
import { checkTraps } from "./checks/traps";
import { checkVariantOrder } from "./checks/variant-order";
import type { Diagnostic, Problem } from "./diagnostics/problem";
import { isError, preventsExpansion, rate } from "./diagnostics/severity";
import { CRATE } from "./dialect/crate";
import { STANDALONE } from "./dialect/standalone";
import { bind } from "./evaluate/bind";
import type { Plan, Scope } from "./evaluate/plan";
import { Survey } from "./evaluate/survey";
import { warmUp } from "./evaluate/warm-up";
import { layOut, type NodeLayout } from "./print/layout";
import { MEGABYTE, overLimit, type Settings } from "./settings";
import type { Call, Template } from "./syntax/tree";
import { isRefusal, type Refusal } from "./table/note";
import type { TableSource } from "./table/source";
import type { Steps } from "./text/steps";

/** Up to this many rows, a survey does not hold up a server noticeably. */
const LARGE_TABLE = 100_000;

export interface TableRequest {
  path: string;
  /** What a relative path starts from: the template's folder or, in version 0.1, that of `Cargo.toml`. */
  base: "template" | "manifest";
}

export interface FoundTable {
  source: TableSource;
  /** For a request with another base, the same table as the template's folder sees it. */
  pathFromTemplate?: string;
}

export type FindTable = (request: TableRequest) => FoundTable | (Refusal & { meantPath?: string });

export interface Analysis {
  template: Template;
  calls: CallAnalysis[];
  diagnostics: Diagnostic[];
  hasErrors: boolean;
}

export interface CallAnalysis {
  call: Call;
  /** Known as soon as the table could be read, even if the call is half-typed. */
  scope?: Scope;
  /** Known if the call is whole and its columns exist, even if blocks or cells then failed. */
  survey?: { plan: Plan; results: Survey };
  /** Known only if the call expands. */
  evaluation?: Evaluation;
  diagnostics: Diagnostic[];
}

export interface Evaluation {
  plan: Plan;
  layouts: NodeLayout[];
}

/** Finds all that is wrong with a template, without printing it. */
export function* analyze(template: Template, findTable: FindTable, settings: Settings): Steps<Analysis> {
  const calls: CallAnalysis[] = [];
  let room = settings.limits.outputMegabytes * MEGABYTE;
  for (const call of template.calls) {
    const problems = [...call.problems];
    const found = yield* examine(template, call, findTable, room, problems);
    if (found.survey?.results.isDone) {
      problems.push({
        code: "limit",
        span: call.name,
        message: overLimit("The expansion is larger than", "outputMegabytes", settings),
      });
    } else room -= found.survey?.results.length ?? 0;
    const evaluation = problems.some(preventsExpansion) ? undefined : found.evaluation;
    const diagnostics = rate(problems, settings, call.allowed).sort((a, b) => a.span.start - b.span.start);
    calls.push({ ...found, call, evaluation, diagnostics });
  }
  const diagnostics = [
    ...rate([...template.problems, ...checkStrays(template)], settings),
    ...calls.flatMap((call) => call.diagnostics),
  ];
  return { template, calls, diagnostics, hasErrors: diagnostics.some(isError) };
}

export function tableRequestOf({ path, root }: Call): TableRequest | undefined {
  return path && { path: path.value, base: root?.isLegacy ? "manifest" : "template" };
}

/** Goes as far as the call allows. Each stage runs only on what the one before found sound, so no mistake cascades. */
function* examine(
  template: Template,
  call: Call,
  findTable: FindTable,
  room: number,
  problems: Problem[],
): Steps<Pick<CallAnalysis, "scope" | "survey" | "evaluation">> {
  const { source } = template;
  const dialect = template.dialect === "crate" ? CRATE : STANDALONE;
  const report = (found: readonly Problem[]): void => {
    if (!call.isGarbled) for (const problem of found) problems.push(problem);
  };
  const request = tableRequestOf(call);
  if (!request) return {};
  const found = findTable(request);
  const pathFromTemplate = isRefusal(found) ? undefined : found.pathFromTemplate;
  report(checkLegacy(source, call, pathFromTemplate));
  const table = isRefusal(found) ? found : yield* dialect.readTable(found.source, call);
  if (isRefusal(table) || isRefusal(found)) {
    if (isRefusal(table))
      report([tableProblem(template, call, table.refusal, isRefusal(found) ? found.meantPath : undefined)]);
    return {};
  }
  report(table.notes.map((note) => tableProblem(template, call, note)));

  const resolved = resolveColumns(call, dialect, table);
  const { scope } = resolved;
  report(resolved.problems);
  if (call.isGarbled || call.isOpenEnded || !call.root || problems.some(preventsExpansion)) return { scope };

  for (const field of new Set(scope.fields.values())) {
    scope.relation.columnOf(field);
    yield;
  }
  const plan = bind(scope);
  if (scope.relation.size > LARGE_TABLE) yield* warmUp(plan);
  const layouts = layOut(source, call, source.lines.indentAt(call.span.start));
  const results = new Survey(
    plan,
    layouts.map(({ gap, text }) => gap.length + text.length),
    room,
  );
  const survey = { plan, results };
  if (results.isDone) return { scope, survey };
  yield;

  const traps = dialect === CRATE ? yield* checkTraps(plan, results, found.source, template) : [];
  // A cell that cannot be compared counts as not matching, which may be all that is wrong with the groups.
  const groupProblems = plan.comparisons.some(({ failures }) => failures.size > 0) ? [] : checkGroups(plan, results);
  report([
    ...traps,
    ...groupProblems,
    ...checkComparisons(plan, results, traps),
    ...checkCells(plan, results, source.text),
    ...checkOrderKeys(plan),
    ...checkSlips(source, scope),
    ...checkVariantOrder(template, plan),
    ...checkTracking(template, call),
  ]);
  return { scope, survey, evaluation: { plan, layouts } };
}
