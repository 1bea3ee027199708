import type { Code } from "../diagnostics/catalogue";
import type { Call, ColumnRef, Comparison, Connective, DialectName, Substitution } from "../syntax/tree";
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

/** How one table spells numbers, and how one call wants its words. */
export interface CellStyle {
  decimal?: string;
  thousands?: string;
  /** A comma in a number is a decimal one, since semicolons separate the cells. */
  impliesDecimalComma: boolean;
  splitsDigits: boolean;
}

/** Makes code of one cell for each column of a substitution. */
export type Renderer = (cells: readonly string[]) => string | Flawed;

export interface Flawed {
  text: string;
  code: Code;
  /** Continues a sentence that begins with the cell, and says what to do. */
  reason: string;
}

export function textOf(rendered: string | Flawed): string {
  return typeof rendered === "string" ? rendered : rendered.text;
}

export function interleave(texts: readonly string[], cells: readonly string[]): string {
  let result = texts[0]!;
  for (let index = 0; index < cells.length; index++) result += cells[index]! + texts[index + 1]!;
  return result;
}

/** The headers that a call needs by name. */
export function wantedHeaders({ columns, pivot }: Call): string[] {
  return columns
    .filter(
      ({ form, name, site }) =>
        form !== "index" && (site === "bound" || (name !== pivot?.key.name && name !== pivot?.value.name)),
    )
    .map(({ name }) => name);
}
