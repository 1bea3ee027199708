import type { Diagnostic as Report } from "../library";
import type { Lines } from "../text/lines";
import type { Diagnostic } from "./problem";

export type { Report };

export function reportOf(
  diagnostic: Diagnostic,
  file: string,
  lines: Lines,
  nameOf = (path: string): string => path,
): Report {
  const { severity, code, message } = diagnostic;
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
    message,
    related,
  };
}
