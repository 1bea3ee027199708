import { MAX_ROWS } from "../cells/lists";
import type { Failure } from "../cells/methods/method";
import type { CellStyle } from "../cells/renderer";
import type { Type } from "../cells/types";
import type { Place, Problem } from "../diagnostics/problem";
import { counted, formatCount } from "../diagnostics/wording";
import type { Predicate } from "../dialect/dialect";
import type { Operation, Value } from "../syntax/tree";
import type { Column } from "../table/column";
import type { Table } from "../table/table";
import { once } from "../text/memo";
import type { Span } from "../text/span";
import { NO_MATCH, Selection } from "./selection";
import { type Cell, placeOfCell, type Row, type Sheet } from "./sheet";

/** A column of a relation: what a name or a value in a template stands for. */
export interface Field {
  name: string;
  role: "column" | "key" | "value" | "computed" | "piece";
  /** The relation that brought it in. `read`, `cellsAt` and `faultAt` go by the units of that one. */
  home: Relation;
  /** For a column of a table, which one. */
  origin?: { sheet: Sheet; index: number };
  /** The name of the join that it comes from. */
  alias?: string;
  /** Where the call gives it its name. */
  declaredAt?: Span;
  /** For a column of `compute`, its value. */
  definition?: Value;
  /** It is worked out for a group of rows. */
  isOfGroup?: boolean;
  type: Type;
  style: CellStyle;
  /** If `style` does not hold for all its texts: the value that mixes them, where they come from, and each one's style. */
  mixed?: { value: Operation; parts: Field[]; styleAt(unit: number): CellStyle };
  read(): Column;
  /** The cells that its value comes from, the main one first. Of a list, those of one `item` can be asked for. */
  cellsAt(unit: number, item?: number): Cell[];
  /** Only for a unit where it is `FAILED`. */
  faultAt?(unit: number): Fault;
}

/** Why a value cannot be had. */
export interface Fault extends Failure {
  value: Value;
  /** What `remedies` apply to, if that is none of its operands. */
  subject?: Value;
  /** What it was given, and the cell that this comes from. */
  input: string;
  cell?: Cell;
  /** The other cells that went into it. */
  otherCells?: () => Cell[];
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
  /** Right after a join: what was joined, and its unit for each of these. */
  joined?: { relation: Relation; units(): Int32Array };
  /** For pairs of a row and an item: the items. The rows are its parent's. */
  beside?: { relation: Relation; selection(): Selection };
  /** Relations that were made for it on the side. Their problems are told with its own. */
  readonly dependents: Relation[] = [];
  private readonly selection?: () => Selection;

  private constructor(
    readonly sheet: Sheet,
    readonly parent?: Relation,
    select?: (relation: Relation) => Int32Array,
  ) {
    if (parent && select) this.selection = once(() => Selection.of(select(this), parent.units));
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
        type: "text",
        style: sheet.style,
        read: once(() => sheet.column(index)),
        cellsAt: (row) => [sheet.cellAt(row, index) ?? []].flat(),
      }),
    );
    return relation;
  }

  /** The relation after a step. `select` gives, for each of its units, the one of this that it comes from. */
  next(select?: (relation: Relation) => Int32Array): Relation {
    return new Relation(this.sheet, this, select);
  }

  /** The relation after a step that keeps all rows, and finds problems in them. */
  checked(check: () => Problem[]): Relation {
    return this.next(({ problems }) => {
      problems.push(...check());
      return new Int32Array(this.size).map((_, unit) => unit);
    });
  }

  get size(): number {
    return this.selection?.().from.length ?? this.parent?.size ?? this.sheet.rowCount;
  }

  /** Stands for its units, across edits of the template. What is computed from them is kept under it. */
  get units(): object {
    return this.selection?.() ?? this.parent?.units ?? this.sheet.units;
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
    return [...(this.parent?.sheets ?? [this.sheet]), ...(this.joined?.relation.sheets ?? [])];
  }

  has(field: Field): boolean {
    return this.comesFrom(field.home);
  }

  private comesFrom(earlier: Relation): boolean {
    return (
      earlier === this || this.parent?.comesFrom(earlier) === true || this.beside?.relation.comesFrom(earlier) === true
    );
  }

  /** The way to the units of `earlier`, which is a relation before this one. */
  private stepTowards(earlier: Relation): { relation: Relation; selection?: () => Selection } {
    return this.beside && !this.parent!.comesFrom(earlier)
      ? this.beside
      : { relation: this.parent!, selection: this.selection };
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
    const { relation, selection } = this.stepTowards(field.home);
    const column = relation.columnOf(field);
    return selection?.().gather(column) ?? column;
  }

  cellOf(field: Field, unit: number): Cell | undefined {
    return this.cellsOf(field, unit)[0];
  }

  cellsOf(field: Field, unit: number, item?: number): Cell[] {
    return field.cellsAt(this.unitIn(field.home, unit), item);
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
    if (earlier === this) return unit;
    const { relation, selection } = this.stepTowards(earlier);
    return relation.unitIn(earlier, selection?.().from[unit] ?? unit);
  }

  /** Among all rows of the call's own tables. */
  rowOf(unit: number): number {
    return this.parent ? this.parent.rowOf(this.selection?.().from[unit] ?? unit) : unit;
  }

  /** Tells the units that `row` is part of, whether it is one of the call's own tables or of a joined one. */
  unitsWith(row: Row): Predicate {
    if (!this.parent) {
      const index = this.sheet.indexOf(row);
      return (unit) => unit === index;
    }
    const before = this.parent.unitsWith(row);
    const from = this.selection?.().from;
    const isPartner = this.joined?.relation.unitsWith(row);
    const partners = this.joined?.units();
    return (unit) =>
      (isPartner && partners![unit] !== NO_MATCH && isPartner(partners![unit]!)) || before(from?.[unit] ?? unit);
  }

  /** The cell behind the value, or else its row. */
  placeOf(field: Field, unit: number): Place {
    const cell = this.cellOf(field, unit);
    return cell ? placeOfCell(cell) : this.rowPlace(unit);
  }

  /** The row of the call's own tables that a unit comes from. */
  rowAt(unit: number): Row {
    return this.sheet.rowAt(this.rowOf(unit));
  }

  rowPlace(unit: number): Place {
    const { table, row } = this.rowAt(unit);
    return table.rowPlace(row);
  }
}

/** Without the name of its join. */
export function ownName({ name, alias }: Field): string {
  return alias === undefined ? name : name.slice(alias.length + 1);
}

/** The cells that give a column its name. */
export function headersOf({ origin }: Field): Cell[] {
  return origin?.sheet.headerCells(origin.index) ?? [];
}
