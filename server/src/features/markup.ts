import { type MarkupContent, MarkupKind } from "vscode-languageserver";

/** A paragraph of plain text, or a block of code. */
export type Part = string | { code: string };

/** Cells and headers stay text: none can open a link, an image or a code block, or end one. */
export function markup(parts: readonly Part[], formats: readonly MarkupKind[] | undefined): MarkupContent {
  if (formats?.[0] === MarkupKind.PlainText) {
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
