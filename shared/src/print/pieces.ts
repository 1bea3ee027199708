import { type Edit, lastAtMost, type Span } from "../text/span";

const FIELDS = 4;

/** A stretch of one call's expansion, with the node that printed it and the first unit of its group. */
export interface Piece extends Span {
  nodeId: number;
  unit: number;
}

/** In the order of the output, and packed: there are about ten for every row. */
export class Pieces {
  count = 0;
  private data = new Int32Array(64 * FIELDS);
  private readonly counts = new Map<number, number>();

  add(start: number, end: number, nodeId: number, unit: number): void {
    const offset = this.count++ * FIELDS;
    if (offset === this.data.length) {
      const larger = new Int32Array(2 * offset);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[offset] = start;
    this.data[offset + 1] = end;
    this.data[offset + 2] = nodeId;
    this.data[offset + 3] = unit;
  }

  /** Moves the pieces to where they stand once `insertions`, which ascend, have been made. */
  makeRoomFor(insertions: readonly Edit[]): void {
    if (insertions.length === 0) return;
    let next = 0;
    let shift = 0;
    for (let index = 0; index < this.count; index++) {
      // An insertion at the start of a piece comes before it, and one at its end after it.
      for (const [field, reach] of [
        [0, 1],
        [1, 0],
      ] as const) {
        const offset = this.data[index * FIELDS + field]!;
        for (; next < insertions.length && insertions[next]!.span.start < offset + reach; next++)
          shift += insertions[next]!.text.length;
        this.data[index * FIELDS + field] = offset + shift;
      }
    }
  }

  get(index: number): Piece {
    const { data } = this;
    const offset = index * FIELDS;
    return { start: data[offset]!, end: data[offset + 1]!, nodeId: data[offset + 2]!, unit: data[offset + 3]! };
  }

  /** How many pieces one node has printed, once all are added. */
  countOf(nodeId: number): number {
    if (!this.counts.has(nodeId)) {
      let count = 0;
      for (let index = 0; index < this.count; index++) if (this.data[index * FIELDS + 2] === nodeId) count++;
      this.counts.set(nodeId, count);
    }
    return this.counts.get(nodeId)!;
  }

  /** The last piece that starts at or before `offset`, or -1. */
  indexAt(offset: number): number {
    return lastAtMost(this.count, (index) => this.data[index * FIELDS]!, offset);
  }
}
