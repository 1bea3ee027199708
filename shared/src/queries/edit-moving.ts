// Works out the edits of a template and its cells that would make it expand to a text that someone has edited.
// They are a proposal: only expanding again proves them.
import type { Place } from "../diagnostics/problem";
import { baseName, formatCount, ticked } from "../diagnostics/wording";
import { type Expansion, printDocument } from "../print/document";
import type { Stretch } from "../print/template-edit";
import { type CodeChange, codeChanges } from "../rust/rustfmt/code-changes";
import type { Substitution } from "../syntax/tree";
import type { Hunk } from "../text/diff";
import { applyEdits, type Edit, encloses, sliceOf, type Span } from "../text/span";
import type { Steps } from "../text/steps";
import { cellEdits, type WantedValue } from "./cell-edits";
import { valuePrinting } from "./cell-writing";
import { type FixedEdit, FixedText } from "./fixed-text";
import { type FileAnalysis, placeIn } from "./names";
import type { SourceEdit, Unmovable } from "./source-edit";

/**
 * How much punctuation counts as part of the edit, though rustfmt also adds and drops it. Each reading is tried only if
 * the one before leaves a difference, so that the template is not respelled without need.
 */
export const READINGS = ["words", "punctuation", "braces"] as const;
export type Reading = (typeof READINGS)[number];

/** Where an expansion and another text part, beyond what rustfmt does. */
export interface Difference {
  /** In the other text. */
  span: Span;
  /** What the expansion has there, and the cells that make it. */
  expanded: string;
  cells: Place[];
  mayBeLayout: boolean;
  /** The two texts have the same words, as when `#each` sorts a renamed row elsewhere. */
  isOnlyOrder: boolean;
}

/** The changes within one printed value. */
interface ValueChange {
  stretch: Stretch;
  ways: Hunk[];
  /** For when no cell can make them. */
  otherwise: (FixedEdit | undefined)[];
}

export function* sourceEdits(
  analysis: FileAnalysis,
  edited: string,
  reading: Reading,
): Steps<SourceEdit[] | Unmovable> {
  const expansion = printDocument(analysis, { mapsSource: true });
  const all = yield* codeChanges(expansion.text, edited, reading === "braces");
  const changes = all.filter(({ mayBeLayout }) => reading !== "words" || !mayBeLayout);
  const fixedText = new FixedText(analysis, expansion, edited);
  const fixed = new Set<FixedEdit>();
  const values = new Map<number, ValueChange>();

  let unplaced: CodeChange[] = [];
  // A change that runs over both a value and fixed text is tried again, token by token.
  for (const round of [(): CodeChange[] => changes, (): CodeChange[] => unplaced.flatMap(partsOf)]) {
    const asked = round();
    const candidates = yield* fixedText.candidatesFor(asked);
    unplaced = asked.filter((change, index) => {
      const alike = candidates[index]!.filter(({ votes, repetitions }) => votes >= repetitions);
      const best = alike.reduce<FixedEdit | undefined>(
        (a, b) => (a && a.repetitions >= b.repetitions ? a : b),
        undefined,
      );
      const inValue = best && best.repetitions > 1 ? undefined : valueAround(expansion, change, edited);
      if (inValue) {
        const [stretch, way] = inValue;
        if (!values.has(stretch.start)) values.set(stretch.start, { stretch, ways: [], otherwise: [] });
        values.get(stretch.start)!.ways.push(way);
        values.get(stretch.start)!.otherwise.push(best);
      } else if (best) fixed.add(best);
      return !inValue && !best && !change.mayBeLayout;
    });
  }
  if (unplaced[0]) return fixedText.whyNot(unplaced[0]);

  const wanted: WantedValue[] = [];
  for (const { stretch, ways, otherwise } of values.values()) {
    const [node, cause] = [stretch.substitution!, ways[0]!.after];
    const text = wantedText(stretch, ways, expansion, edited);
    const found = valuePrinting(analysis, node.span, expansion.sourceMap.originOf(stretch)!.cells, text);
    if (found) wanted.push({ ...found, node, cause });
    else if (otherwise.includes(undefined)) return { span: cause, reason: noCellFor(analysis, node, text) };
    else for (const edit of otherwise) fixed.add(edit!);
    if (wanted.length % 100 === 0) yield;
  }
  const ofCells = yield* cellEdits(analysis, wanted);
  if ("reason" in ofCells) return ofCells;
  const ofTemplate = [...fixed].map(({ edit, cause }) => {
    const { span, text } = fixedText.fitted(edit, cause);
    return { ...placeIn(analysis, span), text, cause };
  });
  return [...ofTemplate, ...ofCells];
}

/** The first one that is surely no layout, or else the first. */
export function* differenceFrom(analysis: FileAnalysis, other: string): Steps<Difference | undefined> {
  const { text, sourceMap } = printDocument(analysis, { mapsSource: true });
  const changes = yield* codeChanges(text, other, false);
  const change = changes.find(({ mayBeLayout }) => !mayBeLayout) ?? changes[0];
  if (!change) return undefined;
  const { before, after } = change.ways[0]!;
  const cells = sourceMap.originOf(before)?.cells ?? [];
  const isOnlyOrder = sortedWords(text) === sortedWords(other);
  return { span: after, expanded: sliceOf(text, before), cells, mayBeLayout: change.mayBeLayout, isOnlyOrder };
}

function sortedWords(text: string): string | undefined {
  return text
    .match(/[\p{L}\p{N}_]+/gu)
    ?.sort()
    .join(" ");
}

function partsOf(change: CodeChange): CodeChange[] {
  const parts = change.parts();
  return parts.length > 0 ? parts : [change];
}

/** The printed value that holds the whole change. From outside, a value can gain only a sign or a line of its doc comment. */
function valueAround({ sourceMap }: Expansion, { ways }: CodeChange, edited: string): [Stretch, Hunk] | undefined {
  for (const way of ways) {
    const { before, after } = way;
    const stretch = sourceMap.stretchesAround(before).find((one) => one.substitution && encloses(one, before));
    if (!stretch) continue;
    const isOutside = before.start === stretch.end || before.end === stretch.start;
    const added = sliceOf(edited, after).trim();
    const isDoc = stretch.substitution!.form === "doc";
    if (!isOutside || (isDoc ? added.startsWith("///") : added === "-" && before.end === stretch.start))
      return [stretch, way];
  }
  return undefined;
}

function wantedText(stretch: Stretch, ways: readonly Hunk[], { text }: Expansion, edited: string): string {
  const edits = ways.map(({ before, after }): Edit => {
    const span = { start: before.start - stretch.start, end: before.end - stretch.start };
    return { span, text: sliceOf(edited, after) };
  });
  const wanted = applyEdits(sliceOf(text, stretch), edits);
  const isDoc = stretch.substitution!.form === "doc";
  return isDoc ? wanted.trim().replace(/\s*\n\s*/g, "\n") : wanted;
}

function noCellFor({ file, template }: FileAnalysis, { span }: Substitution, wanted: string): string {
  const { text, lines } = template.source;
  const line = formatCount(lines.positionAt(span.start).line + 1);
  const directive = ticked(sliceOf(text, span));
  const result = wanted === "" ? "nothing" : ticked(wanted);
  return `No value of one cell makes ${directive} in line ${line} of ${baseName(file)} give ${result}.`;
}
