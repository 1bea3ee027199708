import type { Lines } from "../text/lines";
import type { Edit, Span } from "../text/span";
import type { Code, Severity } from "./catalogue";

/** A diagnostic links at most this many rows or cells; its message counts them all. */
export const MAX_RELATED = 100;

/** A stretch of a table's text. */
export interface Place {
  file: string;
  lines: Lines;
  span: Span;
}

export interface PlacedEdit extends Place {
  text: string;
}

export interface Related extends Place {
  message: string;
  /** Only background, such as the header row for an unknown column: nothing is wrong at this place. */
  isContext?: boolean;
}

export interface Fix {
  title: string;
  edits: Edit[];
}

/** Something found in a template, before settings give it a severity. */
export interface Problem {
  code: Code;
  span: Span;
  message: string;
  related?: Related[];
  fixes?: Fix[];
  /** Prevents expansion here, though its code does not everywhere. */
  isFatal?: boolean;
}

export interface Diagnostic extends Omit<Problem, "code"> {
  /** One of the catalogue, unless another `source` has found it. */
  code: string;
  source?: "rustc";
  severity: Severity;
}

export function replacing(span: Span, text: string, title: string): Fix {
  return { title, edits: [{ span, text }] };
}
