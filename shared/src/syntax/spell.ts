// How a `.csvt` template writes a column or a value.
import { tidyNumber } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import { isPlainIdentifier, isWord } from "../rust/keywords";
import { stringLiteral } from "../rust/strings";
import type { ColumnRef, Value } from "./tree";

/** How to name the header `name` at a site, or nothing if a raw string cannot hold it. */
export function spellColumn(name: string, site: ColumnRef["site"]): string | undefined {
  const literal = stringLiteral(name);
  if (site === "bound") return literal;
  if (isPlainIdentifier(name) && name === name.normalize("NFC")) return name;
  if (site === "string" || site === "raw-string") {
    if (literal === `"${name}"` && name === name.trim() && !/^\d|^$|[{}]/.test(name)) return name;
    return site === "string" ? stringLiteral(literal).slice(1, -1) : undefined;
  }
  if (isWord(name) && name !== "true" && name !== "false" && name === name.normalize("NFC")) return name;
  return site === "bare" ? `{${literal}}` : literal;
}

/** By index if its header is blank or stands twice. */
export function spellHeader(headers: readonly string[], index: number, site: ColumnRef["site"]): string {
  const header = headers[index]!;
  const isNamed = header !== "" && headers.indexOf(header) === headers.lastIndexOf(header);
  return (isNamed ? spellColumn(header, site) : undefined) ?? (site === "bare" ? `{${index}}` : String(index));
}

/** A literal that equals `cell` in a condition. */
export function spellValue(cell: string, style: CellStyle): string {
  const isBare = /^(?:-?\d+(?:\.\d+)?|true|false)$/.test(cell) && (tidyNumber(cell, style) ?? cell) === cell;
  return isBare ? cell : stringLiteral(cell);
}

/** A value of a `.csvt` template, written so that a method or an operator may follow it. */
export function spellOperand(value: Value): string {
  if (value.kind === "constant") return value.literal.spelling;
  if (value.kind !== "column")
    return value.kind === "application" && /^(?:method|function)$/.test(value.form) ? value.text : `(${value.text})`;
  const { qualifier, form, name } = value;
  const spelled = form === "index" ? `{${name}}` : spellColumn(name, qualifier ? "substitution" : "bare");
  return `${qualifier ? `${qualifier.name}.` : ""}${spelled}`;
}
