import type { Connective } from "../cells/methods/operators";
import type { CellStyle, Renderer } from "../cells/renderer";
import type { Operand } from "../cells/types";
import type { Code } from "../diagnostics/catalogue";
import type { ColumnRef, Comparison, Grammar, Substitution } from "../syntax/tree";
import type { Column } from "../table/column";
import type { Refusal } from "../table/note";
import type { TableOptions } from "../table/options";
import type { TableSource } from "../table/source";
import type { Table } from "../table/table";
import type { Steps } from "../text/steps";

/** All in which the two dialects evaluate differently. */
export interface Dialect extends Grammar {
  readTable(
    source: TableSource,
    options: TableOptions,
    wanted: readonly string[],
    goesByIndex?: boolean,
  ): Steps<Table | Refusal>;
  /** The indices of the headers that `column` may mean. More than one is an error. */
  findHeaders(column: ColumnRef, headers: readonly string[]): number[];
  /** A `Verdict` for each distinct value of the column. */
  compare(comparison: Pick<Comparison, "operator" | "literal">, column: Column, operand: Operand): Uint8Array;
  /** What to say of a cell for which `compare` gives a failure. `subject` names the cell. */
  uncomparable(
    cell: string,
    subject: string,
    operator: string,
    style: CellStyle,
  ): { code: Code; fault: string; message: string };
  /** What a pivot without columns comes to. It `endsBeforeTable` if its last column would be before the first of all. */
  emptyPivot(endsBeforeTable: boolean): { code: Code; effect: string };
  connect(operands: readonly Predicate[], connectives: readonly Connective[]): Predicate;
  /** `styles` has one for each value, and at least one. */
  renderer(substitution: Substitution, styles: readonly CellStyle[]): Renderer;
  /** Whether a pivoted row is a row like any other, to conditions and to inner blocks. */
  pivotsFully: boolean;
  /** Whether the substitutions in an `#else` that is not taken must work too. */
  rendersUntakenElse: boolean;
  /** Whether blocks in the `#else` of the outermost block start from all rows, or from none. */
  outermostElseHasRows: boolean;
}

export type Predicate = (row: number) => boolean;

export const Verdict = { no: 0, yes: 1, failure: 2 } as const;
