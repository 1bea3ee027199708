// Two cells are equal by spelling. That is hardly meant where `008` and `8` meet.
import { equalityOf, keyOf } from "../cells/equality";
import { allOf, FAILED, itemsOf } from "../cells/lists";
import { isEquating } from "../cells/order";
import { isList, itemTypeOf } from "../cells/types";
import { type Problem, replacing } from "../diagnostics/problem";
import { quoted } from "../diagnostics/wording";
import type { Plan } from "../evaluate/plan";
import { reportCells } from "../shape/cell-links";
import { combine, distinctUnits, unitsWhere } from "../shape/distinct";
import type { Application } from "../syntax/tree";
import { allValuesOf, joinsOf, outerSpanOf } from "../syntax/walk";
import { Column } from "../table/column";
import { at, encloses } from "../text/span";

/** A number that has only one spelling, unless the other side has another. */
const MAY_BE_RESPELLED = /^(?!(?:0|-?[1-9]\d*)$)\s*[-+−.,\d]/;
/** A longer list is not looked through. */
const MAX_ITEMS = 10_000;

/** Literals and the keys of joins have checks of their own. Not where one of `found` has spoken already. */
export function checkSpellings(plan: Plan, found: readonly Problem[]): Problem[] {
  const spoken = [...joinsOf(plan.call), ...found];
  return allValuesOf(plan.call)
    .filter((value) => value.kind === "application")
    .filter(({ span }) => !spoken.some((other) => encloses(other.span, span) || encloses(span, other.span)))
    .flatMap((value) => problemOf(plan, value) ?? []);
}

function problemOf({ shaping: { notes } }: Plan, value: Application): Problem | undefined {
  const [left, right] = value.operands.map((operand) => notes.values.get(operand));
  const isSearch = value.method.name === "contains" && left !== undefined && isList(left.type);
  if (!left || !right || !(isSearch || isEquating(value.method.name))) return undefined;
  const item = { type: isSearch ? itemTypeOf(left.type) : left.type, style: left.style };
  const equality = equalityOf(item.type, right.type);
  if (equality === "value" || equality === "truth") return undefined;
  // An item of `#items` meets every row, and a cell only the other cells of its row.
  const { home } = notes.values.get(value)!;
  const meetsAll = !isSearch && (left.role === "piece") !== (right.role === "piece");
  if (!meetsAll && !(home.has(left) && home.has(right))) return undefined;
  const [lefts, rights] = [left, right].map((field) => (meetsAll ? field.read() : home.columnOf(field))) as [
    Column,
    Column,
  ];
  if (!isSearch && ![lefts, rights].some(({ values }) => values.some((text) => MAY_BE_RESPELLED.test(text))))
    return undefined;

  /** Finds the one of `texts` that a text equals by value, unless it equals one as it is. */
  const among = (texts: readonly string[]): ((text: string) => string | undefined) => {
    const keys = new Set(texts.map((text) => keyOf(text, item, equality)));
    const byValue = new Map(texts.map((text) => [keyOf(text, item, "value"), text]));
    return (text) => (keys.has(keyOf(text, right, equality)) ? undefined : byValue.get(keyOf(text, right, "value")));
  };
  const rivalsAt = (unit: number): readonly string[] => {
    if (!isSearch) return meetsAll ? lefts.values : [lefts.cell(unit)];
    const items = itemsOf(lefts.cell(unit) === FAILED ? "" : lefts.cell(unit));
    return items.length > MAX_ITEMS ? [] : allOf(items);
  };
  const searches: ReturnType<typeof among>[] = [];
  const variants = meetsAll ? rights : combine([lefts, rights]);
  const missed: (string | undefined)[] = [];
  for (const unit of distinctUnits(variants))
    missed[variants.codes[unit]!] = (searches[meetsAll ? 0 : lefts.codes[unit]!] ??= among(rivalsAt(unit)))(
      rights.cell(unit),
    );
  const missedAt = (unit: number): string | undefined => missed[variants.codes[unit]!];
  const units = unitsWhere(variants.codes.length, (unit) => missedAt(unit) !== undefined);
  if (units.length === 0) return undefined;

  const describe = (unit: number): string =>
    `this differs from ${quoted(missedAt(unit)!)} only by the spelling of the number`;
  const { subject, others, related } = reportCells(meetsAll ? right.home : home, right, units, describe);
  const message = `${subject} is not equal to ${quoted(missedAt(units[0]!)!)}, but only because of the spelling of the number. To compare by value, add \`+ 0\` to one side.${others}`;
  const fix = replacing(at(outerSpanOf(value.operands[1]!).end), " + 0", "Compare by value");
  return { code: "near-match", span: value.span, message, related, fixes: [fix] };
}
