// The names that are made of a cell, and what else must change with it.
import type { Analysis } from "../analysis/analyze";
import type { Place, PlacedEdit } from "../diagnostics/problem";
import { loosely } from "../diagnostics/wording";
import { evaluate } from "../evaluate/evaluate";
import { tableOriginOf } from "../evaluate/origin";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import { isIdentifier } from "../rust/keywords";
import { lex } from "../rust/lexer";
import { stringLiteral } from "../rust/strings";
import type { Field, Relation } from "../shape/relation";
import { type Cell, placeOfCell } from "../shape/sheet";
import type { Literal, Value } from "../syntax/tree";
import { allValuesOf, columnsOf, equalityTestsOf, joinsOf, leavesOf } from "../syntax/walk";
import type { Table } from "../table/table";
import type { Position } from "../text/lines";
import type { Span } from "../text/span";
import { makesName } from "./cell-writing";
import { type FileAnalysis, placeIn, scopesOf } from "./names";
import { cellAt } from "./rows";

/** What one repetition of a substitution gives. */
export interface Printing {
  template: Span;
  /** Its first cell, or else its row. That tells it from other repetitions. */
  table?: Place;
  text: string;
}

export interface PrintedName extends Printing {
  name: string;
  /** Where the name starts in `text`. */
  offset: number;
}

export interface CellValue {
  cell: Place;
  value: string;
}

export interface Ties {
  /** The given ones too. */
  changes: CellValue[];
  isJoinKey: boolean;
}

/** A cell below the header. */
export function valueAt(analysis: Analysis, file: string, position: Position): CellValue | undefined {
  const found = scopesOf(analysis)
    .map((scope) => cellAt(scope, file, position))
    .find((cell) => cell && cell.row >= 0);
  return found && { cell: placeOfCell(found), value: valueOf(found) };
}

export function plansOf({ calls }: Analysis): Plan[] {
  return calls.flatMap(({ survey }) => survey?.plan ?? []);
}

/** Code of a cell may be a name, or hold some. */
export function mayName({ node }: SubstitutionPlan): boolean {
  return makesName(node) || node.form === "tokens";
}

export function printingOf(plan: Plan, { node, rendering }: SubstitutionPlan, unit: number): Printing {
  const { cells, row } = tableOriginOf(plan, node.id, unit);
  return { template: node.span, table: cells[0] ?? row, text: rendering.textAt(unit) };
}

export function namesMadeOf(analysis: Analysis, given: readonly CellValue[]): PrintedName[] {
  const names: PrintedName[] = [];
  for (const plan of plansOf(analysis)) {
    const cells = new CellMap(plan, given);
    if (cells.size === 0) continue;
    eachPrinting(plan, (substitution, unit) => {
      const { node, fields, owner, rendering } = substitution;
      const index = fields.findIndex((field) => cells.has(owner.relation.cellOf(field, unit)));
      if (index < 0 || !mayName(substitution)) return;
      const printing = printingOf(plan, substitution, unit);
      const words = lex(printing.text).filter(({ kind, text }) => kind === "word" && isIdentifier(text));
      const input = rendering.cellsAt(unit)[index]!.trim();
      const word = words.findLast(({ text }) => makesName(node) || (input !== "" && text.includes(input)));
      if (word) names.push({ ...printing, name: word.text, offset: word.start });
    });
  }
  return names;
}

