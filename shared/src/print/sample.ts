// The few repetitions of a call that a question about its Rust needs.
import { evaluate } from "../evaluate/evaluate";
import type { Groups } from "../evaluate/groups";
import type { BlockPlan, Plan } from "../evaluate/plan";
import type { Rendering } from "../evaluate/rendering";
import type { Relation } from "../shape/relation";
import type { Body, Substitution } from "../syntax/tree";
import { lastAtMost } from "../text/span";

/** A table of up to this many rows is given whole. */
const SMALL_TABLE = 200;
/** Of a larger one, each block gives its first repetitions, and as many again that are asked for by name. */
const FIRST_REPETITIONS = 20;
const NAMING_FORMS = new Set<Substitution["form"]>(["ident", "CONST", "Type", "tokens"]);

/** One run through a body. */
export interface Repetition {
  body: Body;
  /** By node id. */
  substitutions: Map<number, { text: string; unit: number }>;
  blocks: Map<number, Repetition[]>;
}

/** The names that must be there, in whatever row they stand. */
export interface Wanted {
  names: ReadonlySet<string>;
  /** The start of a name that is being typed. */
  prefix: string;
}

export interface Sample {
  /** Of the outermost block. */
  repetitions: Repetition[];
  bodies: Set<Body>;
  isCut: boolean;
}

export function sampleOf(plan: Plan, wanted: Wanted): Sample {
  const isSmall = plan.relation.size <= SMALL_TABLE;
  const units = isSmall ? undefined : wantedUnits(plan, wanted);
  const counts = new Map<BlockPlan, number>();
  const open: Pick<Repetition, "substitutions" | "blocks">[] = [{ substitutions: new Map(), blocks: new Map() }];
  const bodies = new Set<Body>();
  let isCut = false;
  evaluate(plan, {
    isDone: false,
    text: () => {},
    substitution: ({ node, rendering }, unit) =>
      void open.at(-1)!.substitutions.set(node.id, { text: rendering.textAt(unit), unit }),
    enter(block, bodyPlan, groups, group) {
      const count = counts.get(block) ?? 0;
      const isElse = bodyPlan !== block.body;
      const hasRoom = isElse || group === 0 || count < (isSmall ? SMALL_TABLE : FIRST_REPETITIONS);
      if (!hasRoom && !hasAny(groups, group, units?.get(block.relation))) return !(isCut = true);
      counts.set(block, count + 1);
      const { id, body, otherwise } = block.node;
      const repetition: Repetition = {
        body: isElse ? otherwise!.body : body,
        substitutions: new Map(),
        blocks: new Map(),
      };
      const { blocks } = open.at(-1)!;
      if (!blocks.get(id)?.push(repetition)) blocks.set(id, [repetition]);
      bodies.add(repetition.body);
      open.push(repetition);
      return true;
    },
    leave: () => void open.pop(),
  });
  return { repetitions: open[0]!.blocks.get(plan.root.node.id) ?? [], bodies, isCut };
}

function hasAny({ units, starts, ends }: Groups, group: number, flags: Uint8Array | undefined): boolean {
  if (!flags) return false;
  for (let index = starts[group]!; index < ends[group]!; index++) if (flags[units[index]!]) return true;
  return false;
}

function wantedUnits({ substitutions }: Plan, { names, prefix }: Wanted): Map<Relation, Uint8Array> {
  const byRelation = new Map<Relation, Uint8Array>();
  for (const { node, rendering, owner } of substitutions) {
    if (!NAMING_FORMS.has(node.form)) continue;
    const { relation } = owner;
    if (!byRelation.has(relation)) byRelation.set(relation, new Uint8Array(relation.size));
    const flags = byRelation.get(relation)!;
    const { units, sorted } = namesOf(rendering, relation.size);
    for (const name of names) if (units.has(name)) flags[units.get(name)!] = 1;
    if (prefix === "") continue;
    const typed = prefix.toLowerCase();
    const first = lastAtMost(sorted.length, (index) => (sorted[index]!.key < typed ? 0 : 1), 0) + 1;
    for (const { key, unit } of sorted.slice(first, first + FIRST_REPETITIONS))
      if (key.startsWith(typed)) flags[unit] = 1;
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
