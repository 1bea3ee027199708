import type { Field } from "../shape/relation";

export interface ColumnFacts {
  name: string;
  role: Field["role"];
  rowCount: number;
  /** Distinct, in order of first appearance, and how many rows have each. */
  values: readonly string[];
  counts: ArrayLike<number>;
}

/** As the column came in: a later step that repeats rows must not inflate its counts. */
export function columnFacts(field: Field): ColumnFacts {
  const { values, counts, codes } = field.read();
  return { name: field.name, role: field.role, rowCount: codes.length, values, counts };
}
