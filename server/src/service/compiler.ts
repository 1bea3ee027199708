// What rustc says of a generated file, told of its template and cells.
import {
  type AnalyzedTemplate,
  type Diagnostic,
  type Fix,
  MAX_RELATED,
  type Origin,
  type OutputMap,
  type Place,
  type Related,
} from "../../../shared/src/engine";
import { baseName, capitalized, counted, listed, sliceOf, type Span } from "../../../shared/src/toolkit";
import type { PlacedDiagnostic } from "./cell-diagnostics";
import { isSameChange, templateEdits, titledFix } from "./compiler-fixes";
import { NO_RUSTC_CODE } from "./echoes";
import type { Suggestion } from "./rustc-notes";
import { placeIn } from "./snapshot";

const LISTED_ROWS = 3;

export interface CompilerMessage {
  code: string;
  severity: "error" | "warning";
  text: string;
  notes: string[];
  /** The primary ones first. After one inside a macro come the calls that led there. */
  marks: Mark[];
  suggestions?: Suggestion[];
  /** As rustc prints it. */
  rendered: string;
}

export interface Mark extends Place {
  role: "primary" | "secondary" | "note";
  label?: string;
}

export interface MappedOutput {
  file: string;
  template: AnalyzedTemplate;
  map: OutputMap;
}

/** The messages that rustc gave for one place in the template, in as many rows as it did. */
interface Mistake {
  first: CompilerMessage;
  label?: string;
  span: Span;
  /** Where it starts in the output, for each repetition that has it. */
  starts: Set<number>;
  repetitions: number;
  related: Map<string, Related>;
  /** Those that rustc suggests in every such repetition. */
  fixes: Fix[];
  /** The lines of the rows concerned, by table. */
  rows: Map<string, Set<number>>;
  hasCells: boolean;
}

