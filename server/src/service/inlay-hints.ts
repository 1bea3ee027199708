import type { InlayHint } from "vscode-languageserver-types";
import type { AnalyzedTemplate } from "../../../shared/src/engine";
import type { Range } from "../../../shared/src/toolkit";
import { blockSummary } from "./summaries";

/** How each block groups its rows, since that is what readers misjudge. */
export function inlayHints(template: AnalyzedTemplate, range: Range): InlayHint[] {
  const { lines } = template;
  return template.groupings().flatMap((grouping): InlayHint[] => {
    const { directive, header, body } = grouping;
    // At the end of a line a hint pushes no code aside.
    const brace = lines.positionAt(body.start + 1);
    const endsLine = lines.text.slice(body.start + 1, lines.lineSpan(brace.line).end).trim() === "";
    const position = endsLine ? brace : lines.positionAt(header.end);
    if (directive === "bare" || position.line < range.start.line || position.line > range.end.line) return [];
    const { short, full } = blockSummary(grouping);
    return [{ position, label: short, tooltip: full, paddingLeft: true }];
  });
}
