import type { AnalyzedTemplate, Diagnostic } from "../../../shared/src/engine";
import { capitalized, type Lines } from "../../../shared/src/toolkit";
import { placeIn } from "./snapshot";

export interface PlacedDiagnostic {
  file: string;
  lines: Lines;
  diagnostic: Diagnostic;
}

/** Each diagnostic again, on the cells that cause it, with a link back to the template. */
export function diagnosticsOnCells(template: AnalyzedTemplate, diagnostics = template.diagnostics): PlacedDiagnostic[] {
  return diagnostics.flatMap(({ code, source, severity, span, message, related = [] }) => {
    const back = [{ ...placeIn(template, span), message }];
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
