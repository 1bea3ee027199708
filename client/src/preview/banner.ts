// A preview is one comment line and then the expansion. The line is always there, so going stale moves nothing.
import { posix } from "node:path";
import { Range, type Position, type TextDocument, type Uri } from "vscode";

const staleMark = "// STALE";

export function freshBanner(template: Uri): string {
  return `// Preview of ${oneLine(posix.basename(template.path))}`;
}

export function staleBanner(reason: string): string {
  return `${staleMark}: ${oneLine(reason)}`;
}

export function isStale(preview: TextDocument): boolean {
  return preview.lineAt(0).text.startsWith(staleMark);
}

export function toPreview(inExpansion: Range): Range {
  return new Range(inExpansion.start.translate(1), inExpansion.end.translate(1));
}

/** Nothing for a position on the banner. */
export function toExpansion(inPreview: Position): Position | undefined {
  return inPreview.line > 0 ? inPreview.translate(-1) : undefined;
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ");
}
