import type { AnalyzedTemplate, Diagnostic, Place } from "../../../shared/src/engine";
import { formatCount } from "../../../shared/src/toolkit";
import { displayPath, type Paint, painterFor, printable } from "./terminal";

const SHOWN_RELATED = 3;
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
  const paint = painterFor(stream);
  for (const diagnostic of diagnostics) {
    if (withHints || diagnostic.severity !== "hint")
      stream.write(render(diagnostic, { file, lines, span: diagnostic.span }, paint));
  }
}

function render({ severity, code, message, related = [] }: Diagnostic, place: Place, paint: Paint): string {
  const shown = related.filter(({ isContext }) => !isContext).slice(0, SHOWN_RELATED);
  const gutter = Math.max(
    ...[place, ...shown].map(({ lines, span }) => String(lines.positionAt(span.start).line + 1).length),
  );
  const margin = (text: string, mark: string): string => paint("frame", `${text.padStart(gutter)} ${mark}`);
  const excerpt = ({ file, lines, span }: Place, arrow: string, underline: (width: number) => string): string[] => {
    const { line, character } = lines.positionAt(span.start);
    const { start, end } = lines.lineSpan(line);
    const from = Math.max(start, span.start - BEFORE);
    const to = Math.min(end, span.start + FROM);
    const before = (from > start ? "…" : "") + printable(lines.text.slice(from, Math.min(span.start, end)));
    const marked = printable(lines.text.slice(span.start, Math.min(span.end, to)));
    return [
      `${" ".repeat(gutter)}${paint("frame", arrow)} ${printable(displayPath(file))}:${line + 1}:${character + 1}`,
      margin("", "|"),
      `${margin(String(line + 1), "|")} ${before}${printable(lines.text.slice(span.start, to))}${to < end ? "…" : ""}`,
      `${margin("", "|")} ${" ".repeat(widthOf(before))}${underline(Math.max(1, widthOf(marked)))}`,
    ];
  };
  const hidden = shown.length > 0 ? related.length - shown.length : 0;
  return [
    paint(severity, `${severity}[${code}]`) + paint("bold", `: ${printable(message)}`),
    ...excerpt(place, "-->", (width) => paint(severity, "^".repeat(width))),
    ...shown.flatMap((link) =>
      excerpt(link, ":::", (width) => paint("frame", `${"-".repeat(width)} ${printable(link.message)}`)),
    ),
    ...(hidden > 0 ? [`${margin("", "=")} \`check --format json\` lists ${formatCount(hidden)} more`] : []),
    "\n",
  ].join("\n");
}

function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
}
