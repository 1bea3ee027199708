// Whether a line is what it is taken for: the header may be a row, and either may be a comment.
import { loosely } from "../diagnostics/wording";
import type { Grid } from "./grid";
import type { Sample } from "./sample";
import { SPREADSHEET_ERROR } from "./spreadsheet-errors";

const NUMBER = /^[-+−]?(?:[\d.,]*\d(?:e[-+]?\d+)?|0x[\da-f]+)$/i;
const YEAR = /^(?:19|20)\d\d$/;
const COLOUR = /^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
const HEADER_WORD =
  /(?:^|[^a-z])(?:id|key|name|code|value|type|kind|label|title|text|message|description|comment|note|category|group)s?$/i;

/** What the cells say of the first record, if they tell. */
export function roleOfFirst([first, ...rows]: readonly Sample[]): "header" | "row" | undefined {
  if (!first) return undefined;
  let votes = 0;
  first.cells.forEach((cell, column) => {
    const below = rows.map(({ cells }) => cells[column] ?? "").filter((other) => other !== "");
    votes += voteForHeader(cell, below, column);
  });
  return votes > 0 ? "header" : votes < 0 ? "row" : undefined;
}

/** Positive if `cell` stands out from those below it, negative if it is like them. */
function voteForHeader(cell: string, below: readonly string[], column: number): number {
  const most = (test: (other: string) => boolean): boolean => below.filter(test).length > 0.8 * below.length;
  if (cell === "") return column === 0 && below.length > 0 ? 1 : 0;
  if (NUMBER.test(cell)) {
    if (YEAR.test(cell) && !below.some((other) => YEAR.test(other))) return 2;
    return below.length === 0 || below.some((other) => NUMBER.test(other)) ? -2 : 1;
  }
  if (below.includes(cell)) return -2;
  const isLikeOne = below.some((other) => patternOf(other) === patternOf(cell));
  if (!isLikeOne && most((other) => NUMBER.test(other))) return /^[\da-f]*\d[\da-f]*$/i.test(cell) ? 0 : 3;
  if (HEADER_WORD.test(cell)) return 1;
  if (isLikeOne) {
    const isCode =
      /^[A-Z]+$/.test(cell) &&
      below.length > 1 &&
      most((other) => /^[A-Z]+$/.test(other) && other.length === cell.length);
    return isCode || /\d|[/@:]|^#/.test(cell) ? -1 : 0;
  }
  const mark = /[/@:]|\.\./.exec(cell)?.[0];
  if (mark && most((other) => other.includes(mark))) return -1;
  const startsOtherwise = below.every((other) => patternOf(other)[0] !== patternOf(cell)[0]);
  if (/\d|[/@:]/.test(cell) && !startsOtherwise) return 0;
  return below.length > 0 &&
    (startsOtherwise || (below.length > 1 && most((other) => patternOf(other) === patternOf(below[0]!))))
    ? 1
    : 0;
}

/** `Q1 rent` and `H20 tax` are both `A9 a`. */
function patternOf(cell: string): string {
  if (COLOUR.test(cell)) return "#";
  return cell
    .replace(/[a-z\x80-\uffff]+/g, "a")
    .replace(/[A-Z]+/g, "A")
    .replace(/\d+/g, "9");
}

/** The mark with which a first cell starts, if it could be a comment's. */
export function commentMark(cell: string): string | undefined {
  return /^[ \t]*(#|\/\/)/.exec(cell)?.[1];
}

/** Whether the record that is taken for the header is a comment above the real one. */
export function isCommentAboveHeader([first, ...rest]: readonly Sample[], wanted: readonly string[]): boolean {
  const isComment = ({ cells, startsQuoted }: Sample): boolean => !startsQuoted && /^(?:#|\/\/)./.test(cells[0]!);
  if (!first || !isComment(first) || COLOUR.test(first.cells[0]!)) return false;
  // Many tables write their one header as a comment. That is no fault unless another follows.
  const below = rest.filter((record) => !isComment(record));
  const names = new Set([...wanted, ...first.cells].map(loosely));
  const named = below[0]?.cells.filter((cell) => cell !== "" && names.has(loosely(cell))) ?? [];
  return 2 * named.length > (below[0]?.filled ?? 0) || (roleOfFirst(below) === "header" && wanted.length === 0);
}

/** Those of `records` that look like comments or rows that were commented out. A full row has `width` cells. */
export function commentsAmong(grid: Grid, records: readonly number[], width: number): number[] {
  const { text, layout } = grid;
  const mayBeMarked = (record: number): boolean => "#/ \t".includes(text[layout.starts[record]!]!);
  const marked = records.filter((record) => mayBeMarked(record) && commentMark(grid.typed(record, 0)));
  if (marked.length === 0) return [];
  const firstCell = (record: number): string => grid.typed(record, 0).trim();
  const others = records.map(firstCell).filter((cell) => cell !== "" && !commentMark(cell.replace(/^"/, "")));
  // `#bed` may be a word that was commented out, unless another cell shows that the column holds colours.
  const hasColours = marked.map(firstCell).some((cell) => COLOUR.test(cell) && /\d|^#(.)\1\1$|.{6}/.test(cell));
  // And `#100` may be a number.
  const isColour = (cell: string): boolean =>
    hasColours && COLOUR.test(cell) && !others.every((other) => NUMBER.test(other));
  return marked.filter((record) => {
    const cell = firstCell(record);
    if (/^(?:#+|\/\/+)\s/.test(cell)) return true;
    if (isColour(cell) || SPREADSHEET_ERROR.test(cell)) return false;
    if (grid.width(record) < width) return true;
    // A symbol such as `#` or `#[` is data, and so is a column in which all start alike.
    return /^(?:#+|\/\/+)[\w"\x80-\uffff]/.test(cell) && others.length > 0;
  });
}
