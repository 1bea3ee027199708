// The edits of a template's fixed text that could be behind the changes in an edited expansion. Each change votes for
// all of its edits, and an edit holds only if every repetition has voted for it.
import { baseName, formatCount } from "../diagnostics/wording";
import type { Expansion } from "../print/document";
import { lex, nextToken } from "../rust/lexer";
import type { CodeChange } from "../rust/rustfmt/code-changes";
import { wouldFuse } from "../rust/spacing";
import type { Block, Substitution } from "../syntax/tree";
import { changeBetween, type Hunk } from "../text/diff";
import { lineEndOf, Lines } from "../text/lines";
import { once } from "../text/memo";
import { at, type Edit, encloses, join, sliceOf, type Span } from "../text/span";
import type { Steps } from "../text/steps";
import type { FileAnalysis } from "./names";
import type { Unmovable } from "./source-edit";

export interface FixedEdit {
  edit: Edit;
  /** In the edited text, the first change that it would make. */
  cause: Span;
  /** How often the expansion has its place, and how many of those were changed in this way. */
  repetitions: number;
  votes: number;
}

type Candidate = Pick<FixedEdit, "edit" | "repetitions">;

export class FixedText {
  private readonly known = new Map<string, FixedEdit>();
  private readonly voted = new Map<CodeChange, FixedEdit[]>();
  private readonly template: string;
  private readonly blocks: Block[];
  private readonly editedLines = once(() => new Lines(this.edited));

  constructor(
    private readonly analysis: FileAnalysis,
    private readonly expansion: Expansion,
    private readonly edited: string,
  ) {
    this.template = analysis.template.source.text;
    this.blocks = analysis.template.calls.flatMap(({ nodes }) => nodes.filter((node) => node.kind === "block"));
  }

  /** For each change, its edits, the most natural first. */
  *candidatesFor(changes: readonly CodeChange[]): Steps<FixedEdit[][]> {
    for (const [index, change] of changes.entries()) {
      if (this.voted.has(change)) continue;
      const edits = new Set<FixedEdit>();
      for (const find of [this.inText, this.inSubstitution, this.aroundBlocks])
        for (const way of change.ways) {
          const found = find(way);
          if (found) edits.add(this.shared(found, way.after));
        }
      for (const edit of edits) edit.votes++;
      this.voted.set(change, [...edits]);
      if (index % 500 === 0) yield;
    }
    return changes.map((change) => this.voted.get(change)!);
  }

  whyNot(change: CodeChange): Unmovable {
    const { file, template } = this.analysis;
    const [best] = this.voted.get(change)!.toSorted((a, b) => b.votes - a.votes);
    const { after } = change.ways[0]!;
    const span = { ...after, start: Math.min(after.end, nextToken(this.edited, after.start)?.start ?? after.end) };
    if (!best) return { span, reason: "The change is neither within fixed text nor within one value." };
    const line = formatCount(template.source.lines.positionAt(best.edit.span.start).line + 1);
    const count = `${formatCount(best.votes)} of the ${formatCount(best.repetitions)}`;
    return { span, reason: `Only ${count} repetitions of line ${line} of ${baseName(file)} changed in this way.` };
  }

  /** With the template's indentation and line ends, and apart from its neighbours where the edited text has it so. */
  fitted({ span, text }: Edit, cause: Span): Edit {
    const { template, edited } = this;
    const [before, after] = [template.slice(0, span.start), template.slice(span.end)];
    if (text === "") return { span: withSpace(span, before, after, /\s/.test(edited[cause.start - 1] ?? "")), text };
    const { lines, tokens } = this.analysis.template.source;
    if (tokens.some((token) => token.start < span.start && span.end < token.end)) return { span, text };
    const lineEnd = lineEndOf(template);
    // New lines are indented like the line before, or like the next one after an opening bracket.
    const isBelow = /^\s*\n/.test(text) && /[([{]$/.test(before) && /^\s*\n\s*[^\s)\]}]/.test(after);
    const indent = lines.indentAt(isBelow ? nextToken(template, span.end)!.start : span.start);
    const base = this.editedLines().indentAt(isBelow ? nextToken(edited, cause.start)!.start : cause.start).length;
    const spaced = (space: string): string => {
      const parts = space.split("\n");
      const own = parts.at(-1)!;
      const shifted = own.length < base ? indent.slice(base - own.length) : indent + own.slice(base);
      return parts.length === 1 ? space : lineEnd.repeat(parts.length - 1) + shifted;
    };
    const own = lex(text);
    const last = own.at(-1)!;
    let fitted = own
      .map((token, index) => spaced(text.slice(own[index - 1]?.end ?? 0, token.start)) + token.text)
      .join("");
    fitted += spaced(text.slice(last.end));
    if (fitted.endsWith(last.text) && last.text.startsWith("//") && !/^[ \t]*(?:\r?\n|$)/.test(after))
      fitted += lineEnd + indent;
    if (
      /\s/.test(edited[cause.start - 1] ?? "") &&
      (wouldFuse(before, fitted) || (before.endsWith("}") && /^\S/.test(fitted)))
    )
      fitted = ` ${fitted}`;
    if (/\s/.test(edited[cause.end] ?? "") && wouldFuse(fitted, after)) fitted += " ";
    return { span, text: fitted };
  }

