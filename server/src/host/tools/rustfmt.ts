import { MEGABYTE } from "../../../../shared/src/engine";
import type { Span } from "../../../../shared/src/toolkit";
import { editionOf } from "./edition";
import { causeOf, runTool } from "./run";

const BASE_SECONDS = 10;
const SECONDS_PER_MEGABYTE = 10;

/** Where rustfmt could not parse the text that it was given. */
export interface SyntaxFault {
  message: string;
  /** Both from 1, and the column in characters, as rustfmt counts. */
  line: number;
  column: number;
  /** The same place in offsets, as far as rustfmt underlines it on that line. */
  span: Span;
}

export interface Unformatted {
  fault: string;
  isMissing?: boolean;
  syntax?: SyntaxFault;
}

export type Formatted = { text: string } | Unformatted;

/** Formats `text` as `cargo fmt` would format a file in `folder`. Never rejects. */
export async function rustfmt(text: string, folder: string, signal?: AbortSignal): Promise<Formatted> {
  const seconds = Math.round(BASE_SECONDS + (SECONDS_PER_MEGABYTE * text.length) / MEGABYTE);
  const program = process.env.RUSTFMT || "rustfmt";
  const run = await runTool(program, ["--edition", editionOf(folder)], { folder, input: text, seconds, signal });
  if ("fault" in run) return { ...run, fault: `rustfmt ${run.fault}` };
  if (run.status !== 0) return { fault: `rustfmt failed (${causeOf(run)})`, syntax: syntaxFaultOf(run.stderr, text) };
  const isLost = run.stdout.trim() === "" && text.trim() !== "";
  return isLost ? { fault: "rustfmt failed (it printed nothing)" } : { text: run.stdout };
}

/** The first error of the parser. Those of rustfmt's own, such as a line too long, are marked `internal`. */
function syntaxFaultOf(stderr: string, text: string): SyntaxFault | undefined {
  const found =
    /^error(?:\[E\d+\])?: (.*)\r?\n(?:(?!error).*\r?\n)*? *--> <stdin>:(\d+):(\d+)\r?\n((?:.+\r?\n)*)/m.exec(stderr);
  if (!found) return undefined;
  const [line, column] = [Number(found[2]), Number(found[3])];
  let start = 0;
  for (let count = 1; count < line; count++) start = text.indexOf("\n", start) + 1 || text.length;
  start = advance(text, start, column - 1);
  const underlined = /^ +\|[ |_-]*(\^+)/m.exec(found[4]!)?.[1]!.length ?? 1;
  return { message: found[1]!, line, column, span: { start, end: advance(text, start, underlined) } };
}

/** By characters, and not past the end of the line. */
function advance(text: string, start: number, characters: number): number {
  let offset = start;
  for (let count = 0; count < characters && !"\r\n".includes(text[offset] ?? "\n"); count++)
    offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}
