// Reads the JSON in which rustc gives its diagnostics.
import path from "node:path";
import { Lines } from "../../../../shared/src/toolkit";
import type { CompilerMessage, Mark } from "../../service/compiler";
import { NO_RUSTC_CODE } from "../../service/echoes";
import { isBoilerplate, MAX_NOTES, type Suggestion, suggestionsFrom } from "../../service/rustc-notes";
import { canonical, realPath } from "../files/paths";
import { readTextIfPossible } from "../files/read";

export interface RustcDiagnostic {
  message: string;
  code: { code: string } | null;
  level: string;
  spans: RustcSpan[];
  children: RustcDiagnostic[];
  rendered: string | null;
}

/** Lines and columns count from 1, the columns in characters. */
interface RustcSpan {
  file_name: string;
  line_start: number;
  line_end: number;
  column_start: number;
  column_end: number;
  is_primary: boolean;
  label: string | null;
  suggested_replacement: string | null;
  suggestion_applicability?: string | null;
  expansion: { span: RustcSpan } | null;
}

/** Turns the diagnostics of one cargo run into messages with places. */
export class MessageReader {
  /** By the name that rustc gives it. */
  private readonly sources = new Map<string, { file: string; lines: Lines } | undefined>();

  /** `spell` gives the name under which we know a file, from its real path. */
  constructor(
    private readonly root: string,
    private readonly spell: (real: string) => string,
  ) {}

  /** Nothing for a mere count of errors. */
  read({ message, code, level, spans, children, rendered }: RustcDiagnostic): CompilerMessage | undefined {
    const severity = level.startsWith("error") ? "error" : level === "warning" ? "warning" : undefined;
    if (!severity || (spans.length === 0 && /^aborting due to|warnings? emitted$/.test(message))) return undefined;
    const remarks = children.filter((child) => !isBoilerplate(child.message));
    const isPointer = ({ spans }: RustcDiagnostic): boolean => spans[0]?.suggested_replacement === null;
    return {
      code: code?.code ?? NO_RUSTC_CODE,
      severity,
      text: message,
      notes: remarks
        .filter((child) => !isPointer(child))
        .slice(0, MAX_NOTES)
        .map(noteOf),
      marks: [
        ...spans.flatMap((span) => (span.is_primary ? this.marksOf(span, "primary") : [])),
        ...spans.flatMap((span) => (span.is_primary ? [] : this.marksOf(span, "secondary"))),
        ...remarks
          .filter(isPointer)
          .flatMap((child) => this.marksOf({ ...child.spans[0]!, label: child.message }, "note")),
      ],
      suggestions: remarks.flatMap((child) => this.suggestionsOf(child)),
      rendered: rendered ?? `${level}: ${message}\n`,
    };
  }

  private suggestionsOf(help: RustcDiagnostic): Suggestion[] {
    const edits = help.spans.flatMap((span) => {
      const { suggested_replacement: text, suggestion_applicability: applicability } = span;
      const [place] = this.marksOf(span, "note");
      return place && text !== null && applicability !== "HasPlaceholders" ? [{ ...place, text }] : [];
    });
    if (edits.length === 0 || edits.length < help.spans.length) return [];
    return suggestionsFrom(help.message, edits);
  }

  private marksOf(first: RustcSpan, role: Mark["role"]): Mark[] {
    const marks: Mark[] = [];
    for (let span: RustcSpan | undefined = first; span; span = span.expansion?.span) {
      const source = this.sourceOf(span.file_name);
      if (!source) continue;
      const start = offsetOf(source.lines, span.line_start, span.column_start);
      const end = offsetOf(source.lines, span.line_end, span.column_end);
      marks.push({
        file: source.file,
        lines: source.lines,
        span: { start, end },
        role,
        label: first.label || undefined,
      });
    }
    return marks;
  }

  /** Nothing for the sources of the standard library, unless they are installed. */
  private sourceOf(name: string): { file: string; lines: Lines } | undefined {
    if (!this.sources.has(name)) {
      const file = this.spell(canonical(realPath(path.resolve(this.root, name))));
      const text = readTextIfPossible(file);
      this.sources.set(name, text === undefined ? undefined : { file, lines: new Lines(text) });
    }
    return this.sources.get(name);
  }
}

function noteOf({ level, message, spans }: RustcDiagnostic): string {
  const replacement = spans.length === 1 ? spans[0]!.suggested_replacement?.trim() : undefined;
  const isShown = replacement && !message.includes(`\`${replacement}\``) && !replacement.includes("\n");
  return `${level === "help" ? "help: " : ""}${message}${isShown ? `: \`${replacement}\`` : ""}`;
}

function offsetOf(lines: Lines, line: number, column: number): number {
  const { start, end } = lines.lineSpan(line - 1);
  let offset = start;
  for (let count = 1; count < column && offset < end; count++)
    offset += lines.text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}
