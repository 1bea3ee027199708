// From cells as they are typed to their values.
import { parse } from "csv-parse/sync";
import { closingQuote, isSpace, QUOTE, type Syntax } from "./layout";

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

/** What MySQL and PostgreSQL mean by a letter after the escape. */
const ESCAPED_LETTERS: Record<string, string> = { n: "\n", r: "\r", t: "\t", "0": "\0" };

/** The value of a cell in a table with an escape. Before a character that needs none, the escape is ordinary text. */
export function unescaped(typed: string, { escape, delimiter, ignoresQuotes, inlineComment }: Syntax): string {
  if (typed === `${escape}N`) return "";
  const closing = !ignoresQuotes && typed.startsWith('"') ? closingQuote(typed, 0, escape) : -1;
  const after = typed.slice(closing + 1);
  const isQuoted = closing >= 0 && trimPadding(after) === "";
  const special = [escape, delimiter, inlineComment?.trim()[0], ...`"'\t\r\n`];
  const text = isQuoted ? typed.slice(1, closing) : typed;
  let value = "";
  for (let index = 0; index < text.length; index++) {
    const [character, next = ""] = [text[index]!, text[index + 1]];
    const isPair = character === escape ? special.includes(next) : isQuoted && character === '"';
    const meant = isPair ? next : character === escape ? ESCAPED_LETTERS[next] : undefined;
    value += meant ?? character;
    if (meant !== undefined) index++;
  }
  return isQuoted ? value + after : value;
}
