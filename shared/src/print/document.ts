import { evaluate } from "../evaluate/evaluate";
import { wouldFuse } from "../rust/spacing";
import type { TokenList } from "../rust/token-list";
import { findTrackingLines } from "../syntax/imports";
import type { Call, Template } from "../syntax/tree";
import { applyEdits, type Edit, encloses, type Span } from "../text/span";
import type { PrintableCall } from "./layout";
import { Pieces } from "./pieces";
import { place } from "./placement";
import { Printer } from "./printer";
import { SourceMap } from "./source-map";

export interface Expansion {
  text: string;
  /** Empty unless asked for. */
  sourceMap: SourceMap;
  isCut: boolean;
}

export interface PrintOptions {
  mapsSource?: boolean;
  /** Printing stops soon after this length. */
  maxLength?: number;
}

/** The template with its calls replaced. Only for an analysis without errors. */
export function printDocument(
  analysis: { template: Template; calls: readonly PrintableCall[] },
  { mapsSource = false, maxLength = Infinity }: PrintOptions = {},
): Expansion {
  const { source } = analysis.template;
  const sourceMap = new SourceMap(source.text);
  const expandable = analysis.calls.filter(({ evaluation }) => evaluation);
  const removals = expandable.length === analysis.calls.length ? importRemovals(analysis.template) : [];
  const changes = [
    ...expandable.map((call) => ({ span: call.call.span, call })),
    ...removals.map(({ span }) => ({ span, call: undefined })),
  ];

  let text = "";
  let last = "";
  let copied = source.text.startsWith("\ufeff") ? 1 : 0;
  const append = (part: string): number => {
    if (wouldFuse(last, part)) text += " ";
    text += part;
    last = part || last;
    return text.length - part.length;
  };
  const copyUpTo = (end: number): void => {
    if (end > copied) sourceMap.addCopy(append(source.text.slice(copied, end)), { start: copied, end });
  };
  for (const { span, call } of changes.sort((a, b) => a.span.start - b.span.start)) {
    const pieces = mapsSource ? new Pieces() : undefined;
    const printed = call && printCall(source, call, Math.max(0, maxLength - text.length), pieces);
    const edit = printed ?? { span, text: "" };
    copyUpTo(edit.span.start);
    const start = append(edit.text);
    if (printed && pieces) sourceMap.addCall(start, call, pieces);
    if (printed?.isCut) return { text, sourceMap, isCut: true };
    copied = edit.span.end;
  }
  copyUpTo(source.text.length);
  return { text, sourceMap, isCut: false };
}

/** The edit that puts a call's expansion in its place. */
export function printCall(
  source: TokenList,
  { call, evaluation }: PrintableCall,
  maxLength = Infinity,
  pieces?: Pieces,
): Edit & { isCut: boolean } {
  let text = pieces || maxLength !== Infinity ? undefined : evaluation!.printed;
  if (text === undefined) {
    const printer = new Printer(evaluation!.layouts, maxLength, pieces);
    evaluate(evaluation!.plan, printer);
    text = printer.finish();
    if (printer.isDone) return { span: call.span, text, isCut: true };
  }
  const { span, insertions } = place(source, call, text);
  if (text === "") return { span: withItsLine(source, span), text, isCut: false };
  pieces?.makeRoomFor(insertions);
  const placed = applyEdits(text, insertions);
  // After a closing comment the template's own line break will do.
  const endsLine = /^[ \t]*\r?\n/.test(source.text.slice(span.end, span.end + 200));
  return { span, text: endsLine ? placed.trimEnd() : placed, isCut: false };
}

function importRemovals({ source, imports, calls }: Template): Edit[] {
  const outsideCalls = imports.filter((span) => !calls.some((call) => encloses(call.span, span)));
  return outsideCalls.map((span) => ({ span: withItsLine(source, span), text: "" }));
}

/** Once `calls` are gone from a Rust file, so is the need for these imports and `include_bytes!` lines. */
export function crateRemovals(template: Template, calls: readonly Call[]): Edit[] {
  const { source } = template;
  const remaining = template.calls.filter((call) => !calls.includes(call));
  const isFreed = (path: string): boolean =>
    calls.some((call) => call.path?.value === path) && !remaining.some((call) => call.path?.value === path);
  const lines = findTrackingLines(source).filter(({ path }) => isFreed(path));
  return [
    ...(remaining.length === 0 ? importRemovals(template) : []),
    ...lines.map(({ span }) => ({ span: withItsLine(source, span), text: "" })),
  ];
}

/** Widens what is removed to its whole line if nothing else is there, and to one of two blank lines around it. */
function withItsLine({ text, lines }: TokenList, span: Span): Span {
  const first = lines.positionAt(span.start).line;
  const last = lines.positionAt(span.end).line;
  const isBlank = (start: number, end: number): boolean => text.slice(start, end).trim() === "";
  const isBlankLine = (line: number): boolean =>
    line < 0 || isBlank(lines.lineSpan(line).start, lines.lineSpan(line).end);
  const { start } = lines.lineSpan(first);
  if (!isBlank(start, span.start) || !isBlank(span.end, lines.lineSpan(last).end)) return span;
  return { start, end: lines.lineSpan(last + (isBlankLine(first - 1) && isBlankLine(last + 1) ? 2 : 1)).start };
}
