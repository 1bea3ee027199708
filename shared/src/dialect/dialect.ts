import type { CellStyle, Renderer } from "../cells/renderer";
import type { Call, ColumnRef, Comparison, Connective, DialectName, Substitution } from "../syntax/tree";
import { declaredNames } from "../syntax/walk";
import type { Column } from "../table/column";
import type { Refusal } from "../table/note";
import type { TableSource } from "../table/source";
import type { Table } from "../table/table";
import type { Steps } from "../text/steps";

/** All in which the two dialects evaluate differently. */
export interface Dialect {
  name: DialectName;
  readTable(source: TableSource, call: Call): Steps<Table | Refusal>;
  /** The indices of the headers that `column` may mean. More than one is an error. */
  findHeaders(column: ColumnRef, headers: readonly string[]): number[];
  /** A `Verdict` for each distinct value of the column. */
  compare(comparison: Comparison, column: Column, style: CellStyle): Uint8Array;
  connect(operands: readonly Predicate[], connectives: readonly Connective[]): Predicate;
  renderer(substitution: Substitution, style: CellStyle): Renderer;
  /** Whether a pivoted row is a row like any other, to conditions and to inner blocks. */
  pivotsFully: boolean;
  /** Whether the substitutions in an `#else` that is not taken must work too. */
  rendersUntakenElse: boolean;
  /** Whether blocks in the `#else` of the outermost block start from all rows, or from none. */
  outermostElseHasRows: boolean;
}

export type Predicate = (row: number) => boolean;

export const Verdict = { no: 0, yes: 1, failure: 2 } as const;

/** The headers that a call needs by name. */
export function wantedHeaders(call: Call): string[] {
  const declared = new Set(declaredNames(call).map(({ name }) => name));
  return call.columns
    .filter(({ form, name, site }) => form !== "index" && (site === "bound" || !declared.has(name)))
    .map(({ name }) => name);
}
