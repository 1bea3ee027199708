import type { InlayHint, Range } from "vscode-languageserver";
import type { Snapshot } from "../lsp/workspace";
import { blockSummary } from "./summaries";

/** How each block groups its rows, since that is what readers misjudge. */
export function inlayHints({ analysis }: Snapshot, range: Range): InlayHint[] {
  const { lines } = analysis.template.source;
  return analysis.calls.flatMap(({ call, survey }) => {
    if (!survey || survey.results.isDone) return [];
    return survey.plan.blocks.flatMap((block): InlayHint[] => {
      const { directive, header, body } = block.node;
      // At the end of a line a hint pushes no code aside.
      const brace = lines.positionAt(body.span.start + 1);
      const endsLine = lines.text.slice(body.span.start + 1, lines.lineSpan(brace.line).end).trim() === "";
      const position = endsLine ? brace : lines.positionAt(header.end);
      if (directive === "bare" || position.line < range.start.line || position.line > range.end.line) return [];
      const { short, full } = blockSummary(block, survey.results.tally(block), call.pivot !== undefined);
      return [{ position, label: short, tooltip: short === full ? undefined : full, paddingLeft: true }];
    });
  });
}