  /** Repetitions that rustfmt has laid out differently still vote for one edit. */
  private shared({ edit, repetitions }: Candidate, cause: Span): FixedEdit {
    const words = lex(edit.text).flatMap(({ text }) => (",{}".includes(text) ? [] : text));
    const key = `${edit.span.start} ${edit.span.end} ${words.join(" ")}`;
    if (!this.known.has(key)) this.known.set(key, { edit, cause, repetitions, votes: 0 });
    return this.known.get(key)!;
  }

  private readonly inText = ({ before, after }: Hunk): Candidate | undefined => {
    const { sourceMap } = this.expansion;
    const edit = sourceMap.templateEdit({ span: before, text: sliceOf(this.edited, after) });
    const stretch =
      edit && sourceMap.stretchesAround(before).find(({ template }) => encloses(template, at(edit.span.start)));
    return edit && { edit, repetitions: stretch?.repetitions ?? 1 };
  };

  /** A substitution has fixed text too, as in `#CONST(ERR_{name})` and `#({size}u8)`. */
  private readonly inSubstitution = ({ before, after }: Hunk): Candidate | undefined => {
    const { sourceMap, text } = this.expansion;
    const stretch = sourceMap.stretchesAround(before).find((one) => one.substitution && encloses(one, before));
    const node = stretch?.substitution;
    if (!node || before.start === before.end || after.start === after.end) return undefined;
    const edit = editOfFixedPart(this.template, node, sliceOf(text, before), sliceOf(this.edited, after));
    return edit && { edit, repetitions: stretch.repetitions };
  };

  /** Text that is put between two blocks or at the end of the file, and a deletion that takes whole blocks along. */
  private readonly aroundBlocks = ({ before, after }: Hunk): Candidate | undefined => {
    const { sourceMap, text } = this.expansion;
    const inserted = sliceOf(this.edited, after);
    const originAt = (offset: number): Span | undefined =>
      sourceMap.originOf({ start: offset, end: offset + 1 })?.template;
    const blockOf = (inside: Span, outside: Span | undefined): Block | undefined =>
      this.blocks.find(({ span }) => encloses(span, inside) && !(outside && encloses(span, outside)));
    if (before.start < before.end) {
      const [first, last] = inserted === "" ? [originAt(before.start), originAt(before.end - 1)] : [];
      if (!first || !last || last.end <= first.start || blockOf(first, last) || blockOf(last, first)) return undefined;
      return {
        edit: { span: join(first, last), text: "" },
        repetitions: sourceMap.originOf(at(before.start))!.repetitions,
      };
    }
    const next = nextToken(text, before.start);
    if (!next) return { edit: { span: at(this.template.trimEnd().length), text: inserted }, repetitions: 1 };
    const [left, right] = [before.start > 0 ? originAt(before.start - 1) : undefined, originAt(next.start)];
    const block =
      left && right && /\S/.test(text[before.start - 1]!) && left.end <= right.start && blockOf(left, right);
    return block ? { edit: { span: at(block.span.end), text: inserted }, repetitions: 1 } : undefined;
  };
}

/** The edit of the text around a substitution's placeholders that turns the token `old` into `fresh`, as far as it shows. */
function editOfFixedPart(
  template: string,
  { span, literal, texts }: Substitution,
  old: string,
  fresh: string,
): Edit | undefined {
  const whole = literal ?? { start: template.indexOf("(", span.start) + 1, end: span.end - 1 };
  const written = sliceOf(template, whole);
  const change = changeBetween(old, fresh);
  const text = sliceOf(fresh, change.after);
  if (/[{}]/.test(text) || texts.length < 2) return undefined;
  // A name takes its letter case and its underscores from the directive, so they may differ here.
  const isAlike = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();
  const head = old.slice(0, change.before.end);
  const tail = old.slice(change.before.start);
  const length = change.before.end - change.before.start;
  const start = isAlike(written.slice(0, head.length), head)
    ? whole.start + change.before.start
    : isAlike(written.slice(written.length - tail.length), tail)
      ? whole.end - tail.length
      : undefined;
  return start === undefined ? undefined : { span: { start, end: start + length }, text };
}

/** A deletion takes along the white space on one side, so that it leaves no hole. */
function withSpace({ start, end }: Span, before: string, after: string, staysApart: boolean): Span {
  const [left, right] = [before.length - before.trimEnd().length, after.length - after.trimStart().length];
  const endsLine = after.slice(0, right).includes("\n");
  if (left > 0 && (endsLine || /^\s*[,;.)\]]/.test(after))) return { start: start - left, end };
  return { start, end: left > 0 || !staysApart ? end + right : end };
}
