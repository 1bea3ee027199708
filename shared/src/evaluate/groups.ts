import type { Predicate } from "../dialect/dialect";
import type { Column } from "../table/column";
import { compareUtf8 } from "../text/utf8-order";
import type { BlockPlan } from "./plan";

/** The groups of one run of a block. The buffers are reused from run to run, since most runs have only a row or two. */
export class Groups {
  count = 0;
  /** How many units met the block's condition. */
  size = 0;
  units = new Int32Array(1);
  starts = new Int32Array(1);
  ends = new Int32Array(1);

  /** One group of all units: where the outermost block starts. */
  static ofAll(size: number): Groups {
    const all = new Groups();
    all.units = new Int32Array(size || 1);
    for (let unit = 0; unit < size; unit++) all.units[unit] = unit;
    all.count = 1;
    all.ends[0] = all.size = size;
    return all;
  }

  first(group: number): number {
    return this.units[this.starts[group]!]!;
  }

  /** A view, valid until the next run. */
  members(group: number): Int32Array {
    return this.units.subarray(this.starts[group], this.ends[group]);
  }

  /** Sets the flag of each unit in a group. */
  mark(group: number, flags: Uint8Array): void {
    // A group without rows has unit 0 stand for it.
    flags[this.first(group)] = 1;
    for (let index = this.starts[group]! + 1; index < this.ends[group]!; index++) flags[this.units[index]!] = 1;
  }

  /** Forms the groups of `block` within one group of its parent. Within a group, units stay in file order. */
  form(block: BlockPlan, parent: Groups, parentGroup: number): void {
    const start = parent.starts[parentGroup]!;
    const end = parent.ends[parentGroup]!;
    const first = parent.units[start]!;
    const runs = block.items?.starts() ?? block.candidates?.starts;
    if (runs) this.select(block, undefined, runs[first] ?? 0, runs[first + 1] ?? 0);
    else if (end - start === 1 && !block.pivotRule) return this.formOfOne(block, first);
    else if (block.node.directive === "if")
      return this.keep(block.filter!(first) ? parent.members(parentGroup) : undefined, first);
    else this.select(block, parent.units, start, end);
    this.split(block);
    if (block.runsEmpty && block.havings.length === 0) this.keep(new Int32Array(0), 0);
    if (block.order && this.count > 1) this.reorder(block.order);
  }

  /** Most groups have one row, which needs neither sorting nor splitting. */
  private formOfOne({ filter, havings }: BlockPlan, unit: number): void {
    this.units[0] = unit;
    this.starts[0] = 0;
    this.ends[0] = 1;
    this.size = !filter || filter(unit) ? 1 : 0;
    this.count = this.size === 1 && this.meets(havings, 0, 1) ? 1 : 0;
  }

  /** Makes one group of `members`, or none without them. `first` stands for a group that has no rows. */
  private keep(members: Int32Array | undefined, first: number): void {
    this.count = this.size = 0;
    if (!members) return;
    if (members.length > this.units.length) this.grow(members.length);
    this.units[0] = first;
    this.units.set(members);
    this.starts[0] = 0;
    this.ends[0] = this.size = members.length;
    this.count = 1;
  }

  private split(block: BlockPlan): void {
    const merges = block.node.directive !== "rows" && !block.items;
    if (merges && this.size > 1 && block.keys.length > 0) this.sort(block.keys);
    const { units, size } = this;
    this.count = 0;
    for (let start = 0, end = 1; start < size; start = end++) {
      while (merges && end < size && sameKey(block.keys, units[start]!, units[end]!)) end++;
      if (!this.meets(block.havings, start, end)) continue;
      this.starts[this.count] = start;
      this.ends[this.count++] = end;
    }
  }

  /** Tables are often nearly in order, which makes the sort of an array quick, and not that of a typed array. */
  private sort(keys: readonly Column[]): void {
    const sorted: number[] = [];
    for (let index = 0; index < this.size; index++) sorted.push(this.units[index]!);
    this.units.set(sorted.sort((a, b) => compareKeys(keys, a, b) || a - b));
  }

  /** Of the units in `from`, or without it of all, takes those between `start` and `end` that the block may have. */
  private select({ filter, pivotRule }: BlockPlan, from: Int32Array | undefined, start: number, end: number): void {
    const stride = pivotRule?.allowed.length ?? 1;
    const restarts = pivotRule?.restarts === true;
    this.size = 0;
    let taken = -1;
    for (let index = start; index < end; index++) {
      const member = from ? from[index]! : index;
      const first = restarts ? member - (member % stride) : member;
      if (first === taken) continue;
      taken = first;
      for (let unit = first; unit < first + (restarts ? stride : 1); unit++) {
        // The filter goes first: the crate compares a row, and may fail on it, even if no pivoted column is allowed.
        if ((filter && !filter(unit)) || (pivotRule && !pivotRule.allowed[unit % stride])) continue;
        if (this.size === this.units.length) this.grow(end - start);
        this.units[this.size++] = unit;
      }
    }
  }

  private grow(expected: number): void {
    const capacity = Math.max(expected, 2 * this.size);
    const units = new Int32Array(capacity);
    units.set(this.units);
    this.units = units;
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
  }

  /** Whether each test holds for some unit. */
  private meets(havings: readonly Predicate[], start: number, end: number): boolean {
    for (let having = 0; having < havings.length; having++) {
      let index = start;
      while (index < end && !havings[having]!(this.units[index]!)) index++;
      if (index === end) return false;
    }
    return true;
  }

  private reorder(order: (a: number, b: number) => number): void {
    const sequence = Array.from({ length: this.count }, (_, group) => group).sort((a, b) =>
      order(this.first(a), this.first(b)),
    );
    this.starts.set(sequence.map((group) => this.starts[group]!));
    this.ends.set(sequence.map((group) => this.ends[group]!));
  }
}

function sameKey(keys: readonly Column[], a: number, b: number): boolean {
  for (const { codes } of keys) if (codes[a] !== codes[b]) return false;
  return true;
}

function compareKeys(keys: readonly Column[], a: number, b: number): number {
  for (let index = 0; index < keys.length; index++) {
    const { codes, values } = keys[index]!;
    if (codes[a] !== codes[b]) return compareUtf8(values[codes[a]!]!, values[codes[b]!]!);
  }
  return 0;
}
