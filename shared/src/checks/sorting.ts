// Columns that are sorted or compared otherwise than their readers would.
import { isBlank } from "../cells/blanks";
import { compareExact, type Exact, exactNumber } from "../cells/exact";
import { holds, isEquating } from "../cells/order";
import { textOfLiteral } from "../cells/types";
import { type Problem, replacing } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import type { BlockPlan, Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import type { TokenList } from "../rust/token-list";
import { reportCells } from "../shape/cell-links";
import { distinctUnits, unitsWhere } from "../shape/distinct";
import { orderOf } from "../shape/order";
import type { Field, Relation } from "../shape/relation";
import { spellOperand } from "../syntax/spell";
import type { OrderKey, Value } from "../syntax/tree";
import { allValuesOf, isOperation, outerSpanOf } from "../syntax/walk";
import { at } from "../text/span";
import { compareUtf8 } from "../text/utf8-order";
import { checkOrderKeys } from "./numbers";

/** A way to read a column that `order_by` does not know. */
interface Reading {
  as: string;
  /** Nothing for a text that cannot be read so. */
  partsOf(text: string): bigint[] | undefined;
  isShown(plan: Plan, field: Field, texts: readonly string[]): boolean;
  /** The values that sort it. */
  keysFor(operand: string, texts: readonly string[]): string[];
}

const VERSION = /^v?(\d+(?:\.(?:0|[1-9]\d*))+)(?:-[A-Za-z][\w.-]*)?$/;
const VERSION_HEADER = /^ver|version|release|^rev/i;

const VERSIONS: Reading = {
  as: "versions",
  partsOf: (text) => VERSION.exec(text)?.[1]!.split(".").map(BigInt),
  isShown({ substitutions }, field, texts) {
    if (texts.some((text) => /^v|^\d+\.\d+\./.test(text))) return true;
    // As a decimal number, `1.10` would have no zero at its end beside `1.8`.
    const isOdd = texts.some((text) => /\.\d+0$/.test(text)) || VERSION_HEADER.test(field.name);
    return isOdd && !substitutions.some(({ node, fields }) => node.form === "tokens" && fields.includes(field));
  },
  keysFor(operand, texts) {
    const count = texts.reduce((most, text) => Math.max(most, VERSIONS.partsOf(text)!.length), 0);
    const digits = texts.some((text) => /[v-]/.test(text)) ? `${operand}.capture("[0-9.]+")` : operand;
    const part = (index: number): string => `${digits}${'.after(".")'.repeat(index)}.before(".")`;
    return Array.from({ length: count }, (_, index) => (index < 2 ? part(index) : `${part(index)}.or("0")`));
  },
};

const READINGS: readonly Reading[] = [
  {
    as: "hexadecimal numbers",
    partsOf: (text) => (/^[\da-f]+$/i.test(text) ? [BigInt(`0x${text}`)] : undefined),
    isShown: ({ call, shaping, substitutions }, field) =>
      substitutions.some(({ node, fields }) => /(?:0x|\\u\{|U\+)$/.test(node.texts[fields.indexOf(field)] ?? "")) ||
      allValuesOf(call).some(
        (one) =>
          isOperation(one) && one.method.name === "from_hex" && shaping.notes.values.get(one.operands[0]!) === field,
      ),
    keysFor: (operand) => [`${operand}.from_hex()`],
  },
  VERSIONS,
];

export function checkSorting(source: TokenList, plan: Plan, survey: Survey): Problem[] {
  const ofBlocks = plan.blocks.flatMap(({ orderKeys = [], orderFields, relation }) =>
    orderKeys.map((key, index) => ({ key, field: orderFields[index]!, relation })),
  );
  const ofSteps = plan.call.steps.flatMap((step, index) =>
    step.kind === "plain" && step.keyword.name === "order_by"
      ? step.arguments.map((key) => ({
          key,
          field: plan.shaping.notes.values.get(key.value)!,
          relation: plan.relations[index]!,
        }))
      : [],
  );
  const misreadings = [...ofSteps, ...ofBlocks].flatMap(
    ({ key, field, relation }) => misread(plan, key, field, relation) ?? [],
  );
  // A cell that is no number has its code, whatever the column turns out to be.
  const ofCells = checkOrderKeys(plan, survey).map((problem) => {
    const index = misreadings.findIndex(({ span }) => span === problem.span);
    return index < 0 ? problem : { ...misreadings.splice(index, 1)[0]!, code: problem.code };
  });
  return [
    ...ofCells,
    ...misreadings,
    ...allValuesOf(plan.call).flatMap((value) => miscompared(plan, value)),
    ...plan.blocks.flatMap((block) => numbersAsText(source, plan, block)),
  ];
}

/** A missing part counts as 0. */
function compareParts(a: readonly bigint[], b: readonly bigint[]): number {
  for (let place = 0; place < Math.max(a.length, b.length); place++) {
    const difference = (a[place] ?? 0n) - (b[place] ?? 0n);
    if (difference !== 0n) return difference > 0n ? 1 : -1;
  }
  return 0;
}

/** `version >= "1.9"` fails for `1.10`. */
function miscompared(plan: Plan, whole: Value): Problem[] {
  if (whole.kind !== "comparison" || isEquating(whole.operator) || !plan.dialect.hasExpressions) return [];
  const { value, operator, literal } = whole;
  const bound = VERSIONS.partsOf(textOfLiteral(literal));
  const [field, result] = [value, whole].map((one) => plan.shaping.notes.values.get(one));
  if (!bound || !field || !result?.home.has(field) || field.isOfGroup) return [];
  // A number as the bound is evidence of numbers, which only the header outweighs.
  if (literal.kind !== "string" && !VERSION_HEADER.test(field.name)) return [];
  const relation = result.home;
  const column = relation.columnOf(field);
  const texts = column.values.filter((text) => !isBlank(text));
  if (!texts.every(VERSIONS.partsOf) || !VERSIONS.isShown(plan, field, texts)) return [];
  const results = relation.columnOf(result);
  const units = unitsWhere(relation.size, (unit) => {
    const parts = VERSIONS.partsOf(column.cell(unit));
    const order = parts ? compareParts(parts, bound) : 0;
    return order !== 0 && results.cell(unit) === `${!holds(operator, order)}`;
  });
  if (units.length === 0) return [];
  const { subject, others, related } = reportCells(relation, field, units, () => "this is not compared as a version");
  const verdict = results.cell(units[0]!) === "true" ? "meets" : "fails";
  const parts = VERSIONS.keysFor(spellOperand(value), texts).slice(0, 2).map(ticked);
  const message = `${subject} ${verdict} this condition, which as a version it would not. Compare its parts as numbers: ${parts.join(", then ")}.${others}`;
  return [{ code: "doubtful-order", span: whole.span, message, related }];
}

function misread(plan: Plan, key: OrderKey, field: Field, relation: Relation): Problem | undefined {
  const column = relation.columnOf(field);
  const texts = column.values.filter((text) => !isBlank(text));
  const reading = READINGS.find((one) => texts.every(one.partsOf) && one.isShown(plan, field, texts));
  if (!reading) return undefined;
  const units = distinctUnits(column)
    .filter((unit) => !isBlank(column.cell(unit)))
    .sort(orderOf(relation, [{ ...key, descending: false }], [field]));
  const isAfter = (a: number, b: number): boolean =>
    compareParts(reading.partsOf(column.cell(a))!, reading.partsOf(column.cell(b))!) > 0;
  const index = units.findIndex((unit, place) => place > 0 && isAfter(units[place - 1]!, unit));
  if (index < 0) return undefined;
  const pair = units.slice(index - 1, index + 1);
  const [lower, higher] = pair.map((unit) => quoted(column.cell(unit)));
  const meant = reading.keysFor(spellOperand(key.value), texts).join(key.descending ? " desc, " : ", ");
  return {
    code: "doubtful-order",
    span: key.value.span,
    message: `This takes ${lower} for less than ${higher}, though the cells seem to be ${reading.as}. To sort them so, write \`${meant}\`.`,
    related: pair.map((unit) => ({ ...relation.placeOf(field, unit), message: "this is out of order" })),
    fixes: [replacing(outerSpanOf(key.value), meant, `Sort as ${reading.as}`)],
  };
}

const FIRST_VALUES = 2000;

/** A plain `#each` sorts by bytes, which matters where it fills an array. */
function numbersAsText(source: TokenList, plan: Plan, block: BlockPlan): Problem[] {
  const { node, keys, keyFields } = block;
  const [column, field] = [keys[0], keyFields[0]];
  const isInArray = source.textAt(source.parentOf(source.indexBefore(node.span.start + 1))) === "[";
  if (node.directive !== "each" || node.order || block.order || !column || !field || !isInArray) return [];
  // Digits of one length are in the same order either way.
  if (column.values.every((text) => text.length === column.values[0]!.length && /^\d+$/.test(text))) return [];
  const numberOf = (text: string): Exact | undefined => exactNumber(text, field.style);
  if (!plan.dialect.hasExpressions || column.values.some((text) => numberOf(text) === undefined)) return [];
  const misplacedIn = (texts: readonly string[]): string[] | undefined => {
    const sorted = texts.toSorted(compareUtf8);
    const index = sorted.findIndex(
      (text, place) => place > 0 && compareExact(numberOf(sorted[place - 1]!)!, numberOf(text)!) > 0,
    );
    return index < 0 ? undefined : sorted.slice(index - 1, index + 1);
  };
  // The first values nearly always show it, which spares a large table the sort.
  const [first, second] = misplacedIn(column.values.slice(0, FIRST_VALUES)) ?? misplacedIn(column.values) ?? [];
  const printed = plan.substitutions.find(({ owner, fields }) => owner === block && fields.includes(field));
  const value: Value | undefined = printed?.node.values[printed.fields.indexOf(field)];
  if (first === undefined || !value) return [];
  const order = `order_by(${spellOperand(value)})`;
  return [
    {
      code: "text-order",
      span: node.keyword,
      message: `\`#each\` sorts as text, with ${first} before ${second}. For the order of the numbers, add ${ticked(order)}.`,
      fixes: [replacing(at(node.header.end), ` ${order}`, `Add ${ticked(order)}`)],
    },
  ];
}
