// The few repetitions of a call that a question about its Rust needs.
import { evaluate } from "../evaluate/evaluate";
import type { Groups } from "../evaluate/groups";
import type { BlockPlan, Plan } from "../evaluate/plan";
import type { Rendering } from "../evaluate/rendering";
import type { Relation } from "../shape/relation";
import type { Substitution } from "../syntax/tree";
import { lastAtMost } from "../text/span";

/** A table of up to this many rows is given whole. */
const SMALL_TABLE = 200;
/** Of a larger one, each block gives its first repetitions, and as many again that are asked for by name. */
const FIRST_REPETITIONS = 20;
const NAMING_FORMS = new Set<Substitution["form"]>(["ident", "CONST", "Type", "tokens"]);

/** One run through a body. */
export interface Repetition {
  isElse: boolean;
  /** By node id. */
  substitutions: Map<number, { text: string; unit: number }>;
  blocks: Map<number, Repetition[]>;
}

/** The names that must be there, in whatever row they stand. */
export interface Wanted {
  names: ReadonlySet<string>;
  /** The start of a name that is being typed. */
  prefix: string;
  /** Chooses the rows instead. */
  unitsOf?: (plan: Plan) => Map<Relation, Set<number>>;
}

export interface Sample {
  /** Of the outermost block. */
  repetitions: Repetition[];
  /** Those that it has a repetition of, as `keyOfBody` names them. */
  bodies: ReadonlySet<string>;
  isCut: boolean;
}

export function keyOfBody(blockId: number, isElse: boolean): string {
  return `${blockId} ${isElse}`;
}

/** Most keystrokes want the same rows as the one before. */
const lastSamples = new WeakMap<Plan, { key: string; sample: Sample }>();

export function sampleOf(plan: Plan, wanted: Wanted): Sample {
  const units = plan.relation.size <= SMALL_TABLE ? undefined : (wanted.unitsOf?.(plan) ?? wantedUnits(plan, wanted));
  const key = [...(units?.values() ?? [])].map((set) => [...set].join()).join(";");
  if (lastSamples.get(plan)?.key !== key) lastSamples.set(plan, { key, sample: takeSample(plan, units) });
  return lastSamples.get(plan)!.sample;
}

function takeSample(plan: Plan, units: ReadonlyMap<Relation, ReadonlySet<number>> | undefined): Sample {
  const counts = new Map<BlockPlan, number>();
  const open: Pick<Repetition, "substitutions" | "blocks">[] = [{ substitutions: new Map(), blocks: new Map() }];
  const bodies = new Set<string>();
  let isCut = false;
  evaluate(plan, {
    isDone: false,
    text: () => {},
    substitution: ({ node, rendering }, unit) =>
      void open.at(-1)!.substitutions.set(node.id, { text: rendering.textAt(unit), unit }),
    enter(block, bodyPlan, groups, group) {
      const count = counts.get(block) ?? 0;
      const isElse = bodyPlan !== block.body;
      const hasRoom = isElse || group === 0 || count < (units ? FIRST_REPETITIONS : SMALL_TABLE);
      if (!hasRoom && !hasAny(groups, group, units?.get(block.relation))) return !(isCut = true);
      counts.set(block, count + 1);
      const { id } = block.node;
      const repetition: Repetition = {
        isElse,
        substitutions: new Map(),
        blocks: new Map(),
      };
      const { blocks } = open.at(-1)!;
      if (!blocks.get(id)?.push(repetition)) blocks.set(id, [repetition]);
      bodies.add(keyOfBody(id, isElse));
      open.push(repetition);
      return true;
    },
    leave: () => void open.pop(),
  });
  return { repetitions: open[0]!.blocks.get(plan.root.node.id) ?? [], bodies, isCut };
}

function hasAny({ units, starts, ends }: Groups, group: number, wanted: ReadonlySet<number> | undefined): boolean {
  if (!wanted?.size) return false;
  for (let index = starts[group]!; index < ends[group]!; index++) if (wanted.has(units[index]!)) return true;
  return false;
}

function wantedUnits({ substitutions }: Plan, { names, prefix }: Wanted): Map<Relation, Set<number>> {
  const byRelation = new Map<Relation, Set<number>>();
  for (const { node, rendering, owner } of substitutions) {
    if (!NAMING_FORMS.has(node.form)) continue;
    const { relation } = owner;
    if (!byRelation.has(relation)) byRelation.set(relation, new Set());
    const found = byRelation.get(relation)!;
    const { units, sorted } = namesOf(rendering, relation.size);
    for (const name of names) if (units.has(name)) found.add(units.get(name)!);
    if (prefix === "") continue;
    const typed = prefix.toLowerCase();
    const first = lastAtMost(sorted.length, (index) => (sorted[index]!.key < typed ? 0 : 1), 0) + 1;
    for (const { key, unit } of sorted.slice(first, first + FIRST_REPETITIONS))
      if (key.startsWith(typed)) found.add(unit);
  }
  return byRelation;
}

interface Names {
  /** The first unit that gives each. */
  units: Map<string, number>;
  /** In lower case. */
  sorted: { key: string; unit: number }[];
}

/** A rendering outlives the edits of its template, so its rows are read once and not at each keystroke. */
const known = new WeakMap<Rendering, Names>();

function namesOf(rendering: Rendering, size: number): Names {
  if (!known.has(rendering)) {
    const units = new Map<string, number>();
    for (let unit = size - 1; unit >= 0; unit--) {
      const text = rendering.textAt(unit);
      if (/^[^\s\d"'-][^\s"']*$/.test(text)) units.set(text, unit);
    }
    const sorted = Array.from(units, ([name, unit]) => ({ key: name.toLowerCase(), unit }));
    known.set(rendering, { units, sorted: sorted.sort((a, b) => (a.key < b.key ? -1 : 1)) });
  }
  return known.get(rendering)!;
}
