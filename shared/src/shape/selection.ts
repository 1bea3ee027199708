import { Column } from "../table/column";
import { Derived } from "../text/memo";

/** In a selection: there is no such unit, so its cells are blank. */
export const NO_MATCH = -1;
/** More are in use at one point of a call only while it is being typed. */
const SELECTIONS = new Derived<Selection>(12);

/** Which units of one relation make up the next: a step may drop, repeat or reorder them. */
export class Selection {
  private readonly gathered = new WeakMap<Column, Column>();

  private constructor(readonly from: Int32Array) {}

  /** A step that selects as it did before an edit gets its old selection, with all that was computed from it. */
  static of(from: Int32Array, earlier: object): Selection {
    let hash = from.length;
    for (let index = 0; index < from.length; index++) hash = (Math.imul(hash, 31) + from[index]!) | 0;
    const old = SELECTIONS.get(earlier, hash, () => new Selection(from));
    const isSame =
      old.from === from || (old.from.length === from.length && old.from.every((unit, index) => unit === from[index]));
    return isSame ? old : new Selection(from);
  }

  /** A column of the earlier relation, for these units. It keeps only the values that still occur. */
  gather(column: Column): Column {
    let result = this.gathered.get(column);
    if (!result) this.gathered.set(column, (result = this.compact(column)));
    return result;
  }

  private compact(column: Column): Column {
    const { from } = this;
    const all = column.values;
    const blank = all.includes("") ? all.indexOf("") : all.length;
    const values: string[] = [];
    const renumbered = new Int32Array(all.length + 1).fill(-1);
    const codes = new Int32Array(from.length);
    for (let unit = 0; unit < from.length; unit++) {
      const code = from[unit] === NO_MATCH ? blank : column.codes[from[unit]!]!;
      if (renumbered[code]! < 0) renumbered[code] = values.push(all[code] ?? "") - 1;
      codes[unit] = renumbered[code]!;
    }
    return new Column(values, codes);
  }
}
