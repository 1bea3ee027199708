// A value that is read as a number. Its texts may come from tables, and from the template, that spell numbers differently.
import { isBlank } from "../cells/blanks";
import { type Equality, keyOf } from "../cells/equality";
import { FAILED } from "../cells/lists";
import { hasSameMarks, plainStyle, tidyNumber, whyNoNumber } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import { Column } from "../table/column";
import { Derived, once } from "../text/memo";
import { mapDistinct } from "./distinct";
import type { Field, Relation } from "./relation";

const KEYS = new Derived<Column>(4);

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

/** The items of a list have one style. Where their own ones differ, numbers are written as Rust does. */
export function inOneStyle(fields: readonly Field[], home: Relation): readonly Field[] {
  if (fields.every(({ mixed, style }) => !mixed && hasSameMarks(style, fields[0]!.style))) return fields;
  return fields.map((field) => {
    const read = (): Column => {
      const column = home.columnOf(field);
      return Column.of(column.codes.length, (unit) => {
        const plain = inPlainStyle(column.cell(unit), home.styleOf(field, unit));
        return plain === FAILED ? column.cell(unit) : plain;
      });
    };
    return { ...restated(field, home, read), style: plainStyle(field.style), mixed: undefined };
  });
}

/** The field with the key of each text, so that equal values are the same text. */
export function asKeys(field: Field, equality: Equality, home: Relation): Field {
  if (equality === "text") return field;
  const input = equality === "truth" ? field : asNumbers(field, home);
  const { type, style } = input;
  const read = (): Column => {
    const column = home.columnOf(input);
    return KEYS.get(column, [equality, type, style], () => {
      const keys = column.values.map((text) => keyOf(text, input, equality));
      const isSame = keys.every((key, code) => key === column.values[code]);
      return isSame ? column : mapDistinct(column, (unit) => keys[column.codes[unit]!]!);
    });
  };
  return { ...restated(input, home, read), style: plainStyle(style), mixed: undefined };
}

/** For `#option`: a value that fails for want of a filled cell is blank itself. */
export function blankWhereUnfilled(field: Field, home: Relation): Field {
  const column = home.columnOf(field);
  if (!field.faultAt || !column.values.includes(FAILED)) return field;
  const textAt = (unit: number): string =>
    column.cell(unit) === FAILED && isBlank(home.faultOf(field, unit).input) ? "" : column.cell(unit);
  return restated(field, home, () => Column.of(column.codes.length, textAt));
}

/** The field with other texts, which still lead to its cells. */
export function restated(field: Field, home: Relation, read: () => Column): Field {
  return {
    ...field,
    home,
    read: once(read),
    cellsAt: (unit, item) => home.cellsOf(field, unit, item),
    faultAt: field.faultAt && ((unit) => home.faultOf(field, unit)),
    mixed: home.mixedOf(field),
  };
}
