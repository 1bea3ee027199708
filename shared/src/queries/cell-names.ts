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
import { columnsOf, joinsOf, leavesOf, partsOfValue, valuesOf } from "../syntax/walk";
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

export interface Ties {
  /** The given ones too. */
  cells: Place[];
  isJoinKey: boolean;
}

/** A cell below the header. */
export function valueAt(
  analysis: Analysis,
  file: string,
  position: Position,
): { cell: Place; value: string } | undefined {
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

export function namesMadeOf(analysis: Analysis, places: readonly Place[]): PrintedName[] {
  const names: PrintedName[] = [];
  for (const plan of plansOf(analysis)) {
    const cells = new CellSet(plan, places);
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
export function tiesOf(analysis: Analysis, places: readonly Place[]): Ties {
  const ties: Ties = { cells: [...places], isJoinKey: false };
  for (const plan of plansOf(analysis)) {
    const cells = new CellSet(plan, ties.cells);
    if (cells.size === 0) continue;
    const tie = (bundle: readonly (Cell | undefined)[]): void => {
      const known = bundle.find((cell) => cells.has(cell));
      const value = known && loosely(valueOf(known));
      for (const cell of known ? bundle : [])
        if (cell && loosely(valueOf(cell)) === value && cells.add(cell)) ties.cells.push(placeOfCell(cell));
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
export function comparisonsFollowing(analysis: FileAnalysis, places: readonly Place[], value: string): PlacedEdit[] {
  return plansOf(analysis).flatMap((plan) => {
    const cells = new CellSet(plan, places);
    const isFollowed = (subject: Value, literal: Literal): boolean => {
      const field = subject.kind === "column" && literal.kind === "string" ? plan.fields.get(subject) : undefined;
      const code = field?.read().values.indexOf(literal.value) ?? -1;
      return code >= 0 && field!.read().codes.every((other, unit) => other !== code || cells.has(field!.cellAt(unit)));
    };
    const compared = [...new Set(plan.comparisons.map(({ node }) => node))].flatMap((node) =>
      node.kind === "comparison" && /^[=!]=$/.test(node.operator) && isFollowed(node.value, node.literal)
        ? [node.literal]
        : [],
    );
    const matched = valuesOf(plan.call)
      .flatMap(partsOfValue)
      .filter((part) => part.kind === "match")
      .flatMap(({ subject, arms }) =>
        arms.flatMap(({ patterns = [] }) => patterns.filter((pattern) => isFollowed(subject, pattern))),
      );
    return [...compared, ...matched].map(({ span }) => ({ ...placeIn(analysis, span), text: stringLiteral(value) }));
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
    const relation = relations.find(({ joined }) => joined?.sheet.source === join)!;
    return leavesOf(join.condition).map(({ value }) => ({
      relation,
      fields: columnsOf(value).flatMap((column) => fields.get(column) ?? []),
    }));
  });
}

function valueOf({ table, row, column }: Cell): string {
  return table.cell(row, column);
}

/** Places, as cells of the tables that one call has read. */
class CellSet {
  size = 0;
  private readonly byTable = new Map<Table, Set<number>>();

  constructor({ shaping }: Plan, places: readonly Place[]) {
    for (const table of shaping.sheets.flatMap(({ tables }) => tables))
      for (const { file, span } of places) {
        const cell = file === table.file ? table.cellAt(span.start) : undefined;
        if (cell) this.add({ table, ...cell });
      }
  }

  has(cell: Cell | undefined): boolean {
    return cell !== undefined && this.byTable.get(cell.table)?.has(indexOf(cell)) === true;
  }

  /** Whether it is new. */
  add(cell: Cell): boolean {
    if (this.has(cell)) return false;
    if (!this.byTable.has(cell.table)) this.byTable.set(cell.table, new Set());
    this.byTable.get(cell.table)!.add(indexOf(cell));
    this.size++;
    return true;
  }
}

function indexOf({ table, row, column }: Cell): number {
  return row * table.headers.length + column;
}
