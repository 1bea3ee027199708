import type { AnalyzedTemplate, Diagnostic, Place, Related, Severity } from "../../../shared/src/engine";
import { at, formatCount, loosely, shortened } from "../../../shared/src/toolkit";
import type { Difference } from "../host/generate/mismatch";
import { annotate, displayPath, isAnnotating, type Paint, painterFor, printable } from "./terminal";

const SHOWN_RELATED = 3;
/** Of each side of a difference. */
const SHOWN_LINES = 4;
/** How much of a long line is shown before the place, and from it on. */
const BEFORE = 60;
const FROM = 80;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/gu;

/** Prints diagnostics with a source excerpt, as rustc does. */
export function printDiagnostics(
  stream: NodeJS.WriteStream,
  { file, lines, diagnostics }: Pick<AnalyzedTemplate, "file" | "lines" | "diagnostics">,
  withHints: boolean,
): void {
  for (const diagnostic of diagnostics) {
    const place = { file, lines, span: diagnostic.span };
    if (diagnostic.severity === "hint" && (!withHints || isAnnotating())) continue;
    if (isAnnotating()) annotateAll(diagnostic, place);
    else stream.write(render(diagnostic, place, painterFor(stream)));
  }
}

/** Says `message` of an output that failed its check, with the lines that differ and the rows that make them. */
export function printDifferences(
  message: string,
  { file, lines, calls }: AnalyzedTemplate,
  output: string,
  differences: readonly Difference[],
): void {
  const paint = painterFor(process.stderr);
  if (!isAnnotating()) process.stderr.write(`${paint("error", "error")}: ${printable(message)}\n`);
  for (const { line, removed, added, origin } of differences) {
    const changed = [...markedLines("-", removed), ...markedLines("+", added)];
    const where = `${displayPath(output)}:${line}`;
    const cell = changedCell(origin?.cells ?? [], removed);
    const source = cell ?? origin?.row;
    const related = source ? [{ ...source, message: `this ${cell ? "cell" : "row"} makes the new text` }] : [];
    const inTemplate = { file, lines, span: origin?.template ?? calls[0]?.name ?? at(0) };
    if (isAnnotating()) {
      const text = [printable(message), printable(where), ...changed].join("\n");
      annotateAll({ severity: "error", code: "output-stale", message: text, related }, inTemplate);
      continue;
    }
    const [link] = origin ? [...related, { ...inTemplate, message: "the template makes the new text here" }] : [];
    const gutter = gutterOf(link ? [link] : []);
    const shown = [
      `${" ".repeat(gutter)}${paint("frame", "-->")} ${printable(where)}`,
      ...changed.map((text) => `${" ".repeat(gutter)} ${paint(text.startsWith("-") ? "error" : "hint", text)}`),
      ...(link ? excerptOfLink(link, gutter, paint) : []),
    ];
    process.stderr.write(`${shown.join("\n")}\n\n`);
  }
}

/** Of the cells that make one token, the first that the old lines do not show. */
function changedCell(cells: readonly Place[], removed: readonly string[]): Place | undefined {
  const old = loosely(removed.join(""));
  return cells.find(({ lines, span }) => !old.includes(loosely(lines.text.slice(span.start, span.end)))) ?? cells[0];
}

function markedLines(mark: string, lines: readonly string[]): string[] {
  const rest = lines.length > SHOWN_LINES ? ["…"] : [];
  return [...lines.slice(0, SHOWN_LINES), ...rest].map(
    (line) => `${mark} ${printable(shortened(line, BEFORE + FROM))}`,
  );
}

/** One annotation on the template, and one on each cell that is shown. The log has only their text, so it names the place. */
function annotateAll({ severity, code, message, related }: Omit<Diagnostic, "span">, place: Place): void {
  const links = shownOf(related).map((link) => ({ ...link, message: `${link.message}\n${message}` }));
  for (const one of [{ ...place, message }, ...links]) {
    const range = one.lines.rangeOf(one.span);
    annotate({
      level: levelOf(severity),
      title: code,
      file: one.file,
      range,
      message: `${nameOf(one)}: ${one.message}`,
    });
  }
}

export function levelOf(severity: Severity): "error" | "warning" | "notice" {
  return severity === "error" || severity === "warning" ? severity : "notice";
}

function shownOf(related: readonly Related[] = []): Related[] {
  return related.filter(({ isContext }) => !isContext).slice(0, SHOWN_RELATED);
}

function render({ severity, code, message, related = [] }: Diagnostic, place: Place, paint: Paint): string {
  const shown = shownOf(related);
  const gutter = gutterOf([place, ...shown]);
  const hidden = shown.length > 0 ? related.length - shown.length : 0;
  return [
    paint(severity, `${severity}[${code}]`) + paint("bold", `: ${printable(message)}`),
    ...excerptOf(place, "-->", (width) => paint(severity, "^".repeat(width)), gutter, paint),
    ...shown.flatMap((link) => excerptOfLink(link, gutter, paint)),
    ...(hidden > 0
      ? [`${paint("frame", `${" ".repeat(gutter)} =`)} \`check --format json\` lists ${formatCount(hidden)} more`]
      : []),
    "\n",
  ].join("\n");
}

/** The width of the longest line number. */
function gutterOf(places: readonly Place[]): number {
  return Math.max(1, ...places.map(({ lines, span }) => String(lines.positionAt(span.start).line + 1).length));
}

function excerptOfLink(link: Related, gutter: number, paint: Paint): string[] {
  return excerptOf(
    link,
    ":::",
    (width) => paint("frame", `${"-".repeat(width)} ${printable(link.message)}`),
    gutter,
    paint,
  );
}

function excerptOf(
  place: Place,
  arrow: string,
  underline: (width: number) => string,
  gutter: number,
  paint: Paint,
): string[] {
  const { lines, span } = place;
  const margin = (text: string): string => paint("frame", `${text.padStart(gutter)} |`);
  const { line } = lines.positionAt(span.start);
  const { start, end } = lines.lineSpan(line);
  const from = Math.max(start, span.start - BEFORE);
  const to = Math.min(end, span.start + FROM);
  const before = (from > start ? "…" : "") + printable(lines.text.slice(from, Math.min(span.start, end)));
  const marked = printable(lines.text.slice(span.start, Math.min(span.end, to)));
  return [
    `${" ".repeat(gutter)}${paint("frame", arrow)} ${nameOf(place)}`,
    margin(""),
    `${margin(String(line + 1))} ${before}${printable(lines.text.slice(span.start, to))}${to < end ? "…" : ""}`,
    `${margin("")} ${" ".repeat(widthOf(before))}${underline(Math.max(1, widthOf(marked)))}`,
  ];
}

function nameOf({ file, lines, span }: Place): string {
  const { line, character } = lines.positionAt(span.start);
  return `${printable(displayPath(file))}:${line + 1}:${character + 1}`;
}

function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
}
