import type { Problem } from "../diagnostics/problem";
import type { Dialect } from "../dialect/dialect";
import type { Block, Call, ColumnRef, Source, Step } from "../syntax/tree";
import { blocksOf, sourcesOf } from "../syntax/walk";
import type { Table } from "../table/table";
import { applyCompute } from "./compute";
import { applyFilter } from "./filter";
import { applyJoin } from "./join";
import { duplicateHeaders } from "./name-problems";
import { applyPivot } from "./pivot";
import { type Field, Relation } from "./relation";
import { Shaping } from "./shaping";
import { Sheet } from "./sheet";
import { applyUniqueBy } from "./unique-by";
import { applyUnnest, unnest, type Unnested } from "./unnest";

/** A call whose names have been found in its tables. */
export interface Scope {
  call: Call;
  dialect: Dialect;
  shaping: Shaping;
  /** What the steps end with, and the body starts from. */
  relation: Relation;
  /** What each `#items` makes of that. */
  items: Map<Block, Unnested>;
  /** All of these, and those between the steps, each after those that it is made from. */
  relations: Relation[];
  fields: Map<ColumnRef, Field>;
}

type Apply<Kind> = (step: Step & { kind: Kind }, before: Relation, shaping: Shaping) => Relation;

const STEPS: { [Kind in Step["kind"]]: Apply<Kind> } = {
  compute: applyCompute,
  filter: applyFilter,
  unique_by: applyUniqueBy,
  unnest: applyUnnest,
  join: applyJoin,
  pivot: applyPivot,
};

/** Finds the column behind each name, step by step. No row is looked at until a relation is asked for its own. */
export function shape(
  call: Call,
  dialect: Dialect,
  tablesOf: (source: Source) => readonly Table[],
): { scope: Scope; problems: Problem[] } {
  const sheets = sourcesOf(call).map(
    (source) => new Sheet(source, tablesOf(source), source.options.split_digits ?? call.options.split_digits ?? true),
  );
  const shaping = new Shaping(dialect, sheets);
  const { names } = shaping;
  const relations = [Relation.of(sheets[0]!)];
  names.open(call.span, relations[0]!);
  for (const step of call.steps) {
    const relation = (STEPS[step.kind] as Apply<Step["kind"]>)(step, relations.at(-1)!, shaping);
    if (step.span.end < call.span.end) names.open({ start: step.span.end, end: call.span.end }, relation);
    relations.push(relation);
  }
  const relation = relations.at(-1)!;

  const items = new Map<Block, Unnested>();
  for (const block of blocksOf(call)) {
    if (!block.pieces) continue;
    const unnested = unnest(block.pieces, names.relationAt(block.keyword.start), shaping);
    names.open(block.body.span, unnested.relation);
    items.set(block, unnested);
    relations.push(unnested.relation);
  }
  for (const column of call.columns) names.resolve(column);
  const { fields, problems } = names;
  if (dialect.name === "crate") problems.push(...duplicateHeaders(fields));
  return { scope: { call, dialect, shaping, relation, items, relations, fields }, problems };
}
