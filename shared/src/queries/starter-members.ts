// The columns of a table as the fields of a struct: their types, and the one that names the rows.
import { isWrittenAsFloat, misfit, type NumberType, PLAIN_STYLE, tidyNumber } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import { quoted } from "../diagnostics/wording";
import type { TableOptions } from "../table/options";
import type { Table } from "../table/table";
import { bare, fieldName, identifier } from "./starter-names";

export const TEXT = "&'static str";

export interface Member {
  index: number;
  name: string;
  type: NumberType | "bool" | typeof TEXT;
  /** Distinct, trimmed, and without the blank one. */
  cells: string[];
  filledRows: number;
  hasStraySpaces: boolean;
  /** Why a column of mostly numbers is text. */
  remark?: string;
}

/** Beyond this many variants or arms of a `match`, rustc takes long. */
export const MAX_ARMS = 2000;
const INTEGERS: NumberType[] = ["u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64"];
/** In fewer rows, a count may be 0 or 1 by chance. */
const ROWS_OF_FLAGS = 20;
/** Ways to write numbers, each with a cell that can be written in no other. */
const NUMBER_STYLES: [options: TableOptions, sign: RegExp][] = [
  [{ thousands: "," }, /,\d{3}[,.]\d/],
  [{ decimal: ",", thousands: "." }, /\.\d{3}[,.]\d/],
  [{ thousands: "'" }, /['’]\d{3}/],
];

/** The separators that make numbers of more columns. */
export function numberOptions(table: Table): TableOptions {
  const columns = table.headers.map((_, index) => filledCells(table, index));
  const numericCount = (options: TableOptions): number =>
    columns.filter((cells) => numberType(cells, styleOf(table, options))).length;
  const isShown = (sign: RegExp): boolean => columns.some((cells) => cells.some((cell) => sign.test(cell)));
  return NUMBER_STYLES.find(([options, sign]) => isShown(sign) && numericCount(options) > numericCount({}))?.[0] ?? {};
}

/** Without the columns that have no cells. */
export function membersOf(table: Table, options: TableOptions): Member[] {
  const style = styleOf(table, options);
  const names = new Set<string>();
  return table.headers.flatMap((header, index): Member[] => {
    const cells = filledCells(table, index);
    if (cells.length === 0) return [];
    let name = fieldName(header, index);
    while (names.has(name)) name = identifier("ident", `${bare(name)} ${index}`);
    names.add(name);
    const { values, counts } = table.column(index);
    const filledRows = values.reduce((sum, cell, code) => sum + (cell.trim() === "" ? 0 : counts[code]!), 0);
    const type = isFlag(cells, filledRows) ? "bool" : (numberType(cells, style) ?? TEXT);
    const hasStraySpaces = values.some((cell) => cell !== cell.trim());
    const remark = type === TEXT ? whyText(table, index, filledRows, style) : undefined;
    return [{ index, name, type, cells, filledRows, hasStraySpaces, remark }];
  });
}

/** The column that tells most rows apart. Short words make the best keys. */
export function keyOf(members: readonly Member[]): Member | undefined {
  const weights = members.map((member) => {
    const { cells, name } = member;
    if (!canLookUp(member)) return 0;
    const isShort = cells.reduce((sum, cell) => sum + cell.length, 0) <= 8 * cells.length;
    const isCalledKey = /(?:^|_)(?:name|code|key|keyword|id|symbol)$/.test(name);
    return cells.length * (makesVariants(member) ? 1 : 0.6) * (isShort ? 1 : 0.8) * (isCalledKey ? 1.2 : 1);
  });
  const best = Math.max(0, ...weights);
  return best > 0 ? members[weights.indexOf(best)] : undefined;
}

/** Whether each cell gives a name of its own, in letters that draw no lint. */
export function makesVariants({ type, cells }: Member): boolean {
  if (type !== TEXT || cells.length > MAX_ARMS) return false;
  const names = cells.map((cell) => identifier("Type", cell, true));
  return (
    new Set(names).size === cells.length &&
    new Set(cells.map((cell) => identifier("CONST", cell, true))).size === cells.length &&
    names.every((name) => name !== "none" && /^[\wÀ-ž]+$/.test(name)) &&
    names.filter((name) => name.startsWith("_")).length <= 0.2 * names.length
  );
}

/** Equal values must have equal cells, and a sorted index must have the order that Rust gives them. */
function canLookUp({ type, cells, remark }: Member): boolean {
  if (type !== TEXT) return type !== "bool" && type !== "f64" && cells.every((cell) => /^(?:0|-?[1-9]\d*)$/.test(cell));
  return (
    cells.length <= MAX_ARMS || !remark || cells.every((cell) => /^\d+$/.test(cell) && cell.length === cells[0]!.length)
  );
}

function styleOf({ grid }: Table, { decimal, thousands }: TableOptions): CellStyle {
  return { ...PLAIN_STYLE, decimal, thousands, impliesDecimalComma: grid.syntax.delimiter === ";" };
}

function filledCells(table: Table, index: number): string[] {
  return [...new Set(table.column(index).values.map((cell) => cell.trim()))].filter((cell) => cell !== "");
}

function isFlag(cells: readonly string[], filledRows: number): boolean {
  if (cells.every((cell) => /^(?:true|false|yes|no|y|n)$/i.test(cell))) return true;
  return filledRows >= ROWS_OF_FLAGS && cells.length === 2 && cells.every((cell) => /^[01]$/.test(cell));
}

function numberType(cells: readonly string[], style: CellStyle): NumberType | undefined {
  if (cells.some((cell) => whyNoValue(cell, style) !== undefined)) return undefined;
  const numbers = cells.map((cell) => tidyNumber(cell, style)!);
  const fitsAll = (type: NumberType): boolean => numbers.every((number) => misfit(number, type) === undefined);
  if (!numbers.some(isWrittenAsFloat)) return INTEGERS.find(fitsAll);
  return fitsAll("f64") && cells.every((cell) => tidyNumber(cell, style, "f64")) ? "f64" : undefined;
}

/** Continues a sentence after the cell. Nothing for a number that can be kept as one. */
function whyNoValue(cell: string, style: CellStyle): string | undefined {
  if (tidyNumber(cell, style) === undefined) return "is not a number";
  if (/^[-+]?0\d/.test(cell)) return "would lose its leading zero";
  const isGuessing = style.impliesDecimalComma && style.thousands === undefined;
  return isGuessing && /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell)
    ? "could have a decimal or a thousands separator"
    : undefined;
}

function whyText(table: Table, index: number, filledRows: number, style: CellStyle): string | undefined {
  const { values, counts, codes } = table.column(index);
  const isNumeric = (cell: string): boolean => tidyNumber(cell, style) !== undefined || /^\d[\d,.]*\d$/.test(cell);
  if (2 * values.reduce((sum, cell, code) => sum + (isNumeric(cell) ? counts[code]! : 0), 0) < filledRows)
    return undefined;
  const reasons = values.map((cell) => (cell.trim() === "" ? undefined : whyNoValue(cell.trim(), style)));
  const code = reasons.findIndex((reason) => reason !== undefined);
  if (code < 0) return "Text, since no one type holds all its numbers.";
  return `Text, since ${quoted(values[code]!)} on line ${table.lineOf(codes.indexOf(code))} ${reasons[code]}.`;
}
