import type { Code } from "../diagnostics/catalogue";
import type { Related } from "../diagnostics/problem";
import type { TableOptions } from "./options";

/** Something to say about a table. It becomes a diagnostic on the path in each call that reads the table. */
export interface TableNote {
  code: Code;
  /** Continues a sentence that begins with the table's name. */
  message: string;
  related?: Related[];
  /** Options that would settle it; each is a quick fix. */
  pins?: TableOptions[];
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

const DELIMITER_NAMES: Record<string, string> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "vertical bars",
  " ": "spaces",
};

export function delimiterName(delimiter: string): string {
  return DELIMITER_NAMES[delimiter] ?? `\`${delimiter}\``;
}
