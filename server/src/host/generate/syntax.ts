import type { AnalyzedTemplate, Diagnostic } from "../../../../shared/src/engine";
import { at, nextToken, shortened } from "../../../../shared/src/toolkit";
import type { Unparsed } from "../tools/fragments";

const MAX_MESSAGE_LENGTH = 300;

/** Takes rustfmt's complaint about `expansion` back to the template, and to the row that was being printed. */
export function syntaxDiagnostics(template: AnalyzedTemplate, expansion: string, fault: Unparsed): Diagnostic[] {
  const origin = template.expand({ mapsSource: true }).sourceMap.originAt(tokenStartFor(expansion, fault.span.start));
  const { text } = template.lines;
  const { start, end } = origin?.template ?? at(0);
  const span = { start, end: end > start ? end : (nextToken(text, start)?.end ?? end) };
  const isCell = text[start] === "#" && end > start + 1;
  const related = origin?.table && [
    {
      ...origin.table,
      message: isCell ? "This cell is printed there" : "The first such place is of this row",
      isContext: !isCell,
    },
  ];
  const message = `The generated code is not valid Rust: ${shortened(fault.message, MAX_MESSAGE_LENGTH)}.`;
  return template.diagnose([{ code: "rust-syntax", span, message, related }]);
}

/** Where something is missing, rustfmt points behind the token that it should follow. */
function tokenStartFor(expansion: string, offset: number): number {
  if (/\S/.test(expansion[offset] ?? "")) return offset;
  let start = 0;
  for (let token = nextToken(expansion, 0); token && token.start < offset; token = nextToken(expansion, token.end))
    if (token.kind !== "comment") start = token.start;
  return start;
}
