import type { Problem } from "../diagnostics/problem";
import type { Dialect } from "../dialect/dialect";
import type { Call, ColumnRef, Node, Source } from "../syntax/tree";
import { keysOfBlock, sourcesOf } from "../syntax/walk";
import type { Table } from "../table/table";
import { distinctUnits } from "./distinct";
import { unclearReadings } from "./readings";
import type { Field, Relation } from "./relation";
import { Shaping } from "./shaping";
import { Sheet } from "./sheet";
import { mistakeInStep, stepNamed } from "./steps";
import { unnest } from "./unnest";
import { fieldTaken } from "./values";

/** A call whose names have been found in its tables. */
export interface Scope {
  call: Call;
  dialect: Dialect;
  shaping: Shaping;
  /** What the steps end with, and the body starts from. */
  relation: Relation;
  /** What the call starts from, and what each step makes of that. */
  relations: Relation[];
  fields: Map<ColumnRef, Field>;
}

/** Finds the column behind each name, step by step. No row is looked at until a relation is asked for its own. */
export function shape(
  text: string,
  call: Call,
  dialect: Dialect,
  tablesOf: (source: Source) => readonly Table[],
  named: ReadonlyMap<Source, Relation>,
): { scope: Scope; problems: Problem[] } {
  const sheets = sourcesOf(call).flatMap(
    (source) =>
      named.get(source)?.sheets ??
      new Sheet(source, tablesOf(source), source.options.split_digits ?? call.options.split_digits ?? true),
  );
  const shaping = new Shaping(dialect, [...new Set(sheets)], named);
  const { names } = shaping;
  const relations = [shaping.relationOf(call)];
  names.open(call.span, relations[0]!);
  const mistake = call.steps.map(mistakeInStep).find(Boolean);
  for (const step of call.steps) {
    const before = relations.at(-1)!;
    const relation = mistakeInStep(step) ? before : stepNamed(step.keyword.name)!.apply(step, before, shaping);
    if (step.span.end < call.span.end) names.open({ start: step.span.end, end: call.span.end }, relation);
    relations.push(relation);
  }
  for (const node of call.nodes) checkKinds(node, shaping);
  for (const column of call.columns) names.resolve(column);
  const { fields } = names;
  // Without the whole step, names after it may be unknown or mean something else.
  const unclear = mistake ? [mistake] : unclearReadings(text, call, shaping);
  const problems = unclear.length > 0 ? unclear : [...names.problems, ...shaping.notes.mistakes.values()];
  return { scope: { call, dialect, shaping, relation: relations.at(-1)!, relations, fields }, problems };
}

/** Binds the values of a node only for their kinds, and declares its item. Evaluating binds them to their groups. */
function checkKinds(node: Node, shaping: Shaping): void {
  if (node.kind === "text") return;
  const context = shaping.contextOf(shaping.names.relationAt(node.span.start));
  if (node.kind === "substitution") return node.values.forEach((value) => fieldTaken(value, "single", context));
  const { condition, items, body } = node;
  if (condition) fieldTaken(condition, "truth", context);
  for (const { value } of keysOfBlock(node)) fieldTaken(value, "single", context);
  if (!items) return;
  const { relation } = context;
  const list = fieldTaken(items.list, "list", context);
  shaping.names.open(
    body.span,
    unnest(items.name, list, items.list.span, relation, () => distinctUnits(relation.columnOf(list))).relation,
  );
}
