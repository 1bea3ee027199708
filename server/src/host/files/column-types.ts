// GDAL and QGIS also name files `.csvt`: one line with the types of the columns of the CSV file beside it.
import { readRegularFile } from "./read";

const FIELD = /^("?) *([a-z]+\d*) *(?:\([\w .,]*\) *)?\1$/i;
const TYPE = /^(?:(?:json)?(?:integer(?:64)?|real|string)(?:list)?|date|time|datetime|binary|wkt|coord[xy]|point)$/i;

/** Other programs add types of their own, so half of them may be unknown. */
export function isColumnTypes(text: string): boolean {
  if (/[\r\n][ \t]*["\w]/.test(text.trim())) return false;
  const fields = text.split(/[,;\t](?![\d ]{1,9}\))/).map((field) => field.trim());
  const names = fields.filter((field) => field !== "").map((field) => FIELD.exec(field)?.[2]);
  const known = names.filter((name) => TYPE.test(name ?? "")).length;
  return known > 0 && known * 2 >= names.length && !names.includes(undefined);
}

export function isColumnTypesFile(file: string): boolean {
  try {
    return isColumnTypes(readRegularFile(file, 1).toString());
  } catch {
    return false;
  }
}
