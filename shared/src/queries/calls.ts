// The calls of a template, and the rewrites that concern a whole one.
import type { CallAnalysis } from "../analysis/analyze";
import type { Diagnostic } from "../diagnostics/problem";
import { crateRemovals, printCall } from "../print/document";
import { allowComment } from "../syntax/suppression";
import type { Template } from "../syntax/tree";
import { lineEndOf } from "../text/lines";
import { at, type Edit, type Span } from "../text/span";

export interface CallFacts {
  span: Span;
  /** `csv_template!` */
  name: Span;
  /** The strings that name tables, and the files that they lead to. */
  tables: readonly { span: Span; file: string }[];
  diagnostics: readonly Diagnostic[];
  /** About how long its expansion is, if it has one. */
  length?: number;
  /** Puts the expansion in its place. Only for a call that has one. */
  inlining(): Edit[];
  /** Adds the comment that silences a diagnostic in it. Nothing for one that prevents expansion. */
  allowing(diagnostic: Diagnostic): Edit | undefined;
}

export function callFacts(template: Template, found: CallAnalysis): CallFacts {
  const { call, tables, diagnostics, evaluation, survey } = found;
  const { source } = template;
  return {
    span: call.span,
    name: call.name,
    tables,
    diagnostics,
    length: evaluation && !call.declares ? survey!.results.length : undefined,
    inlining() {
      const { span, text } = printCall(source, found);
      return [{ span, text }, ...crateRemovals(template, [call])];
    },
    allowing(diagnostic) {
      if (diagnostic.isFatal || diagnostic.source) return undefined;
      const { lines, text } = source;
      const { start } = lines.lineSpan(lines.positionAt(call.span.start).line);
      return { span: at(start), text: `${lines.indentAt(start)}${allowComment(diagnostic.code)}${lineEndOf(text)}` };
    },
  };
}
