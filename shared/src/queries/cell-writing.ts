// Changing a cell: which value would print a wanted text, and how that value is written into the table.
import type { Analysis } from "../analysis/analyze";
import { type Flawed, textOf } from "../cells/renderer";
import { restyled } from "../cells/restyle";
import type { Place, PlacedEdit } from "../diagnostics/problem";
import { baseName, ticked } from "../diagnostics/wording";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import { unquote } from "../rust/strings";
import { type Cell, placeOfCell } from "../shape/sheet";
import type { Substitution, Value } from "../syntax/tree";
import { partsOfValue, readsNumbers } from "../syntax/walk";
import { decode } from "../table/decode";
import { isRefusal } from "../table/note";
import type { Table } from "../table/table";
import { encloses, sliceOf, type Span } from "../text/span";
import { cellAt } from "./rows";

/** A table whose text changes. */
export interface EditedTable {
  file: string;
  text: string;
  /** That of the file as it is saved, since unsaved text has none. */
  encodingOf(saved: Uint8Array | undefined): string;
  /** An editor would make them all alike, and so change cells. */
  mixesLineEnds: boolean;
}

export type CellWriting = { edit: PlacedEdit; table: EditedTable } | { obstacle: string };

/** So many cells of a column show how it joins words. */
const EXAMPLES = 50;
/** Stands for a cell, to see what is printed around it. Any letter case keeps it one word. */
const PROBE = "qzxq";

/** Quotes stay if the cell has them, and are added if the value needs them. `encoding` is the one that options give. */
export function writingOf(cell: Cell, value: string, encoding: string | undefined): CellWriting {
  const { table, row, column } = cell;
  const place = placeOfCell(cell);
  const name = baseName(place.file);
  const typed = sliceOf(place.lines.text, place.span);
  const isQuoted = typed.startsWith('"');
  // A mark that stands bare in the cell now, as a decimal comma does, needs no quotes later.
  const unmarked = value.replace(/[,;]/g, (mark) => (typed.includes(mark) ? "_" : mark));
  const text = table.grid.spell(unmarked, isQuoted) === unmarked ? value : table.grid.spell(value, isQuoted);
  if (text === undefined) return { obstacle: `${name} has no quotes, and without them cannot hold ${ticked(value)}.` };
  if (row >= 0 && column >= table.grid.width(table.shape.records[row]!))
    return { obstacle: `Line ${table.lineOf(row)} of ${name} ends before this cell.` };
  if (table.decoded.hasLostBytes)
    return { obstacle: `${name} has bytes that cannot be read, which saving would lose.` };
  const { grid, shape } = table;
  const edit = grid.syntax.widths ? grid.fitted(shape.records[row] ?? 0, column, text) : { text };
  if (!edit) return { obstacle: `${ticked(value)} is wider than its column in ${name}.` };
  return { edit: { ...place, ...edit }, table: editedTable(table, encoding) };
}

export function writingAt({ calls }: Analysis, { file, lines, span }: Place, value: string): CellWriting {
  for (const { scope } of calls) {
    const cell = scope && cellAt(scope, file, lines.positionAt(span.start));
    const sheet = cell && scope.shaping.sheets.find(({ tables }) => tables.includes(cell.table));
    if (sheet) return writingOf(cell, value, sheet.source.options.encoding);
  }
  return { obstacle: `The template reads no such cell of ${baseName(file)}.` };
}

/** `cells` are those that the substitution at `span` has printed. A change to one of them would make it print `wanted`. */
export function valuePrinting(
  { calls }: Analysis,
  span: Span,
  cells: readonly Place[],
  wanted: string,
): { cell: Place; value: string } | undefined {
  const plan = calls.find(({ call }) => encloses(call.span, span))?.survey?.plan;
  const substitution = plan?.substitutions.find(({ node }) => encloses(node.span, span));
  if (!plan || !substitution) return undefined;
  const { relation } = substitution.owner;
  const given = cells.flatMap(({ file, lines, span }) => cellAt(plan, file, lines.positionAt(span.start)) ?? []);
  const cellsOf = (unit: number): (Cell | undefined)[] =>
    substitution.fields.map((field) => relation.cellOf(field, unit));
  const unit = unitsWith(substitution, given[0]).find((candidate) =>
    given.every((cell) => cellsOf(candidate).some((other) => isSameCell(cell, other))),
  );
  for (const [index, cell] of unit === undefined ? [] : cellsOf(unit).entries()) {
    const value = cell && valueFor(plan, substitution, unit!, index, wanted);
    if (value !== undefined) return { cell: placeOfCell(cell!), value };
  }
  return undefined;
}

