// Reads the JSON in which rustc gives its diagnostics.
import path from "node:path";
import { Lines, sliceOf } from "../../../../shared/src/toolkit";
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
  /** The lines that it covers. */
  text: { text: string }[];
  label: string | null;
  suggested_replacement: string | null;
  suggestion_applicability?: string | null;
  expansion: { span: RustcSpan } | null;
}

interface Source {
  file: string;
  lines: Lines;
}

/** Turns the diagnostics of one crate into messages with places. */
export class MessageReader {
  /** By the name that rustc gives it. */
  private readonly sources = new Map<string, Source | undefined>();

  /** `spell` gives the name under which we know a file, from its real path. `suspects` gives those of the crate's files. */
  constructor(
    private readonly root: string,
    private readonly spell: (real: string) => string,
    private readonly suspects: () => string[],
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
      const source = this.sourceOf(span);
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
  private sourceOf(span: RustcSpan): Source | undefined {
    if (!this.sources.has(span.file_name)) this.sources.set(span.file_name, this.find(span));
    return this.sources.get(span.file_name);
  }

  /** `--remap-path-prefix` changes the start of a name. The end of it, and the line that rustc quotes, still tell the file. */
  private find({ file_name: name, line_start, text: [quoted] }: RustcSpan): Source | undefined {
    const hasLine = (source: Source | undefined): boolean =>
      source !== undefined &&
      sliceOf(source.lines.text, source.lines.lineSpan(line_start - 1)).trim() === quoted?.text.trim();
    const named = this.open(canonical(realPath(path.resolve(this.root, name))));
    if (!quoted || hasLine(named)) return named;
    const alike = this.suspects()
      .map((file) => ({ file, shared: sharedEnd(file, name) }))
      .filter(({ shared }) => shared > 0)
      .sort((a, b) => b.shared - a.shared);
    return alike.map(({ file }) => this.open(file)).find(hasLine) ?? named;
  }

  private open(real: string): Source | undefined {
    const file = this.spell(real);
    const text = readTextIfPossible(file);
    return text === undefined ? undefined : { file, lines: new Lines(text) };
  }
}

/** How many names two paths have in common at their ends. */
function sharedEnd(a: string, b: string): number {
  const [ours, theirs] = [a, b].map((file) => file.split(/[\\/]/).reverse()) as [string[], string[]];
  const count = ours.findIndex((name, index) => name !== theirs[index]);
  return count < 0 ? ours.length : count;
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
