import type { Lines } from "../text/lines";
import type { Severity } from "./catalogue";
import type { Diagnostic } from "./problem";

/** A diagnostic as `check --format json` and the library give it. */
export interface Report {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  severity: Severity;
  code: string;
  source?: "rustc";
  message: string;
  related: { file: string; line: number; column: number; message: string }[];
}

export function reportOf(
  diagnostic: Diagnostic,
  file: string,
  lines: Lines,
  nameOf = (path: string): string => path,
): Report {
  const { severity, code, source, message } = diagnostic;
  const { start, end } = lines.rangeOf(diagnostic.span);
  const related = (diagnostic.related ?? []).map((place) => {
    const { line, character } = place.lines.positionAt(place.span.start);
    return { file: nameOf(place.file), line: line + 1, column: character + 1, message: place.message };
  });
  return {
    file: nameOf(file),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
    severity,
    code,
    ...(source && { source }),
    message,
    related,
  };
}