/** One edit may concern a cell in every row, so the rows are gone through only once. */
const unitsByRow = new WeakMap<SubstitutionPlan, Map<number, number[]>>();

/** Among them are all that print `cell`. */
function unitsWith(substitution: SubstitutionPlan, cell: Cell | undefined): number[] {
  if (!unitsByRow.has(substitution)) {
    const { relation } = substitution.owner;
    const units = new Map<number, number[]>();
    for (let unit = 0; unit < relation.size; unit++)
      for (const field of substitution.fields) {
        const row = relation.cellOf(field, unit)?.row;
        if (row !== undefined && !units.get(row)?.push(unit)) units.set(row, [unit]);
      }
    unitsByRow.set(substitution, units);
  }
  return (cell && unitsByRow.get(substitution)!.get(cell.row)) ?? [];
}

function isSameCell(cell: Cell, other: Cell | undefined): boolean {
  return cell.row === other?.row && cell.column === other.column && cell.table === other.table;
}

export function makesName({ form }: Substitution): boolean {
  return form === "ident" || form === "CONST" || form === "Type";
}

/** Nothing if a method has changed the cell on its way, since that cannot be undone. */
function valueFor(
  { dialect }: Plan,
  { node, fields, rendering, owner }: SubstitutionPlan,
  unit: number,
  index: number,
  wanted: string,
): string | undefined {
  const inputs = rendering.cellsAt(unit);
  const field = fields[index]!;
  const { table, row, column } = owner.relation.cellOf(field, unit)!;
  const old = table.cell(row, column);
  // It may equal its cell by chance, as `n * n` does for 1.
  const isCalculated = [node.values[index]!, field.definition].some(
    (value?: Value) => value && partsOfValue(value).some(readsNumbers),
  );
  if (field.isOfGroup || isCalculated || (old !== inputs[index] && !field.origin)) return undefined;
  const render = dialect.renderer(
    node,
    fields.map(({ style }) => style),
  );
  const printed = (value: string): string | Flawed => render(inputs.with(index, value));
  const { texts } = node;
  const around = (text: string): string[] => text.split(new RegExp(PROBE, "i"));
  const [before = "", after = ""] =
    node.form === "tokens" || node.form === "char" || node.form === "byte"
      ? around(texts.reduce((text, fixed, at) => text + inputs.with(index, PROBE)[at - 1]! + fixed))
      : around(contentOf(node, textOf(printed(PROBE))));
  const content = contentOf(node, wanted);
  // What makes a keyword or a number a name is no part of the cell.
  const middles = [content, content.replace(/^(?:r#|_)/, ""), content.replace(/^\((.*)\)$/s, "$1")]
    .filter((text) => text.startsWith(before) && text.endsWith(after) && text.length >= before.length + after.length)
    .map((text) => text.slice(before.length, text.length - after.length));
  const hasComma = field.style.decimal === "," || (field.style.impliesDecimalComma && !old.includes("."));
  const likely = middles.map((middle) => {
    if (makesName(node)) return restyled(middle.replace(/^r#/, ""), old, table.firstValues(column, EXAMPLES));
    // Markdown's escapes are no part of the cell either.
    if (node.form === "doc") return middle.replace(/\\([^\w\s]|_)/g, "$1");
    return hasComma && /^-?\d*\.\d+$/.test(middle) ? middle.replace(".", ",") : middle;
  });
  return [...likely, ...middles, ""].find((value) => printed(value) === wanted);
}

/** What is printed, less `Some(…)`, quotes and escapes. */
function contentOf({ form, isOptional }: Substitution, printed: string): string {
  const text = isOptional ? printed.replace(/^Some\((.*)\)$/s, "$1") : printed;
  if (form === "doc" || form === "comment") return text.replace(/^\s*\/\/[/!]? ?/gm, "").trimEnd();
  return form !== "tokens" && /^[a-z]*#*["']/.test(text) ? unquote(text).value : text;
}

function editedTable({ file, decoded, grid }: Table, pinned: string | undefined): EditedTable {
  const { text } = decoded.lines;
  return {
    file,
    text,
    encodingOf(bytes) {
      const saved = bytes && decode(file, bytes, pinned);
      return (saved && !isRefusal(saved) ? saved : decoded).encoding;
    },
    mixesLineEnds: grid.hasLineBreakInCell && new Set(text.match(/\r\n?|\n/g)).size > 1,
  };
}
