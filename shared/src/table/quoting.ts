// From cells as they are typed to their values.
import { parse } from "csv-parse/sync";
import { closingQuote, isSpace, QUOTE } from "./layout";

export function trimPadding(cell: string): string {
  let start = 0;
  let end = cell.length;
  while (start < end && isSpace(cell.charCodeAt(start))) start++;
  while (end > start && isSpace(cell.charCodeAt(end - 1))) end--;
  return cell.slice(start, end);
}

export function inQuotes(value: string): string {
  return `"${value.replaceAll('"', '""')}"`;
}

/**
 * The values of cells. One whose quotes are not closed at its end stays as typed if `keepsOddQuotes`; else it is read
 * as Rust's `csv` does, which joins what is inside the quotes and what follows them.
 */
export function unquoted(typed: readonly string[], keepsOddQuotes: boolean): string[] {
  const values = typed.slice();
  const places: number[] = [];
  const quoted: string[] = [];
  for (let index = 0; index < typed.length; index++) {
    const cell = typed[index]!;
    if (cell === "" || cell.charCodeAt(0) !== QUOTE) continue;
    const closing = closingQuote(cell, 0);
    const after = closing < 0 ? "" : cell.slice(closing + 1);
    if (keepsOddQuotes && (closing < 0 || trimPadding(after) !== "")) continue;
    places.push(index);
    if (closing < 0) quoted.push(`${cell}"`);
    else quoted.push(after === "" ? cell : cell.slice(0, closing) + inQuotes(after).slice(1));
  }
  if (quoted.length === 0) return values;
  const [record] = parse(`${quoted.join()}\n`, { record_delimiter: "\n" });
  if (record?.length !== quoted.length) throw new Error("csv-parse and the scanner disagree on a quoted cell");
  for (let index = 0; index < record.length; index++) values[places[index]!] = record[index]!;
  return values;
}
