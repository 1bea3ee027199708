// Finds each token of a text again after rustfmt, which moves, adds and drops some, or after someone's edit.
import { Treatment } from "../rust/rustfmt/changes";
import { takeDeclarations } from "../rust/rustfmt/declarations";
import { TokenRun } from "../rust/rustfmt/token-run";
import { at, type Span } from "../text/span";
import type { Steps } from "../text/steps";

/** After a difference, this many anchors must agree before the texts count as in step again. */
const ANCHORS_IN_STEP = 4;
const GAPS_PER_STEP = 20_000;

/** A stretch of the other text. */
export interface Counterpart extends Span {
  /** The other text has none of the tokens asked for, so this is a neighbour. */
  isGuess: boolean;
}

export class Alignment {
  private constructor(
    private readonly before: TokenRun,
    private readonly after: TokenRun,
  ) {}

  static *of(before: string, after: string): Steps<Alignment> {
    const alignment = new Alignment(yield* TokenRun.of(before), yield* TokenRun.of(after));
    alignment.pairDeclarations();
    yield;
    alignment.pairInOrder(
      alignment.before.withTreatment(Treatment.anchor),
      alignment.after.withTreatment(Treatment.anchor),
      ANCHORS_IN_STEP,
    );
    yield* alignment.pairBetweenAnchors();
    alignment.pairClosers();
    alignment.pairComments();
    return alignment;
  }

  back(span: Span): Counterpart | undefined {
    return counterpartOf(span, this.after, this.before);
  }

  forth(span: Span): Counterpart | undefined {
    return counterpartOf(span, this.before, this.after);
  }

  /**
   * Where an edit of `span` could be made in the earlier text instead, the best place first. Unlike `back`, this is exact
   * and covers white space. An empty span between two tokens goes with the second, unless it `clings` to the first.
   */
  placesBefore(span: Span, clings: boolean): Span[] {
    const { before, after } = this;
    if (span.start === span.end) {
      const places = sidesOf(span.start, after, before);
      return (clings ? places : places.reverse()).map(at);
    }
    const ends = sidesOf(span.end, after, before);
    const tokens = pairedTokensIn(after, span);
    const isSame = (place: Span): boolean => {
      const others = pairedTokensIn(before, place);
      return others?.length === tokens?.length && !!others?.every((other, i) => before.partners[other] === tokens![i]);
    };
    return sidesOf(span.start, after, before)
      .reverse()
      .flatMap((start) => ends.map((end) => ({ start, end })))
      .filter((place) => place.start <= place.end && isSame(place));
  }

  private pair(before: number, after: number): void {
    if (this.before.partners[before]! >= 0 || this.after.partners[after]! >= 0) return;
    this.before.partners[before] = after;
    this.after.partners[after] = before;
  }

  private pairDeclarations(): void {
    const waiting = queuesOf(takeDeclarations(this.before), ({ key }) => key);
    for (const { key, tokens } of takeDeclarations(this.after)) {
      const same = waiting.get(key)?.pop();
      if (same) this.pairInOrder(same.tokens, tokens, 1);
    }
  }

  /** Comments keep their order, but for those that move with a declaration. */
  private pairComments(): void {
    const [before, after] = [this.before.withTreatment(Treatment.comment), this.after.withTreatment(Treatment.comment)];
    const waiting = queuesOf(before, (index) => this.before.words[index]!);
    for (const index of after) {
      const same = waiting.get(this.after.words[index]!)?.pop();
      if (same !== undefined) this.pair(same, index);
    }
  }

  private *pairBetweenAnchors(): Steps<void> {
    const { before, after } = this;
    const gapOf = ({ treatments }: TokenRun, from: number, to: number): number[] => {
      const gap: number[] = [];
      for (let index = from; index < to; index++)
        if (treatments[index] === Treatment.loose || treatments[index] === Treatment.anchor) gap.push(index);
      return gap;
    };
    let [from, otherFrom, gaps] = [0, 0, 0];
    for (let index = 0; index <= before.treatments.length; index++) {
      const isEnd = index === before.treatments.length;
      if (!isEnd && (before.treatments[index] !== Treatment.anchor || before.partners[index]! < 0)) continue;
      const other = isEnd ? after.treatments.length : before.partners[index]!;
      // Most gaps are as they were.
      while (
        from < index &&
        otherFrom < other &&
        before.words[from] === after.words[otherFrom] &&
        before.treatments[from] === Treatment.loose &&
        after.treatments[otherFrom] === Treatment.loose
      )
        this.pair(from++, otherFrom++);
      if (index > from && other > otherFrom)
        this.pairInOrder(gapOf(before, from, index), gapOf(after, otherFrom, other), 1);
      [from, otherFrom] = [index + 1, other + 1];
      if (++gaps % GAPS_PER_STEP === 0) yield;
    }
  }

  /** Among several `}` in a row, only its opening bracket tells which is which. */
  private pairClosers(): void {
    const { before, after } = this;
    for (const run of [before, after]) for (const closer of run.closers.values()) run.partners[closer] = -1;
    for (const [opener, closer] of before.closers) {
      const other = after.closers.get(before.partners[opener]!);
      if (other !== undefined) this.pair(closer, other);
    }
  }

