import type { Failure } from "../cells/methods/method";
import type { CellStyle } from "../cells/renderer";
import type { Place, Problem } from "../diagnostics/problem";
import { counted, formatCount } from "../diagnostics/wording";
import type { Predicate } from "../dialect/dialect";
import type { Application, Match } from "../syntax/tree";
import type { Column } from "../table/column";
import type { Table } from "../table/table";
import { type Memo, once } from "../text/memo";
import type { Span } from "../text/span";
import { Selection } from "./selection";
import { type Cell, placeOfCell, type Row, type Sheet } from "./sheet";

/** Stands in a column where its value cannot be had. That is an error only on a row that reaches it. */
export const FAILED = "\udfff(error)";

/** Steps may make this many rows, or as many as the tables have cells. */
const MAX_ROWS = 5_000_000;

/** A column of a relation: what a name or a value in a template stands for. */
export interface Field {
  name: string;
  role: "column" | "key" | "value" | "computed" | "piece";
  /** The relation that brought it in. `read`, `cellAt` and `faultAt` go by the units of that one. */
  home: Relation;
  /** For a column of a table, which one, and the alias of its join. */
  origin?: { sheet: Sheet; index: number; alias?: string };
  /** Where the call gives it its name. */
  declaredAt?: Span;
  /** It is worked out for a group of rows. */
  isOfGroup?: boolean;
  /** It is a number that was worked out, so it has no spelling of its own. */
  isNumber?: boolean;
  style: CellStyle;
  /** If `style` does not hold for all its texts: the value that mixes them, where they come from, and each one's style. */
  mixed?: { value: Application | Match; parts: Field[]; styleAt(unit: number): CellStyle };
  read(): Column;
  /** The cell that its value comes from, if there is one. */
  cellAt(unit: number): Cell | undefined;
  /** Only for a unit where it is `FAILED`. */
  faultAt?(unit: number): Fault;
}

/** Why a value cannot be had. */
export interface Fault extends Failure {
  value: Application | Match;
  /** What it was given, and the cell that this comes from. */
  input: string;
  cell?: Cell;
}

/**
 * The rows that blocks repeat over, called units: at first those of the tables, then what each step makes of them.
 * It is known by its names at once, and by its rows only when they are asked for.
 */
export class Relation {
  /** The columns that the step which made it adds. */
  readonly added: Field[] = [];
  /** What went wrong in that step. Known once its size is. */
  readonly problems: Problem[] = [];
  /** Right after a pivot, its columns. Each row has a run of `stride` units. */
  pivot?: { columns: readonly number[]; stride: number };
  /** Right after a join, the row of the other tables for each unit. */
  joined?: { sheet: Sheet; rows(): Int32Array };
  private readonly selection?: () => Selection;

  private constructor(
    readonly sheet: Sheet,
    readonly parent?: Relation,
    select?: (relation: Relation) => Int32Array,
  ) {
    if (parent && select) this.selection = once(() => Selection.of(select(this), parent.derived));
  }

  static of(sheet: Sheet): Relation {
    const relation = new Relation(sheet);
    const names = sheet.source.optionSpans?.headerNames;
    sheet.headers.forEach((name, index) =>
      relation.added.push({
        role: "column",
        name: name || `column ${index}`,
        home: relation,
        origin: { sheet, index },
        declaredAt: names?.[index]?.span,
        style: sheet.style,
        read: once(() => sheet.column(index)),
        cellAt: (row) => sheet.cellAt(row, index),
      }),
    );
    return relation;
  }

  /** The relation after a step. `select` gives, for each of its units, the one of this that it comes from. */
  next(select?: (relation: Relation) => Int32Array): Relation {
    return new Relation(this.sheet, this, select);
  }

  get size(): number {
    return this.selection?.().from.length ?? this.parent?.size ?? this.sheet.rowCount;
  }

  /** Outlives an edit of the template, so a key must say all that its value depends on. */
  get derived(): Memo {
    return this.selection?.().derived ?? this.parent?.derived ?? this.sheet.derived;
  }

  get fields(): Field[] {
    return [...(this.parent?.fields ?? []), ...this.added];
  }

  /** The first of the call's own tables, and in the crate the only one. */
  get table(): Table {
    return this.sheet.tables[0]!;
  }

  get first(): Relation {
    return this.parent?.first ?? this;
  }

  get sheets(): Sheet[] {
    return [...(this.parent?.sheets ?? [this.sheet]), ...(this.joined ? [this.joined.sheet] : [])];
  }

  has(field: Field): boolean {
    return field.home === this || this.parent?.has(field) === true;
  }

  /** Whether the step at `span` may make so many units. If not, that is its problem. */
  allows(size: number, span: Span, advice: string): boolean {
    const cells = this.sheets.reduce((sum, { rowCount, headers }) => sum + rowCount * headers.length, 0);
    const limit = Math.max(MAX_ROWS, cells);
    if (size > limit) {
      const message = `This would make ${counted(size, "row")}, and the limit is ${formatCount(limit)}. ${advice}.`;
      this.problems.push({ code: "limit", span, message });
    }
    return size <= limit;
  }

  columnOf(field: Field): Column {
    if (field.home === this) return field.read();
    const column = this.parent!.columnOf(field);
    return this.selection?.().gather(column) ?? column;
  }

  cellOf(field: Field, unit: number): Cell | undefined {
    return field.cellAt(this.unitIn(field.home, unit));
  }

  styleOf(field: Field, unit: number): CellStyle {
    return field.mixed?.styleAt(this.unitIn(field.home, unit)) ?? field.style;
  }

  /** For a field that goes by the units of this relation and takes its texts from `field`. */
  mixedOf(field: Field): Field["mixed"] {
    return field.mixed && { ...field.mixed, styleAt: (unit) => this.styleOf(field, unit) };
  }

  faultOf(field: Field, unit: number): Fault {
    return field.faultAt!(this.unitIn(field.home, unit));
  }

  /** The unit of `earlier`, which is this relation or one before it, that `unit` comes from. */
  unitIn(earlier: Relation, unit: number): number {
    return earlier === this ? unit : this.parent!.unitIn(earlier, this.selection?.().from[unit] ?? unit);
  }

  /** Among all rows of the call's own tables. */
  rowOf(unit: number): number {
    return this.parent ? this.parent.rowOf(this.selection?.().from[unit] ?? unit) : unit;
  }

  /** Tells the units that `row` is part of, whether it is one of the call's own tables or of a joined one. */
  unitsWith(row: Row): Predicate {
    const index = (this.joined?.sheet ?? this.sheet).indexOf(row);
    if (!this.parent) return (unit) => unit === index;
    const before = this.parent.unitsWith(row);
    const from = this.selection?.().from;
    const rows = index < 0 ? undefined : this.joined?.rows();
    return (unit) => rows?.[unit] === index || before(from?.[unit] ?? unit);
  }

  /** The cell behind the value, or else its row. */
  placeOf(field: Field, unit: number): Place {
    const cell = this.cellOf(field, unit);
    return cell ? placeOfCell(cell) : this.rowPlace(unit);
  }

  rowPlace(unit: number): Place {
    const { table, row } = this.sheet.rowAt(this.rowOf(unit));
    return table.rowPlace(row);
  }
}

/** The cells that give a column its name. */
export function headersOf({ origin }: Field): Cell[] {
  return origin?.sheet.headerCells(origin.index) ?? [];
}
