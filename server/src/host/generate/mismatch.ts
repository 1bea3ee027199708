// Explains a failed check: what the output should be, where it first differs, and which row makes that place.
import { diffArrays } from "diff";
import type { AnalyzedTemplate, Origin } from "../../../../shared/src/engine";
import { Lines, nextToken, type Span, type Token } from "../../../../shared/src/toolkit";
import { pace } from "../files/pace";
import type { PendingOutput } from "./draft";
import { splitHeader } from "./header";
import type { Existing } from "./output";

const MAX_DIFFERENCES = 3;
/** How far to look for the line on which the two texts agree again. */
const WINDOW_LINES = 60;
/** Tokens that rustfmt adds and drops. */
const LOOSE = new Set([",", ";", "|", "{", "}", "(", ")", "[", "]"]);

export interface Mismatch {
  /** What `generate` would write. */
  proposed: string;
  /** Why that is not formatted. */
  fault?: string;
  /** The first few. None if only the header differs, or the file has no code to compare. */
  differences: Difference[];
}

export interface Difference {
  /** In the file as it is, from 1. */
  line: number;
  removed: string[];
  added: string[];
  /** Of the first added token. */
  origin?: Origin;
}

/** `found` is the text of the output, if there is one. */
export async function mismatchOf(
  template: AnalyzedTemplate,
  pending: PendingOutput,
  found: string | undefined,
  existing: Existing,
): Promise<Mismatch> {
  const { failure } = await pending.layout();
  const proposed = await pending.text(existing.preamble, found);
  const changes = "body" in existing ? changesBetween(found!, proposed) : [];
  const map = changes.some(({ token }) => token) ? await pace(template.mapOutput(proposed), pending.signal) : undefined;
  const differences = changes.map(({ token, ...change }) => ({ ...change, origin: token && map?.originOf(token) }));
  // Lines that rustfmt has not laid out soon fall out of step with those that it has, so the first row must do.
  const firstWithRow = differences.findIndex(({ origin }) => origin?.cells[0] ?? origin?.row);
  if (failure) differences.splice(Math.max(0, firstWithRow) + 1);
  return { proposed, fault: failure?.fault, differences };
}

type Change = Omit<Difference, "origin"> & { token?: Span };

function changesBetween(found: string, proposed: string): Change[] {
  const [before, after] = [new Lines(found), new Lines(proposed)];
  const changes: Change[] = [];
  let [from, otherFrom] = [startOfCode(found), startOfCode(proposed)];
  while (changes.length < MAX_DIFFERENCES) {
    const pair =
      firstDifference(tellingTokens(found, from), tellingTokens(proposed, otherFrom)) ??
      (changes.length === 0 ? firstDifference(tokens(found, from), tokens(proposed, otherFrom)) : undefined);
    if (!pair) break;
    const [old, wanted] = [linesAround(before, from, pair[0]), linesAround(after, otherFrom, pair[1])];
    while (old.leading > 0 && wanted.leading > 0 && old.texts[0]!.trim() === wanted.texts[0]!.trim()) {
      for (const side of [old, wanted]) {
        side.texts.shift();
        side.line++;
        side.leading--;
      }
    }
    const parts = diffArrays(old.texts, wanted.texts, { comparator: (a, b) => a.trim() === b.trim() });
    const agreement = parts.findIndex(({ added, removed }) => !added && !removed);
    const leading = agreement < 0 ? parts : parts.slice(0, agreement);
    const linesOf = (side: "added" | "removed"): string[] => leading.flatMap((part) => (part[side] ? part.value : []));
    // Two tokens can differ on equal lines, in a string of several lines.
    const [removed, added] =
      agreement === 0
        ? [pair[0]?.text, pair[1]?.text].map((text) => text?.split(/\r?\n/) ?? [])
        : [linesOf("removed"), linesOf("added")];
    changes.push({
      line: old.line + 1,
      removed: removed!,
      added: added!,
      token: added!.length > 0 ? pair[1] : undefined,
    });
    if (agreement <= 0) break;
    from = before.lineSpan(old.line + removed!.length).start;
    otherFrom = after.lineSpan(wanted.line + added!.length).start;
  }
  return changes;
}

function startOfCode(text: string): number {
  return text.length - splitHeader(text).body.length;
}

/**
 * The lines from that of `token` on, and the `leading` lines of mere punctuation before it. Those may close a list that
 * goes on in the other text. Without a token, the text has ended.
 */
function linesAround(lines: Lines, from: number, token?: Token): { line: number; leading: number; texts: string[] } {
  const textOf = (line: number): string => lines.text.slice(lines.lineSpan(line).start, lines.lineSpan(line).end);
  const end = lines.positionAt(lines.text.trimEnd().length).line + 1;
  const own = token ? lines.positionAt(token.start).line : end;
  const first = lines.positionAt(from).line;
  let line = own;
  while (line > first && [...textOf(line - 1)].every((mark) => LOOSE.has(mark) || /\s/.test(mark))) line--;
  const texts = Array.from({ length: Math.min(end, own + WINDOW_LINES) - line }, (_, index) => textOf(line + index));
  return { line, leading: own - line, texts };
}

function firstDifference(
  left: Iterator<Token, undefined>,
  right: Iterator<Token, undefined>,
): [Token | undefined, Token | undefined] | undefined {
  for (;;) {
    const [one, other] = [left.next().value, right.next().value];
    if (!one && !other) return undefined;
    if (one?.text.trimEnd() !== other?.text.trimEnd()) return [one, other];
  }
}

function* tokens(text: string, from: number): Generator<Token, undefined> {
  for (let token = nextToken(text, from); token; token = nextToken(text, token.end)) yield token;
}

/** Without what rustfmt may have added, dropped or sorted. */
function* tellingTokens(text: string, from: number): Generator<Token, undefined> {
  let isInUse = false;
  for (const token of tokens(text, from)) {
    isInUse = token.text === "use" || (isInUse && token.text !== ";");
    if (!isInUse && !LOOSE.has(token.text)) yield token;
  }
}
