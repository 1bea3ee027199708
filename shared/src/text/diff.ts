// The differences between two long sequences, by Ukkonen's edit distance. A replaced item costs one edit and not two,
// so a rename in every row never looks like rows that have shifted.
import type { Span } from "./span";
import type { Steps } from "./steps";

/** So many edits are searched at once. That keeps the work linear when every row has changed. */
const WINDOW = 1024;
/** The last edits of a window are guesses, since nothing after them was seen. */
const TRUSTED = 768;

/** A stretch of each of two sequences. One side is empty for an insertion or a deletion. */
export interface Hunk {
  before: Span;
  after: Span;
}

export function* hunksBetween(before: Int32Array, after: Int32Array): Steps<Hunk[]> {
  let [beforeEnd, afterEnd] = [before.length, after.length];
  while (beforeEnd > 0 && afterEnd > 0 && before[beforeEnd - 1] === after[afterEnd - 1]) {
    beforeEnd--;
    afterEnd--;
  }
  const edits: Hunk[] = [];
  for (let [i, j] = [0, 0]; ; yield) {
    if (i === beforeEnd || j === afterEnd) {
      if (i < beforeEnd || j < afterEnd)
        edits.push({ before: { start: i, end: beforeEnd }, after: { start: j, end: afterEnd } });
      break;
    }
    const { path, isWhole } = shortestPath(before.subarray(i, beforeEnd), after.subarray(j, afterEnd));
    for (const edit of isWhole ? path : path.slice(0, TRUSTED)) edits.push(shiftedHunk(edit, i, j));
    if (isWhole) break;
    [i, j] = [edits.at(-1)!.before.end, edits.at(-1)!.after.end];
  }
  return joined(edits, before, after);
}

export function shiftedHunk({ before, after }: Hunk, by: number, afterBy = by): Hunk {
  return {
    before: { start: before.start + by, end: before.end + by },
    after: { start: after.start + afterBy, end: after.end + afterBy },
  };
}

/** How far an insertion or deletion can move in `direction` and still give the same result, up to `limit`. */
export function slack(hunk: Hunk, before: Int32Array, after: Int32Array, direction: 1 | -1, limit: number): number {
  const isInsertion = hunk.before.start === hunk.before.end;
  if (!isInsertion && hunk.after.start < hunk.after.end) return 0;
  const [items, { start, end }] = isInsertion ? [after, hunk.after] : [before, hunk.before];
  const offset = (distance: number): number => (direction > 0 ? distance : -1 - distance);
  let distance = 0;
  while (distance < limit && items[start + offset(distance)] === items[end + offset(distance)]) distance++;
  return distance;
}

/** Single edits to the ends of both sequences, or else those that lead furthest. */
function shortestPath(before: Int32Array, after: Int32Array): { path: Hunk[]; isWhole: boolean } {
  // For each number of edits and each diagonal, how far into `before` that gets. Two more places pad each side.
  const reaches: Int32Array[] = [];
  const goal = after.length - before.length;
  let [best, bestProgress] = [0, -1];
  let isWhole = false;
  for (let edits = 0; edits <= WINDOW && !isWhole; edits++) {
    const [last, row] = [reaches.at(-1), new Int32Array(2 * edits + 5).fill(-2)];
    const highest = Math.min(edits, after.length);
    for (let diagonal = Math.max(-edits, -before.length); diagonal <= highest; diagonal++) {
      const place = diagonal + edits + 1;
      const end = Math.min(before.length, after.length - diagonal);
      let i = last ? Math.min(end, Math.max(last[place]! + 1, last[place + 1]! + 1, last[place - 1]!)) : 0;
      while (i < end && before[i] === after[i + diagonal]) i++;
      row[place + 1] = i;
      if (edits === WINDOW && 2 * i + diagonal > bestProgress) [best, bestProgress] = [diagonal, 2 * i + diagonal];
    }
    reaches.push(row);
    isWhole = row[goal + edits + 2] === before.length;
  }

  const path: Hunk[] = [];
  for (let [edits, diagonal] = [reaches.length - 2, isWhole ? goal : best]; edits >= 0; edits--) {
    const end = Math.min(before.length, after.length - diagonal);
    // A replacement, a deletion or an insertion: the diagonal that it comes from, and how many items it takes and gives.
    const [from, taken, given, i] = (
      [
        [diagonal, 1, 1],
        [diagonal + 1, 1, 0],
        [diagonal - 1, 0, 1],
      ] as const
    )
      .map(([from, taken, given]) => [from, taken, given, reaches[edits]![from + edits + 2]!] as const)
      .reduce((one, other) => (other[3] + other[1] > one[3] + one[1] ? other : one));
    // At the end of a sequence, one diagonal can be no better with one more edit.
    const start = Math.min(i, end - taken);
    path.push({ before: { start, end: start + taken }, after: { start: start + from, end: start + from + given } });
    diagonal = from;
  }
  return { path: path.reverse(), isWhole };
}

/** Edits that touch become one. So do the parts of an insertion, which chance matches have torn apart. */
function joined(edits: readonly Hunk[], before: Int32Array, after: Int32Array): Hunk[] {
  const hunks: Hunk[] = [];
  for (const edit of edits.toReversed()) {
    const next = hunks.at(-1);
    const gap = next ? next.before.start - edit.before.end : 0;
    if (!next || slack(next, before, after, -1, gap) < gap) hunks.push(edit);
    else
      hunks[hunks.length - 1] = {
        before: { start: edit.before.start, end: next.before.end - gap },
        after: { start: edit.after.start, end: next.after.end - gap },
      };
  }
  return hunks.reverse();
}

/** What has changed between two texts, as one stretch of each. */
export function changeBetween(before: string, after: string): Hunk {
  const shorter = Math.min(before.length, after.length);
  let [start, kept] = [0, 0];
  while (start < shorter && before.charCodeAt(start) === after.charCodeAt(start)) start++;
  while (
    kept < shorter - start &&
    before.charCodeAt(before.length - 1 - kept) === after.charCodeAt(after.length - 1 - kept)
  )
    kept++;
  return { before: { start, end: before.length - kept }, after: { start, end: after.length - kept } };
}
