import { type MarkupContent, MarkupKind } from "vscode-languageserver-types";
import type { Abilities } from "./snapshot";

/** Plain text, or a block of code. */
export type Paragraph = string | { code: string };

/** Cells and headers stay text: none can open a link, an image or a code block, or end one. */
export function markup(parts: readonly Paragraph[], { hasMarkdown }: Abilities): MarkupContent {
  if (!hasMarkdown) {
    return {
      kind: MarkupKind.PlainText,
      value: parts.map((part) => (typeof part === "string" ? part : part.code)).join("\n\n"),
    };
  }
  return {
    kind: MarkupKind.Markdown,
    value: parts.map((part) => (typeof part === "string" ? escaped(part) : fenced(part.code))).join("\n\n"),
  };
}

function escaped(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*[\]<>&~|$@]|^[#+-]|(?<![\p{L}\d])_|_(?![\p{L}\d])|:(?=\/)|(?<=www)\./gu, "\\$&");
}

function fenced(code: string): string {
  const longestRun = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}rust\n${code}\n${fence}`;
}
