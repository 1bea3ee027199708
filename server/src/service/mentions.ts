// Where a Rust name stands, in terms that hold for every draft of its template.
import type { AnalyzedTemplate, Draft, Place, PrintedName, Printing } from "../../../shared/src/engine";
import { encloses, lastAtMost, lex, Lines, sliceOf, type Span, touches } from "../../../shared/src/toolkit";
import { placeIn } from "./snapshot";

/** Written in a Rust file or in a template's fixed text, or else printed by a substitution. */
export type Mention = { written: Place } | { printed: PrintedName; by: AnalyzedTemplate };

export function keyOfPlace({ file, span }: Place): string {
  return `${span.start} ${file}`;
}

export function keyOfPrinting(file: string, { template, table, text }: Printing): string {
  return JSON.stringify([file, template.start, table && keyOfPlace(table), text]);
}

export function keyOfMention(mention: Mention): string {
  if ("written" in mention) return keyOfPlace(mention.written);
  return `${mention.printed.offset} ${keyOfPrinting(mention.by.file, mention.printed)}`;
}

export function fileOfMention(mention: Mention): string {
  return "written" in mention ? mention.written.file : mention.by.file;
}

/** `r#type` and `type` are one name. */
export function bare(name: string): string {
  return name.replace(/^(?:r#|')/, "");
}

/** The name that the cursor touches. */
export function wordAt(file: string, lines: Lines, offset: number): Place | undefined {
  const word = wordsOf(lines.text).find((span) => touches(span, offset));
  return word && { file, lines, span: { start: word.start, end: word.end } };
}

export function hasWord(text: string, name: string): boolean {
  return text.includes(name) && wordsOf(text).some((word) => bare(word.text) === name);
}

function wordsOf(text: string): (Span & { text: string })[] {
  return lex(text).filter(({ kind }) => kind === "word" || kind === "lifetime");
}

/** A draft, with the way between its offsets and mentions. */
export class DraftedFile {
  readonly lines: Lines;
  private readonly copies: { output: Span; template: Span }[] = [];
  private readonly printings: (Printing & { output: Span })[] = [];
  private readonly startsByPrinting = new Map<string, number[]>();

  constructor(
    readonly template: AnalyzedTemplate,
    readonly draft: Draft,
  ) {
    const { text, sourceMap } = draft;
    this.lines = new Lines(text);
    for (const { output, template: span, table } of sourceMap.mappings()) {
      if (output.start === output.end) continue;
      if (sourceMap.copiedFrom(output)) this.copies.push({ output, template: span });
      else this.printings.push({ output, template: span, table, text: sliceOf(text, output) });
    }
    for (const printing of this.printings) {
      const key = keyOfPrinting(template.file, printing);
      if (!this.startsByPrinting.get(key)?.push(printing.output.start))
        this.startsByPrinting.set(key, [printing.output.start]);
    }
  }

  /** One for each repetition that the draft has. */
  offsetsOf(mention: Mention): number[] {
    if ("printed" in mention) {
      const starts = this.startsByPrinting.get(keyOfPrinting(this.template.file, mention.printed)) ?? [];
      return starts.map((start) => start + mention.printed.offset);
    }
    const { span } = mention.written;
    return this.copies
      .filter(({ template }) => encloses(template, span))
      .map(({ output, template }) => output.start + span.start - template.start);
  }

  /** An empty `span` beside a printed `name` stands for that name: a rename spells out `Point { x }` in this way. */
  mentionAt(span: Span, name: string): Mention | undefined {
    const { printings, template } = this;
    const printing = printings[lastAtMost(printings.length, (index) => printings[index]!.output.start, span.start)];
    if (printing && encloses(printing.output, span)) {
      const inside = { start: span.start - printing.output.start, end: span.end - printing.output.start };
      const word = wordsOf(printing.text).find((one) => bare(one.text) === name && encloses(one, inside));
      const { start: offset, end } = word ?? inside;
      if (end > offset)
        return { printed: { ...printing, name: printing.text.slice(offset, end), offset }, by: template };
    }
    const copied = this.draft.sourceMap.copiedFrom(span);
    return copied && { written: placeIn(template, copied) };
  }

  /** The cells that the substitution at `offset` prints. */
  cellsAt(offset: number): Place[] {
    return this.draft.sourceMap.originOf({ start: offset, end: offset + 1 })?.cells ?? [];
  }

  /** Where the template has `name` and the draft does not: in a directive, or in a body that none of its rows reach. */
  leftOut(name: string): Place[] {
    const { template } = this;
    return (template.lines.text.includes(name) ? wordsOf(template.lines.text) : [])
      .filter((word) => bare(word.text) === name && !this.copies.some((copy) => encloses(copy.template, word)))
      .map(({ start, end }) => placeIn(template, { start, end }));
  }
}
