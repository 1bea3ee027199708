import { lastAtMost, type Span } from "../text/span";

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

  get(index: number): Piece {
    const { data } = this;
    const offset = index * FIELDS;
    return { start: data[offset]!, end: data[offset + 1]!, nodeId: data[offset + 2]!, unit: data[offset + 3]! };
  }

  /** The last piece that starts at or before `offset`, or -1. */
  indexAt(offset: number): number {
    return lastAtMost(this.count, (index) => this.data[index * FIELDS]!, offset);
  }
}
