import type { Code } from "../diagnostics/catalogue";
import { MAX_RELATED, type Related } from "../diagnostics/problem";
import { counted } from "../diagnostics/wording";
import type { Lines } from "../text/lines";
import type { Grid } from "./grid";
import type { TableOptions } from "./options";

/** Something to say about a table. It becomes a diagnostic on the path in each call that reads the table. */
export interface TableNote {
  code: Code;
  /** Continues a sentence that begins with the table's name. */
  message: string;
  related?: Related[];
  /** Options that would settle it; each is a quick fix. */
  pins?: TableOptions[];
  /** The pins are offered even if the call gives those options already. */
  changesOptions?: true;
  /** The rows that it is about, which a call may ask for by their text in `column`; and the same note on some of them. */
  oddRows?: { records: readonly number[]; column: number; notesOn(records: readonly number[]): TableNote[] };
  /** A call that reads this column by its index knows of the matter. */
  mootWithColumn?: number;
  /** The path that the call should have instead. */
  meantPath?: string;
}

export interface Refusal {
  refusal: TableNote;
}

export function refuse(code: Code, message: string, more: Omit<TableNote, "code" | "message"> = {}): Refusal {
  return { refusal: { code, message, ...more } };
}

export function isRefusal(result: object): result is Refusal {
  return "refusal" in result;
}

/** A note that links `records`, if there are any. `tell` gets their place, such as "line 3 (and 2 more rows)". */
export function noteOnRecords(
  { file, lines }: { file: string; lines: Lines },
  grid: Grid,
  records: readonly number[],
  label: string,
  tell: (where: string) => string,
  rest: Omit<TableNote, "message">,
): TableNote[] {
  const related = records
    .slice(0, MAX_RELATED)
    .map((record) => ({ file, lines, span: grid.recordSpan(record), message: label }));
  if (!related[0]) return [];
  const line = lines.positionAt(related[0].span.start).line + 1;
  return [{ ...rest, message: tell(`line ${line}${andMore(records.length, "row")}`), related }];
}

export function andMore(count: number, noun: string): string {
  return count > 1 ? ` (and ${counted(count - 1, `more ${noun}`)})` : "";
}

const DELIMITER_NAMES: Record<string, string> = {
  "": "fixed widths",
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "vertical bars",
  " ": "spaces",
};

export function delimiterName(delimiter: string): string {
  return DELIMITER_NAMES[delimiter] ?? `\`${delimiter}\``;
}
