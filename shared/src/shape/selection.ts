import { Column } from "../table/column";
import { identityOf, Memo } from "../text/memo";

/** Which units of one relation make up the next: a step may drop, repeat or reorder them. */
export class Selection {
  /** What later steps have made of these units. */
  readonly derived = new Memo(32);
  private readonly gathered = new WeakMap<Column, Column>();

  constructor(readonly from: Int32Array) {}

  /** A column of the earlier relation, for these units. It keeps only the values that still occur. */
  gather(column: Column): Column {
    let result = this.gathered.get(column);
    if (!result) {
      const values: string[] = [];
      const renumbered = new Int32Array(column.values.length).fill(-1);
      const codes = this.from.map((unit) => {
        const code = column.codes[unit]!;
        if (renumbered[code]! < 0) renumbered[code] = values.push(column.values[code]!) - 1;
        return renumbered[code]!;
      });
      this.gathered.set(column, (result = new Column(values, codes)));
    }
    return result;
  }
}

/** A column with one value for each combination of the cells of `columns`, which must not be empty. */
export function combine(columns: readonly Column[]): Column {
  const [first, ...others] = columns as [Column, ...Column[]];
  if (others.length === 0) return first;
  return first.derived.get(`with ${others.map(identityOf).join()}`, () =>
    Column.of(first.codes.length, (unit) => columns.map(({ codes }) => codes[unit]).join()),
  );
}
