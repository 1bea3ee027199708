// A value that is read as a number. Its texts may come from tables, and from the template, that spell numbers differently.
import { exactNumber, spellExact, withoutTrailingZeros } from "../cells/exact";
import { plainStyle, tidyNumber, whyNoNumber } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import { Column } from "../table/column";
import { once } from "../text/memo";
import { mapDistinct } from "./distinct";
import { FAILED, type Field, type Relation } from "./relation";

/** The field with all its numbers in one style. */
export function asNumbers(field: Field, home: Relation): Field {
  const { mixed } = field;
  if (!mixed) return field;
  const read = (): Column => {
    const { values, codes } = home.columnOf(field);
    const known = new Map<CellStyle, string[]>();
    return Column.of(codes.length, (unit) => {
      const style = home.styleOf(field, unit);
      const texts = known.get(style) ?? known.set(style, []).get(style)!;
      return (texts[codes[unit]!] ??= inPlainStyle(values[codes[unit]!]!, style));
    });
  };
  const style = plainStyle(field.style);
  return {
    ...restated(field, home, read),
    style,
    mixed: { ...mixed, styleAt: () => style },
    faultAt(unit) {
      const input = home.columnOf(field).cell(unit);
      if (input === FAILED) return home.faultOf(field, unit);
      const reason = whyNoNumber(input, home.styleOf(field, unit));
      return { value: mixed.value, input, cell: home.cellOf(field, unit), reason };
    },
  };
}

function inPlainStyle(text: string, style: CellStyle): string {
  const meant = tidyNumber(text, style);
  // What is no number in its own table must not become one here.
  return meant === tidyNumber(text, plainStyle(style)) ? text : (meant ?? FAILED);
}

/** The field with one spelling for each number, so that `==` and a join compare by value. */
export function byValue(field: Field, home: Relation): Field {
  const numbers = asNumbers(field, home);
  const read = (): Column => {
    const column = home.columnOf(numbers);
    const spell = (unit: number): string => {
      const number = exactNumber(column.cell(unit), numbers.style);
      return number ? spellExact(withoutTrailingZeros(number)) : column.cell(unit);
    };
    return column.derived.get(`by value ${JSON.stringify(numbers.style)}`, () => mapDistinct(column, spell));
  };
  return { ...restated(numbers, home, read), style: plainStyle(field.style), mixed: undefined };
}

/** The field with other texts, which still lead to its cells. */
export function restated(field: Field, home: Relation, read: () => Column): Field {
  return {
    ...field,
    home,
    read: once(read),
    cellAt: (unit) => home.cellOf(field, unit),
    faultAt: field.faultAt && ((unit) => home.faultOf(field, unit)),
    mixed: home.mixedOf(field),
  };
}
