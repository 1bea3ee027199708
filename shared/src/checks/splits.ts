// Lists that `split` cuts otherwise than their cell means.
import { isBlank } from "../cells/blanks";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { quoted } from "../diagnostics/wording";
import type { BlockPlan, Plan } from "../evaluate/plan";
import { stringLiteral } from "../rust/strings";
import { reportCells } from "../shape/cell-links";
import { unitsWhere } from "../shape/distinct";
import type { Application, Value } from "../syntax/tree";
import { allValuesOf, partsOfValue, reachOf, repeats, valuesOfNode } from "../syntax/walk";
import { join } from "../text/span";

/** An opening mark at the start of a word, and the one that closes it. */
const ENCLOSED = /(?<![\p{L}\p{N}"'])(?:"[^"]+"|'[^']+'|“[^”]+”)(?![\p{L}\p{N}"'])/gu;
const BRACKETED = /\([^()]+\)|\[[^[\]]+\]|(?<=\w)<[^<>]+>/g;

export function checkSplits(plan: Plan): Problem[] {
  const splits = allValuesOf(plan.call).filter(isSplit);
  const numbered = plan.blocks.filter((block) => usesIndex(plan, block)).map(({ node }) => node.items?.list);
  return splits.flatMap((split) => [
    ...(numbered.includes(split) ? droppedBlanks(plan, split) : []),
    ...cutQuotes(plan, split),
  ]);
}

function isSplit(value: Value): value is Application {
  return value.kind === "application" && /^split(?:_exact|_whitespace)?$/.test(value.method.name);
}

function usesIndex({ call, owners }: Plan, block: BlockPlan): boolean {
  const repeating = (inner: BlockPlan | undefined): BlockPlan | undefined =>
    !inner || repeats(inner.node) ? inner : repeating(inner.parent);
  return call.nodes.some(
    (node) =>
      repeating(owners[node.id]) === block &&
      valuesOfNode(node)
        .flatMap(partsOfValue)
        .some((value) => reachOf(value) === "place"),
  );
}

/** Nothing unless the template spells it out. */
function separatorOf({ operands: [, separator] }: Application): string | undefined {
  return separator?.kind === "constant" && separator.text !== "" ? separator.text : undefined;
}

function droppedBlanks(plan: Plan, split: Application): Problem[] {
  const separator = separatorOf(split);
  // A run of spaces is one separator.
  if (split.method.name !== "split" || separator === undefined || /^ +$/.test(separator)) return [];
  const shifts = (text: string): boolean => {
    const pieces = text.split(separator);
    return pieces
      .slice(
        0,
        Math.max(
          0,
          pieces.findLastIndex((piece) => !isBlank(piece)),
        ),
      )
      .some(isBlank);
  };
  const reason = "has a blank piece, which `split` drops, so `index()` of the pieces after it is too low";
  const fix = replacing(split.method.span, "split_exact", "Change to `split_exact`, which keeps blanks");
  return report(plan, split, shifts, reason, "To keep blanks, use `split_exact`", [fix]);
}

function cutQuotes(plan: Plan, split: Application): Problem[] {
  const separator = split.operands.length > 1 ? separatorOf(split) : " ";
  if (separator === undefined || /["'()[\]<>\n]/.test(separator)) return [];
  // Prose has brackets around several words, and a list of characters has a lone one as a piece.
  const marks = isBlank(separator) ? [ENCLOSED] : [ENCLOSED, BRACKETED];
  const isCut = (whole: string): boolean => {
    const pieces = whole.slice(1, -1).split(separator);
    return pieces.length > 1 && !isBlank(pieces[0]!) && !isBlank(pieces.at(-1)!);
  };
  const cuts = (text: string): boolean => /["'“([<]/.test(text) && marks.some((mark) => text.match(mark)?.some(isCut));
  const reason = `has ${quoted(separator)} inside quotes or brackets, and is cut there too`;
  const advice = "Use another separator between the pieces";
  return report(plan, split, cuts, reason, advice, quoteFixes(plan, split, separator, cuts));
}

/** Puts a line break for each separator outside double quotes, if that mends all the cells. */
function quoteFixes({ shaping }: Plan, split: Application, separator: string, cuts: (text: string) => boolean): Fix[] {
  const texts = shaping.notes.values.get(split.operands[0]!)?.read().values ?? [];
  const isMended = (text: string): boolean => !text.includes("\n") && !cuts(text.replace(/"[^"]*"/g, "x"));
  if (split.method.name === "split_exact" || !/^[,;:/ ]$/.test(separator) || !texts.every(isMended)) return [];
  const pattern = stringLiteral(`((?:"[^"]*"|[^${separator}])*)(?:${separator}|$)`);
  const text = `replace_regex(${pattern}, "$1\\n").split("\\n")`;
  return [replacing(join(split.method.span, split.span), text, "Split only outside double quotes")];
}

function report(
  { shaping: { notes } }: Plan,
  split: Application,
  isWrong: (text: string) => boolean,
  reason: string,
  advice: string,
  fixes: Fix[],
): Problem[] {
  const [field, relation] = [notes.values.get(split.operands[0]!), notes.values.get(split)?.home];
  if (!field || !relation?.has(field)) return [];
  const { values, codes } = relation.columnOf(field);
  const wrong = values.map(isWrong);
  if (!wrong.includes(true)) return [];
  const units = unitsWhere(relation.size, (unit) => wrong[codes[unit]!]!);
  const { subject, others, related } = reportCells(relation, field, units, () => `this ${reason}`);
  return [
    { code: "doubtful-split", span: split.span, message: `${subject} ${reason}. ${advice}.${others}`, related, fixes },
  ];
}
