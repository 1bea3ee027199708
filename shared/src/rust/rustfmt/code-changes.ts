// What someone has changed in a text, told from what rustfmt did to it before and after.
import { type Hunk, hunksBetween, shiftedHunk, slack } from "../../text/diff";
import { at, join, type Span } from "../../text/span";
import type { Steps } from "../../text/steps";
import { clingsToPrevious } from "../spacing";
import { takeDeclarations } from "./declarations";
import { PlainTokens } from "./plain-tokens";
import { TokenRun } from "./token-run";

/** No repetition of a block is told from its neighbour by moving an insertion further. */
const MAX_SLIDE = 64;
/** What rustfmt may add or drop beyond what `PlainTokens` evens out. */
const LAYOUT = /^(?:[,;|(){}#[\]]|derive|"C"|in|where)$/;

export interface CodeChange {
  /** As offsets, the ways to make it, the most natural first. An insertion has the white space on one of its sides. */
  ways: Hunk[];
  /** If it replaces each token by one other, those changes. */
  parts(): CodeChange[];
  /** rustfmt could have made it. */
  mayBeLayout: boolean;
}

/** In the order of `after`. */
export function* codeChanges(before: string, after: string, keepsBraces: boolean): Steps<CodeChange[]> {
  const runs = [yield* TokenRun.of(before), yield* TokenRun.of(after)] as const;
  const { skipped, renames } = matchDeclarations(...runs);
  yield;
  const old = new PlainTokens(runs[0], skipped[0], keepsBraces);
  yield;
  const fresh = new PlainTokens(runs[1], skipped[1], keepsBraces);
  const ids = new Map<string, number>();
  const idsOf = ({ words }: PlainTokens): Int32Array =>
    new Int32Array(words.length).map((_, index) => ids.get(words[index]!) ?? ids.set(words[index]!, ids.size).size - 1);
  const [oldIds, freshIds] = [idsOf(old), idsOf(fresh)];
  const hunks = yield* hunksBetween(oldIds, freshIds);

  const comparison = new Comparison(old, fresh, before, after);
  const changes = renames.map((way): CodeChange => ({ ways: [way], parts: () => [], mayBeLayout: false }));
  for (const [index, hunk] of hunks.entries()) {
    const room = (gap: number): number => Math.min(MAX_SLIDE, gap);
    const left = slack(hunk, oldIds, freshIds, -1, room(hunk.before.start - (hunks[index - 1]?.before.end ?? 0)));
    const next = hunks[index + 1]?.before.start ?? oldIds.length;
    const right = slack(hunk, oldIds, freshIds, 1, room(next - hunk.before.end));
    const slides = Array.from({ length: left + right + 1 }, (_, slide) => shiftedHunk(hunk, slide - left));
    changes.push(comparison.changeOf(slides));
    if (index % 1000 === 0) yield;
  }
  return changes.sort((one, other) => one.ways[0]!.after.start - other.ways[0]!.after.start);
}

class Comparison {
  constructor(
    private readonly old: PlainTokens,
    private readonly fresh: PlainTokens,
    private readonly before: string,
    private readonly after: string,
  ) {}

  /** `slides` are the places at which one hunk can stand, as indices of tokens. */
  changeOf(slides: readonly Hunk[]): CodeChange {
    const { before, after } = slides[0]!;
    const core = { before: coreOf(this.old, before), after: coreOf(this.fresh, after) };
    const ranked = slides.map((slide) => ({ slide, flaws: this.flawsOf(slide) })).sort((a, b) => a.flaws - b.flaws);
    const ways = ranked.flatMap(({ slide }) => this.waysOf(slide));
    const isNarrower = sizeOf(core.before) + sizeOf(core.after) < sizeOf(before) + sizeOf(after);
    if (isNarrower && sizeOf(core.before) > 0 && sizeOf(core.after) > 0) ways.push(...this.waysOf(core));
    const { words } = this.old;
    // rustfmt may shorten `a: a` to `a`.
    const isShorthand =
      sizeOf(before) === 2 &&
      sizeOf(after) === 0 &&
      slides.some(({ before: { start } }) => words[start] === ":" && words[start - 1] === words[start + 1]);
    const first = { before: { ...before, end: before.start + 1 }, after: { ...after, end: after.start + 1 } };
    const length = sizeOf(before) > 1 && sizeOf(before) === sizeOf(after) ? sizeOf(before) : 0;
    return {
      ways,
      parts: () => Array.from({ length }, (_, index) => this.changeOf([shiftedHunk(first, index)])),
      mayBeLayout: isShorthand || sizeOf(core.before) + sizeOf(core.after) === 0,
    };
  }

  /** A person inserts and deletes whole brackets and whole lines, and nothing behind a comma that is not there. */
  private flawsOf({ before, after }: Hunk): number {
    const [tokens, span, text] = sizeOf(after) > 0 ? [this.fresh, after, this.after] : [this.old, before, this.before];
    let [depth, isTorn] = [0, false];
    for (const word of tokens.words.slice(span.start, span.end))
      isTorn = (depth += Number("([{".includes(word)) - Number(")]}".includes(word))) < 0 || isTorn;
    const { start } = tokens.spanOf(span.start)!;
    const startsLine = text.slice(spaceStart(text, start), start).includes("\n");
    const followsImplied = this.old.isImplied(before.start - 1) || this.fresh.isImplied(after.start - 1);
    return 4 * Number(followsImplied) + 2 * Number(isTorn) + Number(!startsLine);
  }

  private waysOf({ before, after }: Hunk): Hunk[] {
    const { old, fresh } = this;
    const spanOf = (tokens: PlainTokens, { start, end }: Span): Span =>
      start < end
        ? join(tokens.spanOf(start)!, tokens.spanOf(end - 1)!)
        : at(tokens.spanOf(start)?.start ?? tokens.spanOf(start - 1)?.end ?? 0);
    const text = spanOf(fresh, after);
    if (sizeOf(before) > 0) return [{ before: spanOf(old, before), after: text }];
    const [start, end] = [spaceStart(this.after, text.start), spaceEnd(this.after, text.end)];
    const [previous, next] = [old.spanOf(before.start - 1), old.spanOf(before.start)];
    // Declarations and braces that are not compared may stand between the two. The insertion keeps its side of them.
    const last = spaceStart(this.before, next?.start ?? this.before.length);
    const isBehindThem = start > (fresh.spanOf(after.start - 1)?.end ?? 0);
    const ends = [...(isBehindThem && last > 0 ? [last] : []), ...(previous ? [previous.end] : [])];
    const behind = ends.map((offset) => ({ before: at(offset), after: { start, end: text.end } }));
    const ahead = next ? [{ before: at(next.start), after: { start: text.start, end } }] : [];
    if (ends.length === 0 && !next) return [{ before: at(0), after: { start: text.start, end } }];
    const clings = end > text.end || clingsToPrevious(this.after[text.start] ?? "");
    return clings ? [...behind, ...ahead] : [...ahead, ...behind];
  }
}

function sizeOf({ start, end }: Span): number {
  return end - start;
}

/** Without the tokens at its ends that rustfmt may have put there. */
function coreOf({ words }: PlainTokens, { start, end }: Span): Span {
  while (start < end && LAYOUT.test(words[start]!)) start++;
  while (start < end && LAYOUT.test(words[end - 1]!)) end--;
  return { start, end };
}

function spaceStart(text: string, offset: number): number {
  while (/\s/.test(text[offset - 1] ?? "")) offset--;
  return offset;
}

function spaceEnd(text: string, offset: number): number {
  while (/\s/.test(text[offset] ?? "")) offset++;
  return offset;
}

/** A `use`, `mod name;` or `extern crate`. */
interface Declaration {
  tokens: number[];
  /** Its words in an order that rustfmt's sorting does not change. */
  words: string[];
}

/** rustfmt sorts declarations, so those that both texts have, or have but for one name, are not compared by place. */
function matchDeclarations(
  before: TokenRun,
  after: TokenRun,
): { skipped: [Set<number>, Set<number>]; renames: Hunk[] } {
  const skipped: [Set<number>, Set<number>] = [new Set(), new Set()];
  const renames: Hunk[] = [];
  let [old, fresh] = [declarationsOf(before), declarationsOf(after)];
  const withOneBlank = ({ words }: Declaration): [string, string][] =>
    [...new Set(words)].map((name) => [words.filter((word) => word !== name).join(" "), name]);
  for (const keysOf of [({ words }: Declaration): [string, string][] => [[words.join(" "), ""]], withOneBlank]) {
    const waiting = new Map<string, [Declaration, string][]>();
    for (const declaration of old.toReversed())
      for (const [key, name] of keysOf(declaration))
        if (!waiting.get(key)?.push([declaration, name])) waiting.set(key, [[declaration, name]]);
    const isFree = ({ tokens }: Declaration): boolean => !skipped[0].has(tokens[0]!);
    fresh = fresh.filter((declaration) => {
      for (const [key, name] of keysOf(declaration)) {
        const queue = waiting.get(key) ?? [];
        while (queue.length > 0 && !isFree(queue.at(-1)![0])) queue.pop();
        const [same, oldName] = queue.at(-1) ?? [];
        if (same?.words.length !== declaration.words.length) continue;
        const renamed = declaration.tokens.find((token) => after.words[token] === name)!;
        for (const token of same.tokens) {
          skipped[0].add(token);
          if (before.words[token] === oldName)
            renames.push({ before: before.spanOf(token), after: after.spanOf(renamed) });
        }
        for (const token of declaration.tokens) skipped[1].add(token);
        return false;
      }
      return true;
    });
    old = old.filter(isFree);
  }
  return { skipped, renames };
}

function declarationsOf(run: TokenRun): Declaration[] {
  const starts = new Map(takeDeclarations(run).map(({ tokens }) => [tokens.at(-1)!, tokens[0]!]));
  return [...starts].map(([end, start]) => {
    const tokens = Array.from({ length: end - start + 1 }, (_, index) => start + index);
    const words = tokens.map((token) => run.words[token]!).filter((word) => !"{},:;".includes(word));
    return { tokens, words: words.sort() };
  });
}
