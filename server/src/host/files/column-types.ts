// GDAL and QGIS also name files `.csvt`: one line with the types of the columns of the CSV file beside it.
import { readRegularFile } from "./read";

const FIELD = /^ *("?)([a-z]+\d*) *(?:\([\w .]*\))?\1 *$/i;
const TYPE = /^(?:(?:json)?(?:integer(?:64)?|real|string)(?:list)?|date|time|datetime|binary|wkt|coord[xy]|point)$/i;

/** Other programs add types of their own, so half of them may be unknown. */
export function isColumnTypes(text: string): boolean {
  const line = text.trim();
  if (/[\r\n]/.test(line)) return false;
  const names = line
    .replace(/,$/, "")
    .split(/[,;\t](?![\d ]*\))/)
    .map((field) => FIELD.exec(field.replace(/,/g, "."))?.[2]);
  return !names.includes(undefined) && names.filter((name) => TYPE.test(name!)).length * 2 >= names.length;
}

export function isColumnTypesFile(file: string): boolean {
  try {
    return isColumnTypes(readRegularFile(file, 1).toString());
  } catch {
    return false;
  }
}
