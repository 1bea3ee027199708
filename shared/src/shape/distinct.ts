// Work on columns that is done once for each distinct value.
import { Column } from "../table/column";
import { Derived, identityOf } from "../text/memo";

const COMBINATIONS = new Derived<Column>(12);

/** A column with one value for each combination of the cells of `columns`, which must not be empty. */
export function combine(columns: readonly Column[]): Column {
  const [first, ...others] = [...new Set(columns)] as [Column, ...Column[]];
  if (others.length === 0) return first;
  // In a group without rows, a constant has the one unit that stands for the group, and a column has none.
  const empty = columns.find(({ codes }) => codes.length === 0);
  if (empty) return empty;
  return COMBINATIONS.get(first, others.map(identityOf), () => others.reduce(pair, first));
}

function pair(left: Column, right: Column): Column {
  const known = new Map<number, number>();
  const codes = left.codes.map((code, unit) => {
    const key = code * right.values.length + right.codes[unit]!;
    if (!known.has(key)) known.set(key, known.size);
    return known.get(key)!;
  });
  return new Column(Array.from(known.keys(), String), codes);
}

/** The column of what `compute` gives. It is asked for the first unit of each value of `variants`. */
export function mapDistinct(variants: Column, compute: (unit: number) => string): Column {
  const known = new Map<string, number>();
  const renumbered = new Int32Array(variants.values.length).fill(-1);
  const codes = variants.codes.map((code, unit) => {
    if (renumbered[code]! < 0) {
      const result = compute(unit);
      if (!known.has(result)) known.set(result, known.size);
      renumbered[code] = known.get(result)!;
    }
    return renumbered[code]!;
  });
  return new Column([...known.keys()], codes);
}

/** The first unit with each value, of all or of those marked in `reached`. */
export function distinctUnits({ codes, values }: Column, reached?: Uint8Array): number[] {
  const isSeen = new Uint8Array(values.length);
  const units: number[] = [];
  for (let unit = 0; unit < codes.length; unit++) {
    if ((reached && !reached[unit]) || isSeen[codes[unit]!]) continue;
    isSeen[codes[unit]!] = 1;
    units.push(unit);
  }
  return units;
}

/** The units for which `test` holds, among those marked in `reached` if it is given. */
export function unitsWhere(size: number, test: (unit: number) => boolean, reached?: Uint8Array): number[] {
  const units: number[] = [];
  for (let unit = 0; unit < size; unit++) if ((!reached || reached[unit]) && test(unit)) units.push(unit);
  return units;
}
