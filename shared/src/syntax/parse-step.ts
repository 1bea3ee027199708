import { isIdentifier } from "../rust/keywords";
import { join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { parseBound } from "./parse-column";
import type { Name, Pivot, Step } from "./tree";

type StepParser = (inside: Cursor, whole: Span) => Step | undefined;

/** By the word that a step begins with. */
export const STEP_PARSERS = new Map<string, StepParser>([["pivot", parsePivot]]);

function parsePivot(cursor: Cursor, span: Span): Pivot | undefined {
  const first = cursor.here;
  const from = parseBound(cursor);
  const dots = cursor.takeOperator("..=", "..");
  if (!dots) return cursor.expected('a range of columns, such as `"jan"..="dec"` or `1..`');
  const to = parseBound(cursor);
  const range = cursor.since(first);
  const key = parsePivotName(cursor, "header");
  const value = key && parsePivotName(cursor, "cell");
  if (!key || !value) return undefined;
  if (cursor.context.dialect === "standalone") cursor.take(",");
  if (!cursor.atEnd) return cursor.expected("`)`: a pivot takes a range and two names");
  return { kind: "pivot", span, range, from, to, includesEnd: dots === "..=", key, value };
}

function parsePivotName(cursor: Cursor, holds: string): Name | undefined {
  const token = cursor.take(",") && cursor.peek();
  if (!token || !isIdentifier(token.text)) {
    return cursor.expected(`\`,\` and a name for the pivoted ${holds}, as in \`pivot(1.., month, total)\``);
  }
  return { span: join(token, cursor.next()), name: token.text.normalize("NFC") };
}
