// Says what part of a Markdown text each of some marks has come to stand in.
import MarkdownIt, { type Token } from "markdown-it";

/** Halves of surrogate pairs, so in no text, and letters to the parser. */
export const MARK = /\udffe(\d+)\udfff/g;

export function markOf(index: number): string {
  return `\udffe${index}\udfff`;
}

export interface MarkdownPlace {
  kind: "prose" | "span" | "block" | "info" | "html" | "destination" | "title";
  /** What starts a further line that stays in this place. Nothing if a line break would leave it. */
  continuation?: string;
  /** Around a span. */
  backticks?: string;
  isEmphasised?: boolean;
  isInTable?: boolean;
}

interface Environment {
  references?: Record<string, { href: string; title: string }>;
}

let parser: MarkdownIt | undefined;

/** By the index of the mark. One that the parser drops, as in the label of a link, has none. */
export function placesIn(markdown: string): Map<number, MarkdownPlace> {
  const places = new Map<number, MarkdownPlace>();
  const note = (text: string | null, place: MarkdownPlace): void => {
    for (const [, index] of text?.matchAll(MARK) ?? []) places.set(Number(index), place);
  };
  // rustdoc takes off the indentation that all lines share.
  const given = markdown.split("\n");
  const shared = given.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  const margin = " ".repeat(Number.isFinite(shared) ? shared : 0);
  // The parser knows no footnotes, but they hold text as list items do.
  const lines = given.map((line) => line.slice(margin.length).replace(/^\[\^[^\]]+\]: */, "-   "));
  const environment: Environment = {};
  const tokens = (parser ??= newParser()).parse(lines.join("\n"), environment);

  tokens.forEach(({ type, content, children, info, map, level }, index) => {
    if (type === "html_block") note(content, { kind: "html" });
    else if (type === "inline") {
      const opener = tokens[index - 1]!.type;
      const isPlain =
        opener === "paragraph_open" && level === 1 && !children!.some(({ type }) => type === "html_inline");
      noteInline(children!, { isInTable: /^t[hd]_open$/.test(opener), continuation: isPlain ? margin : undefined });
    } else if (type === "fence" || type === "code_block") {
      note(info, { kind: "info" });
      content.split("\n").forEach((code, row) => {
        const line = lines[map![0] + row + Number(type === "fence")] ?? "";
        const containers = line.slice(0, Math.max(0, line.length - code.length)).replace(/[^>\t]/g, " ");
        note(code, { kind: "block", continuation: margin + containers });
      });
    }
  });
  for (const { href, title } of Object.values(environment.references ?? {})) {
    note(href, { kind: "destination" });
    note(title, { kind: "title" });
  }
  return places;

  function noteInline(children: readonly Token[], { isInTable, continuation }: Omit<MarkdownPlace, "kind">): void {
    const open: string[] = [];
    for (const token of children) {
      const { type, content, markup, nesting } = token;
      if (nesting > 0) open.push(type);
      else if (nesting < 0) open.pop();
      const around = { isInTable, isEmphasised: open.some((opener) => opener !== "link_open") };
      if (type === "code_inline") note(content, { kind: "span", backticks: markup, ...around });
      else if (type === "html_inline") note(content, { kind: "html" });
      else if (type === "image") noteInline(token.children ?? [], { isInTable });
      else note(content, { kind: "prose", continuation: open.length === 0 ? continuation : undefined, ...around });
      note(token.attrGet("href") ?? token.attrGet("src"), { kind: "destination" });
      note(token.attrGet("title"), { kind: "title" });
    }
  }
}

function newParser(): MarkdownIt {
  const asWritten = (link: string): string => link;
  const made = new MarkdownIt({ html: true });
  return Object.assign(made, { normalizeLink: asWritten, normalizeLinkText: asWritten, validateLink: () => true });
}
