// Carries rust-analyzer's answers from a draft to its template.
import { type CompletionItem, type Hover, TextEdit } from "vscode-languageserver-types";
import type { AnalyzedTemplate, Draft, Place } from "../../../shared/src/engine";
import { type Edit, Lines, type Position, type Range, type Span } from "../../../shared/src/toolkit";
import { templateEdits } from "./compiler-fixes";
import { placesOf } from "./origins";
import type { Abilities } from "./snapshot";

const SHOW_PARAMETERS = { title: "Show parameters", command: "editor.action.triggerParameterHints" };

export class Forwarding {
  private readonly lines: Lines;

  constructor(
    private readonly template: AnalyzedTemplate,
    readonly draft: Draft,
    private readonly abilities: Abilities,
  ) {
    this.lines = new Lines(draft.text);
  }

  /** Where to ask. */
  get position(): Position {
    return this.lines.positionAt(this.draft.cursor);
  }

  hover({ contents, range }: Hover): Hover {
    return { contents, range: range && this.copiedRange(range) };
  }

  /** Nothing for one that would change what a substitution gives. */
  completion(item: CompletionItem): CompletionItem | undefined {
    const { textEdit, additionalTextEdits } = item;
    const range = TextEdit.is(textEdit) ? this.copiedRange(textEdit.range) : undefined;
    const imports = additionalTextEdits?.length ? this.edits(additionalTextEdits) : [];
    if (!range || !imports) return undefined;
    const others =
      additionalTextEdits &&
      imports.map(({ span, text }) => ({ range: this.template.lines.rangeOf(span), newText: text }));
    const { newText } = textEdit!;
    const command = this.abilities.hasOurCommands && /\(\$\{?\d/.test(newText) ? SHOW_PARAMETERS : undefined;
    return { ...item, textEdit: { range, newText }, additionalTextEdits: others, command };
  }

  /** Nothing unless each has one place in the template. */
  edits(edits: readonly TextEdit[]): Edit[] | undefined {
    const spanned = edits.map(({ range, newText }) => ({ span: this.spanOf(range), text: newText }));
    return templateEdits(this.template, this.draft.sourceMap, spanned);
  }

  /** The template and cells behind a range of the draft. */
  places(range: Range): Place[] {
    const origin = this.draft.sourceMap.originOf(this.spanOf(range));
    return origin ? placesOf(this.template, origin) : [];
  }

  private copiedRange(range: Range): Range | undefined {
    const span = this.draft.sourceMap.copiedFrom(this.spanOf(range));
    return span && this.template.lines.rangeOf(span);
  }

  private spanOf({ start, end }: Range): Span {
    return { start: this.lines.offsetAt(start), end: this.lines.offsetAt(end) };
  }
}