/** Equal cells must stay equal where a block makes one name of them, or a join pairs rows by them. */
export function tiesOf(analysis: Analysis, changes: readonly CellValue[]): Ties {
  const ties: Ties = { changes: [...changes], isJoinKey: false };
  for (const plan of plansOf(analysis)) {
    const cells = new CellMap(plan, ties.changes);
    if (cells.size === 0) continue;
    const tie = (bundle: readonly (Cell | undefined)[]): void => {
      const known = bundle.find((cell) => cells.has(cell));
      if (!known) return;
      const [old, value] = [loosely(valueOf(known)), cells.get(known)!];
      for (const cell of bundle) {
        if (!cell || cells.has(cell) || loosely(valueOf(cell)) !== old) continue;
        cells.set(cell, value);
        ties.changes.push({ cell: placeOfCell(cell), value });
      }
    };
    eachPrinting(plan, (substitution, _, members) => {
      const { fields, owner } = substitution;
      for (const field of members.length > 1 && mayName(substitution) ? fields : [])
        tie(Array.from(members, (unit) => owner.relation.cellOf(field, unit)));
    });
    for (const { relation, fields } of joinKeysOf(plan))
      for (let unit = 0; unit < relation.size; unit++) {
        const pair = fields.map((field) => relation.cellOf(field, unit));
        ties.isJoinKey ||= pair.some((cell) => cells.has(cell));
        tie(pair);
      }
  }
  return ties;
}

/** Conditions and `match` arms that name the old value of these cells get the new one, if no cell keeps the old. */
export function comparisonsFollowing(analysis: FileAnalysis, changes: readonly CellValue[]): PlacedEdit[] {
  return plansOf(analysis).flatMap((plan) => {
    const cells = new CellMap(plan, changes);
    const following = (subject: Value, { kind, value: old, span }: Literal): PlacedEdit[] => {
      const field = subject.kind === "column" && kind === "string" ? plan.fields.get(subject) : undefined;
      if (!field) return [];
      const column = field.read();
      const wanted = column.values.indexOf(old);
      const values = new Set<string | undefined>();
      column.codes.forEach((code, unit) => code === wanted && values.add(cells.get(field.cellsAt(unit)[0])));
      const [value] = values;
      return values.size === 1 && value !== undefined
        ? [{ ...placeIn(analysis, span), text: stringLiteral(value) }]
        : [];
    };
    return allValuesOf(plan.call).flatMap((part) =>
      equalityTestsOf(part).flatMap(([subject, literal]) => following(subject, literal)),
    );
  });
}

/** `members` are the units of the group that is printed for, and only valid during the visit. */
export function eachPrinting(
  plan: Plan,
  visit: (substitution: SubstitutionPlan, unit: number, members: Int32Array) => void,
): void {
  const groups: Int32Array[] = [];
  evaluate(plan, {
    isDone: false,
    text: () => {},
    substitution: (substitution, unit) => unit >= 0 && visit(substitution, unit, groups.at(-1)!),
    enter: (_, __, all, group) => groups.push(all.members(group)) > 0,
    leave: () => void groups.pop(),
  });
}

/** The columns of each comparison in a join's condition. */
function joinKeysOf({ call, relations, fields }: Plan): { relation: Relation; fields: Field[] }[] {
  return joinsOf(call).flatMap((join) => {
    const relation = relations[call.steps.indexOf(join) + 1]!;
    return leavesOf(join.condition).map((value) => ({
      relation,
      fields: columnsOf(value).flatMap((column) => fields.get(column) ?? []),
    }));
  });
}

function valueOf({ table, row, column }: Cell): string {
  return table.cell(row, column);
}

/** Values by the cells of the tables that one call has read. */
class CellMap {
  size = 0;
  private readonly byTable = new Map<Table, Map<number, string>>();

  constructor({ shaping }: Plan, given: readonly CellValue[]) {
    for (const table of shaping.sheets.flatMap(({ tables }) => tables)) {
      this.byTable.set(table, new Map());
      for (const { cell, value } of given) {
        const found = cell.file === table.file ? table.cellAt(cell.span.start) : undefined;
        if (found) this.set({ table, ...found }, value);
      }
    }
  }

  get(cell: Cell | undefined): string | undefined {
    return cell && this.byTable.get(cell.table)!.get(indexOf(cell));
  }

  has(cell: Cell | undefined): boolean {
    return this.get(cell) !== undefined;
  }

  set(cell: Cell, value: string): void {
    this.byTable.get(cell.table)!.set(indexOf(cell), value);
    this.size++;
  }
}

function indexOf({ table, row, column }: Cell): number {
  return row * table.headers.length + column;
}
