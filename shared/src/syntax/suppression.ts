import type { TokenList } from "../rust/token-list";
import type { Call } from "./tree";

const ALLOW = /^\/[/*]\s*csv-template:\s*allow\(([^)]*)\)/;

export function allowComment(code: string): string {
  return `// csv-template: allow(${code})`;
}

/** The codes named by `// csv-template: allow(…)` inside the call, or in the comment lines directly above it. */
export function allowedCodes(source: TokenList, call: Call): string[] {
  const lineOf = (offset: number): number => source.lines.positionAt(offset).line;
  const lineStart = source.lines.lineSpan(lineOf(call.span.start)).start;
  const previous = source.tokens[source.indexBefore(lineStart)];
  const from = previous ? source.lines.lineSpan(lineOf(previous.end)).end : 0;
  return source.comments
    .filter((comment) => comment.start >= from && comment.end <= call.span.end)
    .flatMap((comment) => ALLOW.exec(comment.text)?.[1]?.split(",") ?? [])
    .map((code) => code.trim());
}
