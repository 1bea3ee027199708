// Takes the white space from rustfmt's result, and leaves the tokens that it added or dropped.
import { matchBrackets } from "../rust/brackets";
import { isLiteral, lex, type Token } from "../rust/lexer";
import type { Span } from "../text/span";
import { type Gap, gapOf, NO_GAP, SPACE, type Style } from "./style";

export interface Spacing {
  /** Before each piece. */
  gaps: Gap[];
  /** Of the line that holds the first piece. */
  firstIndent: number;
}

/** `spans` are those of the pieces in `given`. Nothing if `formatted` is not the same code. */
export function spacingOf(given: string, spans: readonly Span[], formatted: string, style: Style): Spacing | undefined {
  const [before, after] = [lex(given), lex(formatted)];
  const partners = align(before, after);
  if (!partners) return undefined;
  const spaceBefore = (index: number): Gap =>
    gapOf(formatted.slice(after[index - 1]?.end ?? 0, after[index]!.start), style);

  const gaps: Gap[] = [];
  let firstIndent: number | undefined;
  let token = 0;
  let last = -1;
  /** The first of the dropped pieces that belong to what follows them, as an opening bracket does. */
  let leading: number | undefined;
  for (const { start, end } of spans) {
    for (; before[token]!.start < start; token++) last = Math.max(last, partners[token]!);
    const { kind, text } = before[token]!;
    const kept: number[] = [];
    for (; token < before.length && before[token]!.start < end; token++)
      if (partners[token]! >= 0) kept.push(partners[token]!);
    if (kept.length === 0) {
      if (kind !== "close" && !isSeparator(text)) leading ??= gaps.length;
      gaps.push(text === "|" || kind === "word" ? SPACE : NO_GAP);
      continue;
    }
    const first = kept[0]!;
    // Of the gaps around added tokens, the last line break counts.
    let gap = isSeparator(text) && first > last + 1 ? NO_GAP : spaceBefore(first);
    if (!isSeparator(text) && kind !== "comment")
      for (let index = first - 1; index > last && gap.breaks === 0; index--)
        if (spaceBefore(index).breaks > 0) gap = spaceBefore(index);
    gaps.push(
      leading === undefined ? gap : /\S\s/.test(given.slice(start - 2, start)) && kind === "word" ? SPACE : NO_GAP,
    );
    if (leading !== undefined) gaps[leading] = gap;
    const lineStart = formatted.lastIndexOf("\n", after[first]!.start) + 1;
    firstIndent ??= /^ */.exec(formatted.slice(lineStart, after[first]!.start))![0].length;
    leading = undefined;
    last = kept.at(-1)!;
  }
  return { gaps, firstIndent: firstIndent ?? 0 };
}

/** For each token of `before`, its index in `after`, or -1. A closing bracket goes the way of its partner. */
function align(before: readonly Token[], after: readonly Token[]): Int32Array | undefined {
  const partners = new Int32Array(before.length).fill(-1);
  const [ownOpeners, otherOpeners] = [matchBrackets(before).parent, matchBrackets(after).parent];
  const added = new Set<number>();
  for (let own = 0, other = 0; own < before.length || other < after.length;) {
    const [mine, theirs] = [before[own], after[other]];
    const isMacroBracket = mine?.kind === "open" && theirs?.kind === "open" && before[own - 1]?.text === "!";
    if (mine?.kind === "close" && partners[ownOpeners[own]!] === -1) own++;
    else if (theirs?.kind === "close" && added.has(otherOpeners[other]!)) other++;
    else if (mine && theirs && (isAlike(mine, theirs) || isMacroBracket)) partners[own++] = other++;
    else if (theirs && (isSeparator(theirs.text) || theirs.text === "{")) added.add(other++);
    else if (mine && /^(?:[,;:|<>({]|in|where)$/.test(mine.text)) own++;
    else if (theirs?.text === "(") added.add(other++);
    else return undefined;
  }
  return partners;
}

/** rustfmt may respell a literal or a comment. */
function isAlike(mine: Token, theirs: Token): boolean {
  const isByKind = isLiteral(mine) || mine.kind === "comment" || mine.kind === "doc" || mine.kind === "close";
  return isByKind ? mine.kind === theirs.kind : mine.text === theirs.text;
}

function isSeparator(text: string): boolean {
  return text === "," || text === ";";
}
