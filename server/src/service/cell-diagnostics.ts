import type { AnalyzedTemplate, Diagnostic } from "../../../shared/src/engine";
import { capitalized, type Lines } from "../../../shared/src/toolkit";

export interface PlacedDiagnostic {
  file: string;
  lines: Lines;
  diagnostic: Diagnostic;
}

/** Each diagnostic again, on the cells that cause it, with a link back to the template. */
export function diagnosticsOnCells(
  template: Pick<AnalyzedTemplate, "file" | "lines" | "diagnostics">,
): PlacedDiagnostic[] {
  return template.diagnostics.flatMap(({ code, source, severity, span, message, related = [] }) => {
    const back = [{ file: template.file, lines: template.lines, span, message }];
    return related
      .filter((place) => !place.isContext && place.file !== template.file)
      .map(({ file, lines, ...place }) => ({
        file,
        lines,
        diagnostic: {
          code,
          source,
          severity,
          span: place.span,
          message: `${capitalized(place.message)}.`,
          related: back,
        },
      }));
  });
}
