// White space alone is a blank, unless the table has it in quotes.
import { isBlank } from "../cells/blanks";
import { Column } from "../table/column";
import { restated } from "./as-numbers";
import type { Field, Relation } from "./relation";

/** For `#option` of a text: the field, with nothing in place of white space that is not quoted. */
export function withoutBareSpaces(field: Field, home: Relation): Field {
  const column = home.columnOf(field);
  const isSpace = (text: string): boolean => text !== "" && isBlank(text);
  if (!column.values.some(isSpace)) return field;
  const isBare = (unit: number): boolean => {
    const cell = home.cellOf(field, unit);
    return !cell?.table.quotesSpaces(cell.row, cell.column);
  };
  const textAt = (unit: number): string => (isSpace(column.cell(unit)) && isBare(unit) ? "" : column.cell(unit));
  return restated(field, home, () => Column.of(column.codes.length, textAt));
}
