// How a template's expansion changes when cells do: one analysis from before, compared with one from after.
import type { Analysis } from "../analysis/analyze";
import { evaluate } from "../evaluate/evaluate";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import { isIdentifier } from "../rust/keywords";
import { lex } from "../rust/lexer";
import type { Relation } from "../shape/relation";
import type { Block } from "../syntax/tree";
import { once } from "../text/memo";
import { sliceOf, type Span } from "../text/span";
import { eachPrinting, mayName, type PrintedName, type Printing, printingOf } from "./cell-names";

export interface Reprinting {
  renamed: (PrintedName & { newName: string })[];
  /** Those that change in more than a name. */
  changed: (Printing & { newText: string })[];
  /** The keywords of the blocks that print other rows, or a list in another order. */
  regrouped: Span[];
  reordered: Span[];
  /** A name that two groups would give, which `#each` would silently make one. */
  merged?: string;
}

/** Both have the same directives. */
export function reprinting(before: Analysis, after: Analysis): Reprinting {
  const result: Reprinting = { renamed: [], changed: [], regrouped: [], reordered: [] };
  before.calls.forEach(({ survey }, index) => {
    const later = after.calls[index]?.survey?.plan;
    if (survey && later) compare(before.template.source.text, survey.plan, later, result);
  });
  return result;
}

function compare(text: string, before: Plan, after: Plan, result: Reprinting): void {
  const [oldRows, newRows] = [rowsByBlock(before), rowsByBlock(after)];
  const sorted = (rows: readonly number[]): string => Int32Array.from(rows).sort().join();
  before.blocks.forEach(({ node }, index) => {
    const [old, fresh] = [oldRows[index]!, newRows[index]!];
    if (old.length === fresh.length && old.every((row, at) => row === fresh[at])) return;
    if (sorted(old) !== sorted(fresh)) result.regrouped.push(node.keyword);
    else if (printsList(text, node)) result.reordered.push(node.keyword);
  });

  const laterTexts = new Map(
    before.substitutions.map((old, index) => [old, laterTextOf(old, after.substitutions[index]!)]),
  );
  const shrunk = new Set(before.blocks.filter((_, index) => newRows[index]!.length < oldRows[index]!.length));
  const [kept, gained] = [new Set<string>(), new Map<string, string>()];
  eachPrinting(before, (substitution, unit, members) => {
    const textAt = laterTexts.get(substitution)!;
    const [oldText, newText] = [substitution.rendering.textAt(unit), textAt(unit)];
    const key = `${substitution.node.id} ${newText}`;
    if (newText === oldText && shrunk.has(substitution.owner)) kept.add(key);
    if (newText === oldText || newText === undefined) return;
    const printing = printingOf(before, substitution, unit);
    // A name that some rows of the group still give has not been renamed.
    const isWhole = mayName(substitution) && members.every((member) => textAt(member) === newText);
    const names = isWhole ? renamedWords(oldText, newText) : [];
    for (const name of names) result.renamed.push({ ...printing, ...name });
    if (names.length === 0) result.changed.push({ ...printing, newText });
    else gained.set(key, newText);
  });
  result.merged ??= [...gained].find(([key]) => kept.has(key))?.[1];
}

/** For each block, the row of each repetition in turn. */
function rowsByBlock(plan: Plan): number[][] {
  const rows = new Map(plan.blocks.map((block) => [block, [] as number[]]));
  evaluate(plan, {
    isDone: false,
    text: () => {},
    substitution: () => {},
    enter(block, body, groups, group) {
      if (body === block.body) rows.get(block)!.push(block.relation.rowOf(groups.first(group)));
      return true;
    },
  });
  return [...rows.values()];
}

/** Variants and elements count by their place, unless `=` or `=>` gives them a value. */
function printsList(text: string, { body }: Block): boolean {
  const code = sliceOf(text, body.span).slice(1, -1).trimEnd();
  return code.endsWith(",") && !code.includes("=");
}

/** What each unit prints afterwards. Nothing if its row then makes more or fewer units. */
function laterTextOf(before: SubstitutionPlan, after: SubstitutionPlan): (unit: number) => string | undefined {
  const { relation } = before.owner;
  const partners = once(() => {
    const [old, fresh] = [unitsByRow(relation), unitsByRow(after.owner.relation)];
    const found = new Int32Array(relation.size).fill(-1);
    old.forEach(
      (units, row) =>
        fresh[row]?.length === units.length && units.forEach((unit, index) => (found[unit] = fresh[row]![index]!)),
    );
    return found;
  });
  return (unit) => {
    const partner = partners()[unit] ?? unit;
    return partner < 0 ? undefined : after.rendering.textAt(partner);
  };
}

/** A step may sort the rows by the very cell that changes. */
function unitsByRow(relation: Relation): number[][] {
  const units: number[][] = [];
  for (let unit = 0; unit < relation.size; unit++) (units[relation.rowOf(unit)] ??= []).push(unit);
  return units;
}

/** None unless the two differ only in names. */
function renamedWords(oldText: string, newText: string): { name: string; offset: number; newName: string }[] {
  const [old, fresh] = [lex(oldText), lex(newText)];
  if (old.length !== fresh.length) return [];
  const pairs = old
    .map(({ text, start }, index) => ({ name: text, offset: start, newName: fresh[index]!.text }))
    .filter(({ name, newName }) => name !== newName);
  return pairs.every(({ name, newName }) => isIdentifier(name) && isIdentifier(newName)) ? pairs : [];
}
