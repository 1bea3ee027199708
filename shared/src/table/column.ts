import { compareUtf8 } from "../text/utf8-order";

/** A column as small integers, so that grouping is integer work and each distinct value is converted once. */
export class Column {
  private knownCounts?: Int32Array;
  private knownRanks?: Int32Array;

  constructor(
    /** Distinct, in order of first appearance. */
    readonly values: readonly string[],
    /** For each row, its index in `values`. */
    readonly codes: Int32Array,
  ) {}

  static of(rowCount: number, cellOf: (row: number) => string): Column {
    const known = new Map<string, number>();
    const codes = new Int32Array(rowCount);
    for (let row = 0; row < rowCount; row++) {
      const cell = cellOf(row);
      let code = known.get(cell);
      if (code === undefined) known.set(cell, (code = known.size));
      codes[row] = code;
    }
    return new Column([...known.keys()], codes);
  }

  cell(row: number): string {
    return this.values[this.codes[row]!]!;
  }

  /** For each value, its place in the order of bytes. */
  get ranks(): Int32Array {
    if (!this.knownRanks) {
      const { values } = this;
      const order = values.map((_, code) => code).sort((a, b) => compareUtf8(values[a]!, values[b]!));
      const ranks = (this.knownRanks = new Int32Array(values.length));
      order.forEach((code, rank) => (ranks[code] = rank));
    }
    return this.knownRanks;
  }

  /** For each value, how many rows have it. */
  get counts(): Int32Array {
    if (!this.knownCounts) {
      this.knownCounts = new Int32Array(this.values.length);
      for (const code of this.codes) this.knownCounts[code]!++;
    }
    return this.knownCounts;
  }
}