/** One diagnostic for each mistake. Each message must have a primary mark in the output. */
export function compilerDiagnostics(output: MappedOutput, messages: readonly CompilerMessage[]): Diagnostic[] {
  const mistakes = new Map<string, Mistake>();
  for (const message of messages) {
    const origins = message.marks.map((mark) => originOfMark(output, mark));
    const main = message.marks.findIndex(({ file }) => file === output.file);
    const { template: span = { start: 0, end: 0 }, repetitions = 1 } = origins[main] ?? {};
    // The names and values that a message quotes differ from row to row.
    const key = [span.start, span.end, message.code, message.severity, message.text.replace(/`[^`]*`/g, "")].join();
    if (!mistakes.has(key)) {
      const { label } = message.marks[0]!;
      const found = { related: new Map(), rows: new Map(), starts: new Set<number>(), hasCells: false };
      mistakes.set(key, { first: message, label, span, repetitions, fixes: fixesOf(output, message), ...found });
    }
    const mistake = mistakes.get(key)!;
    mistake.starts.add(message.marks[main]!.span.start);
    if (message !== mistake.first && mistake.fixes.length > 0) {
      const here = fixesOf(output, message);
      mistake.fixes = mistake.fixes.filter((fix) => here.some((other) => isSameChange(fix, other)));
    }
    // Where a cell is at fault, the fixed text of its row only gives context.
    const hasCells = origins.some((origin) => origin !== undefined && origin.cells.length > 0);
    message.marks.forEach((mark, index) => relate(mistake, output.template, message, mark, origins[index], hasCells));
  }
  return [...mistakes.values()].map(diagnosticOf).sort((a, b) => a.span.start - b.span.start);
}

/** A message about a hand-written file, where rustc has it. */
export function placedAsItIs({ code, severity, text, notes, marks }: CompilerMessage): PlacedDiagnostic | undefined {
  const [first, ...others] = marks;
  if (!first) return undefined;
  const message = [withLabel(text, first.label), ...notes].map(sentenceOf).join(" ");
  const related = others.map(({ file, lines, span, label }) => ({ file, lines, span, message: label ?? text }));
  const { file, lines, span } = first;
  return { file, lines, diagnostic: { source: "rustc", code, severity, span, message, related } };
}

function fixesOf({ file, template, map }: MappedOutput, { suggestions = [] }: CompilerMessage): Fix[] {
  return suggestions.flatMap(({ title, edits }) => {
    const carried = edits.every((edit) => edit.file === file) && templateEdits(template, map, edits);
    return carried ? [titledFix(title, carried)] : [];
  });
}

function originOfMark({ file, map }: MappedOutput, mark: Mark): Origin | undefined {
  const origin = mark.file === file ? map.originOf(mark.span) : undefined;
  // A mark on no token says that something is missing, which is not the fault of the cell before it.
  return origin && sliceOf(mark.lines.text, mark.span).trim() === "" ? { ...origin, cells: [] } : origin;
}

function relate(
  mistake: Mistake,
  template: AnalyzedTemplate,
  { text }: CompilerMessage,
  mark: Mark,
  origin: Origin | undefined,
  hasCells: boolean,
): void {
  const isFull = mistake.related.size >= 2 * MAX_RELATED;
  const link = ({ file, lines, span }: Place, message: string, isContext: boolean): void => {
    const key = `${file} ${span.start} ${span.end}`;
    if (!isFull && !mistake.related.has(key)) mistake.related.set(key, { file, lines, span, message, isContext });
  };
  if (!origin) return link(mark, mark.label ?? text, true);
  const places = origin.cells.length > 0 ? origin.cells : origin.row && !hasCells ? [origin.row] : [];
  if (places.length === 0 || mark.role === "note") {
    if (origin.template.start !== mistake.span.start)
      link(placeIn(template, origin.template), mark.label ?? text, true);
    return;
  }
  mistake.hasCells ||= origin.cells.length > 0;
  for (const place of places) {
    if (!isFull) link(place, withLabel(text, mark.label), false);
    if (!mistake.rows.has(place.file)) mistake.rows.set(place.file, new Set());
    const row = origin.row?.file === place.file ? origin.row : place;
    mistake.rows.get(place.file)!.add(row.lines.positionAt(row.span.start).line + 1);
  }
}

function diagnosticOf(mistake: Mistake): Diagnostic {
  const { first, label, span, starts, repetitions, related, rows, hasCells, fixes } = mistake;
  // What fails wherever it is printed is the template's fault, and no row's. So is the syntax of its fixed text.
  const isEverywhere = starts.size >= repetitions && (repetitions > 1 || !hasCells);
  const isOfTemplate = isEverywhere || (!hasCells && first.code === NO_RUSTC_CODE);
  const links = [...related.values()].filter(({ isContext }) => isContext || !isOfTemplate);
  const extent =
    isEverywhere && repetitions > 1 ? [`this concerns all ${repetitions} repetitions`] : [...rows].map(aboutRows);
  const sentences = [withLabel(first.text, label), ...first.notes, ...extent];
  return {
    source: "rustc",
    code: first.code,
    severity: first.severity,
    span,
    message: sentences.map(sentenceOf).join(" "),
    related: links.sort((a, b) => Number(a.isContext) - Number(b.isContext)).slice(0, MAX_RELATED),
    fixes: fixes.length > 0 ? fixes : undefined,
  };
}

function aboutRows([table, rows]: [string, Set<number>]): string {
  const lines = [...rows].sort((a, b) => a - b).map(String);
  if (lines.length === 1) return `this concerns line ${lines[0]} of ${baseName(table)}`;
  return `this concerns ${counted(lines.length, "row")} of ${baseName(table)}: lines ${listed(lines, LISTED_ROWS)}`;
}

function withLabel(text: string, label: string | undefined): string {
  return (label && label !== text ? `${text}: ${label}` : text).replace(/\s*\n\s*/g, " ").replace(/\.$/, "");
}

function sentenceOf(text: string): string {
  return capitalized(text.replace(/\s*\n\s*/g, " ").trim()).replace(/(?<![.?!])$/, ".");
}
