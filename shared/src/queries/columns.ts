import { displayed, FAILED } from "../cells/lists";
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
  const { values, counts, codes } = field.origin ? field.origin.sheet.column(field.origin.index) : field.read();
  const facts = {
    name: field.name,
    role: field.role,
    rowCount: codes.length,
    values: field.type === "text" ? values : values.map(displayed),
    counts,
  };
  const failed = field.faultAt ? values.indexOf(FAILED) : -1;
  return failed < 0
    ? facts
    : { ...facts, values: facts.values.toSpliced(failed, 1), counts: [...counts].toSpliced(failed, 1) };
}
