// A number that was worked out, as the literal that a substitution prints.
import { exactNumber, isFraction, wholeOf } from "../cells/exact";
import { spellFloat } from "../cells/floats";
import { FAILED } from "../cells/lists";
import { ENDLESS_FRACTION, type Failure, isFailure } from "../cells/methods/method";
import { ROUNDINGS } from "../cells/methods/numbers";
import { NUMBER_TYPES, type NumberType } from "../cells/numbers";
import type { Substitution, Value } from "../syntax/tree";
import { isArithmetic, partsOfValue } from "../syntax/walk";
import type { Column } from "../table/column";
import { Derived } from "../text/memo";
import { restated } from "./as-numbers";
import { mapDistinct } from "./distinct";
import type { Field, Relation } from "./relation";

const SUFFIX = new RegExp(`^_?(${NUMBER_TYPES.join("|")})\\b`);
const LITERALS = new Derived<Column>(2);

/** `field` is that of the substitution's value at `index`. */
export function asPrintedNumber(
  { form, texts, values }: Substitution,
  index: number,
  field: Field,
  home: Relation,
): Field {
  if (field.type !== "number") return field;
  const value = values[index]!;
  const standsAlone = form === "tokens" && !/[\w.]$/.test(texts[index]!);
  const type = (standsAlone ? SUFFIX.exec(texts[index + 1]!)?.[1] : undefined) as NumberType | undefined;
  // A sum or a maximum keeps the decimal places of its cells, as a cell does.
  const isCalculated = [value, field.definition].some(
    (whole?: Value) => whole && partsOfValue(whole).some(isArithmetic),
  );
  const literalOf = (text: string): string | Failure => {
    const isConcerned = isFraction(text) || (isCalculated && text.includes("."));
    const number = isConcerned ? exactNumber(text, field.style) : undefined;
    if (number === undefined || wholeOf(number) !== undefined) return text;
    if (type === "f32" || type === "f64") return spellFloat(number, type) ?? { reason: `is too large for \`${type}\`` };
    if (!type) return isFraction(text) ? ENDLESS_FRACTION : text;
    return {
      reason: `is not a whole number, which \`${type}\` needs. Round it, as with \`.floor()\``,
      code: "bad-number",
    };
  };
  const column = home.columnOf(field);
  const literals = LITERALS.get(column, [type, isCalculated, field.style], () => {
    const spelled = column.values.map(literalOf).map((literal) => (isFailure(literal) ? FAILED : literal));
    const isSame = spelled.every((text, code) => text === column.values[code]);
    return isSame ? column : mapDistinct(column, (unit) => spelled[column.codes[unit]!]!);
  });
  if (literals === column) return field;
  return {
    ...restated(field, home, () => literals),
    faultAt(unit) {
      const input = column.cell(unit);
      if (input === FAILED) return home.faultOf(field, unit);
      const [cell, ...others] = home.cellsOf(field, unit);
      return {
        ...(literalOf(input) as Failure),
        remedies: ROUNDINGS,
        value,
        subject: value,
        input,
        cell,
        otherCells: () => others,
      };
    },
  };
}