  /** Pairs equal tokens, and at each difference skips as few as it can until `inStep` tokens agree. */
  private pairInOrder(before: readonly number[], after: readonly number[], inStep: number): void {
    const [first, second] = [this.before.words, this.after.words];
    for (let i = 0, j = 0; i < before.length && j < after.length;) {
      const [word, other] = [first[before[i]!], second[after[j]!]];
      if (word === other) this.pair(before[i++]!, after[j++]!);
      else if (word === ",") i++;
      else if (other === ",") j++;
      else {
        const keyAt = (words: string[], list: readonly number[], start: number): string | undefined =>
          start < list.length
            ? list
                .slice(start, start + inStep)
                .map((index) => words[index])
                .join(" ")
            : undefined;
        const [skipped, otherSkipped] = nearestAgreement(
          (skip) => keyAt(first, before, i + skip),
          (skip) => keyAt(second, after, j + skip),
        );
        i += skipped;
        j += otherSkipped;
      }
    }
  }
}

/** How far to go in each of two sequences to find one key in both. Both are read in turn, so the work is that distance. */
function nearestAgreement(
  first: (skip: number) => string | undefined,
  second: (skip: number) => string | undefined,
): [number, number] {
  const [inFirst, inSecond] = [new Map<string, number>(), new Map<string, number>()];
  let best: [number, number] = [Infinity, Infinity];
  for (let skip = 0; skip < best[0] + best[1]; skip++) {
    const [key, other] = [first(skip), second(skip)];
    if (key === undefined && other === undefined) break;
    if (key !== undefined && !inFirst.has(key)) inFirst.set(key, skip);
    if (other !== undefined && !inSecond.has(other)) inSecond.set(other, skip);
    for (const found of [key, other]) {
      const skips = [inFirst.get(found ?? "") ?? Infinity, inSecond.get(found ?? "") ?? Infinity] as const;
      if (skips[0] + skips[1] < best[0] + best[1]) best = [...skips];
    }
  }
  return best;
}

/** Each queue has its first item last, for `pop`. */
function queuesOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const queues = new Map<string, Item[]>();
  for (const item of items.toReversed()) {
    const key = keyOf(item);
    if (!queues.get(key)?.push(item)) queues.set(key, [item]);
  }
  return queues;
}

function counterpartOf(span: Span, from: TokenRun, to: TokenRun): Counterpart | undefined {
  const { partners } = from;
  const touched = from.indexAt(span.start);
  const isBehind = touched < 0 || (span.start < span.end && from.ends[touched]! <= span.start);
  let first = isBehind ? touched + 1 : touched;
  let last = from.indexAt(Math.max(span.start, span.end - 1));
  while (first <= last && partners[first]! < 0) first++;
  while (first <= last && partners[last]! < 0) last--;
  if (first > last) {
    let neighbour = touched;
    while (neighbour >= 0 && partners[neighbour]! < 0) neighbour--;
    if (neighbour < 0) neighbour = partners.findIndex((partner) => partner >= 0);
    return neighbour < 0 ? undefined : { ...to.spanOf(partners[neighbour]!), isGuess: true };
  }
  const [one, other] = [to.spanOf(partners[first]!), to.spanOf(partners[last]!)];
  const own = from.spanOf(first);
  if (first < last || own.end - own.start !== one.end - one.start)
    return { start: Math.min(one.start, other.start), end: Math.max(one.end, other.end), isGuess: false };
  // A part of one token, such as an argument in a format string.
  const within = (offset: number): number => Math.min(one.end, one.start + Math.max(0, offset - own.start));
  return { ...at(within(span.start)), end: within(span.end), isGuess: false };
}

/** Where `offset` is in the other text: by the token before it, and by the one after it. */
function sidesOf(offset: number, from: TokenRun, to: TokenRun): number[] {
  const previous = from.indexAt(offset - 1);
  const [left, right] = [from.partners[previous] ?? -1, from.partners[previous + 1] ?? -1];
  if (previous >= 0 && offset < from.ends[previous]!) {
    const isAlike = left >= 0 && to.ends[left]! - to.starts[left]! === from.ends[previous]! - from.starts[previous]!;
    return isAlike ? [to.starts[left]! + offset - from.starts[previous]!] : [];
  }
  const places =
    left < 0 ? [] : [Math.min(to.starts[left + 1] ?? to.ends[left]!, to.ends[left]! + offset - from.ends[previous]!)];
  if (right >= 0)
    places.push(Math.max(to.ends[right - 1] ?? 0, to.starts[right]! - from.starts[previous + 1]! + offset));
  return places;
}

/** The tokens that `span` touches, less lone commas. Nothing if the other text lacks any other. */
function pairedTokensIn(run: TokenRun, span: Span): number[] | undefined {
  const tokens: number[] = [];
  for (let index = Math.max(0, run.indexAt(span.start)); (run.starts[index] ?? Infinity) < span.end; index++) {
    if (run.ends[index]! <= span.start) continue;
    if (run.partners[index]! >= 0) tokens.push(index);
    else if (run.words[index] !== ",") return undefined;
  }
  return tokens;
}
