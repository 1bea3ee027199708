import { MAX_RELATED } from "../diagnostics/problem";
import type { Relation } from "../shape/relation";
import type { Text } from "../syntax/tree";
import { evaluate, type Visitor } from "./evaluate";
import type { Groups } from "./groups";
import type { BlockPlan, BodyPlan, Plan, SubstitutionPlan } from "./plan";

/** What happened to one block, over all the groups of its parent. */
export interface Tally {
  runs: number;
  groups: number;
  units: number;
  /** The most groups of one run. */
  most: number;
  /** The runs that found no group where one was needed, or several. */
  none?: Incident;
  many?: Incident;
  /** The runs of a `#find` whose one group had several rows. */
  merged?: Incident;
  /** For the body and the `#else`, which units were in a group that they were evaluated for. */
  reached: [Uint8Array | undefined, Uint8Array | undefined];
}

export interface Incident {
  count: number;
  /** Of the first time: the enclosing groups, outermost first, and the number of groups or rows. */
  path: { block: BlockPlan; unit: number }[];
  size: number;
  /** Rows that show it, from all times. */
  units: number[];
}

/** Evaluates a call without printing it, and keeps what the checks need. */
export class Survey implements Visitor {
  isDone = false;
  /** Close to the length of the expansion, until it passes `maxLength`. */
  length = 0;
  private readonly tallies: Tally[] = [];
  /** By block id: the first unit of the group that is being evaluated. */
  private readonly openUnits: Int32Array;

  constructor(
    private readonly plan: Plan,
    /** By node id: how long it prints, with the white space before it. */
    private readonly fixedLengths: readonly number[],
    private readonly maxLength: number,
    /** Is shown all that the survey sees, until it is done. That spares an evaluation of its own. */
    private companion?: Required<Omit<Visitor, "grouped">>,
  ) {
    for (const block of plan.blocks)
      this.tallies[block.node.id] = { runs: 0, groups: 0, units: 0, most: 0, reached: [undefined, undefined] };
    this.openUnits = new Int32Array(plan.call.nodes.length);
    evaluate(plan, this);
    this.companion = undefined;
  }

  tally(block: { node: { id: number } }): Tally {
    return this.tallies[block.node.id]!;
  }

  /** Which units the substitution was printed for. */
  printed(substitution: SubstitutionPlan): Uint8Array | undefined {
    const { owner, body } = substitution;
    if (owner.body === body) return this.tally(owner).reached[0];
    return this.tally(this.plan.blocks.find(({ otherwise }) => otherwise === body)!).reached[1];
  }

  text(node: Text, unit: number): void {
    this.companion?.text(node, unit);
    this.add(this.fixedLengths[node.id]!);
  }

  substitution(plan: SubstitutionPlan, unit: number): void {
    const { node, rendering } = plan;
    this.companion?.substitution(plan, unit);
    this.add(this.fixedLengths[node.id]! + rendering.lengthAt(unit));
  }

  block(block: BlockPlan): boolean {
    this.companion?.block(block);
    return true;
  }

  grouped(block: BlockPlan, groups: Groups, isAllowed: boolean): void {
    const tally = this.tally(block);
    tally.runs++;
    tally.groups += groups.count;
    tally.units += groups.size;
    if (groups.count > tally.most) tally.most = groups.count;
    if (!isAllowed || (groups.size > 1 && block.node.directive === "find")) this.examine(block, groups, isAllowed);
  }

  enter(block: BlockPlan, body: BodyPlan, groups: Groups, group: number): boolean {
    this.companion?.enter(block, body, groups, group);
    const { reached } = this.tally(block);
    groups.mark(
      group,
      (reached[body === block.body ? 0 : 1] ??= new Uint8Array(this.relationOf(block, body).size || 1)),
    );
    if (body === block.body) {
      this.openUnits[block.node.id] = groups.first(group);
      if (group > 0) this.add(this.fixedLengths[block.node.id]!);
    }
    return true;
  }

  leave(block: BlockPlan, body: BodyPlan): void {
    this.companion?.leave(block, body);
    if (this.companion?.isDone) this.companion = undefined;
  }

  private relationOf(block: BlockPlan, body: BodyPlan): Relation {
    return body === block.body ? block.relation : (block.parent ?? this.plan).relation;
  }

  private add(length: number): void {
    this.length += length;
    if (this.length > this.maxLength) this.isDone = true;
  }

  private examine(block: BlockPlan, groups: Groups, isAllowed: boolean): void {
    const tally = this.tally(block);
    if (!isAllowed && groups.count === 0) {
      tally.none = this.record(
        block,
        tally.none,
        0,
        block.parent?.keys.length ? [this.openUnits[block.parent.node.id]!] : [],
      );
    } else if (!isAllowed) {
      const firsts = Array.from({ length: Math.min(groups.count, MAX_RELATED) }, (_, group) => groups.first(group));
      tally.many = this.record(block, tally.many, groups.count, firsts);
    } else if (groups.count === 1 && block.keys.length > 0) {
      const { relation } = block;
      const rows = groups
        .members(0)
        .filter((unit, index, all) => index === 0 || relation.rowOf(unit) !== relation.rowOf(all[index - 1]!));
      if (rows.length > 1)
        tally.merged = this.record(block, tally.merged, rows.length, [...rows.subarray(0, MAX_RELATED)]);
    }
  }

  private pathTo({ parent }: BlockPlan): Incident["path"] {
    return parent ? [...this.pathTo(parent), { block: parent, unit: this.openUnits[parent.node.id]! }] : [];
  }

  private record(block: BlockPlan, known: Incident | undefined, size: number, units: readonly number[]): Incident {
    const incident = known ?? { count: 0, size, units: [], path: this.pathTo(block) };
    incident.count++;
    incident.units.push(...units.slice(0, MAX_RELATED - incident.units.length));
    return incident;
  }
}
