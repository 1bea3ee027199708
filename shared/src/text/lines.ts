import { lastAtMost, type Span } from "./span";

/** Counted from 0; `character` in UTF-16 units. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** Converts between offsets and positions. CRLF, LF and CR each end a line, as in editors. */
export class Lines {
  private knownStarts?: number[];

  constructor(readonly text: string) {}

  private get starts(): number[] {
    if (!this.knownStarts) {
      this.knownStarts = [0];
      const lineEnd = /\r\n?|\n/g;
      while (lineEnd.test(this.text)) this.knownStarts.push(lineEnd.lastIndex);
    }
    return this.knownStarts;
  }

  positionAt(offset: number): Position {
    const { starts } = this;
    const line = lastAtMost(starts.length, (index) => starts[index]!, offset);
    return { line, character: Math.min(offset, this.lineSpan(line).end) - starts[line]! };
  }

  rangeOf(span: Span): Range {
    return { start: this.positionAt(span.start), end: this.positionAt(span.end) };
  }

  offsetAt(position: Position): number {
    const { start, end } = this.lineSpan(position.line);
    return Math.min(start + position.character, end);
  }

  /** Without its line end. */
  lineSpan(line: number): Span {
    const start = this.starts[line] ?? this.text.length;
    const next = this.starts[line + 1];
    if (next === undefined) return { start, end: this.text.length };
    return { start, end: this.text.startsWith("\r\n", next - 2) ? next - 2 : next - 1 };
  }

  /** The white space that begins the line of `offset`. */
  indentAt(offset: number): string {
    const indent = /[ \t]*/y;
    indent.lastIndex = this.starts[this.positionAt(offset).line]!;
    return indent.exec(this.text)![0];
  }
}

export function lineEndOf(text: string): string {
  return text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
}

export function isSameButForLineEnds(a: string, b: string): boolean {
  const plain = (text: string): string => text.replace(/\r\n?/g, "\n").replace(/^\ufeff|\n$/g, "");
  return a === b || plain(a) === plain(b);
}
