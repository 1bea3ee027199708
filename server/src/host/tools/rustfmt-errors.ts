import type { Span } from "../../../../shared/src/toolkit";

/** Where rustfmt could not parse the text that it was given. */
export interface SyntaxFault {
  message: string;
  /** Both from 1, and the column in characters, as rustfmt counts. */
  line: number;
  column: number;
  /** The same place in offsets, as far as rustfmt underlines it on that line. */
  span: Span;
}

/** What is wrong with `rustfmt.toml`, if that is why rustfmt failed. Our own input is always UTF-8. */
export function settingsFaultOf(stderr: string): string | undefined {
  const said = /^(?:Could not parse TOML: |Error details: |(?=stream did not contain valid UTF-8))([^]*)/m.exec(stderr);
  const lines = said?.[1]!.trim().split(/\r?\n/);
  return lines?.filter((line) => !/^[ \d]*(?:\||$)/.test(line)).join(", ");
}

/** The first error of the parser. Those of rustfmt's own, such as a line too long, are marked `internal`. */
export function syntaxFaultOf(stderr: string, text: string, fileName: string): SyntaxFault | undefined {
  const found = /^error(?:\[E\d+\])?: (.*)\r?\n(?:(?!error).*\r?\n)*? *--> (.*):(\d+):(\d+)\r?\n((?:.+\r?\n)*)/m.exec(
    stderr,
  );
  if (!found?.[2]!.endsWith(fileName)) return undefined;
  const [line, column] = [Number(found[3]), Number(found[4])];
  let start = 0;
  for (let count = 1; count < line; count++) start = text.indexOf("\n", start) + 1 || text.length;
  start = advance(text, start, column - 1);
  const underlined = /^ +\|[ |_-]*(\^+)/m.exec(found[5]!)?.[1]!.length ?? 1;
  return { message: found[1]!, line, column, span: { start, end: advance(text, start, underlined) } };
}

/** By characters, and not past the end of the line. */
function advance(text: string, start: number, characters: number): number {
  let offset = start;
  for (let count = 0; count < characters && !"\r\n".includes(text[offset] ?? "\n"); count++)
    offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}
