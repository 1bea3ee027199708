// The one equality, for `==`, `match`, `contains` and joins. Two texts are equal if their keys are.
import { cellLiteral } from "./cell-literal";
import { exactNumber, inLowestTerms, literalNumber, spellExact } from "./exact";
import { PLAIN_STYLE, tidyNumber } from "./numbers";
import type { CellStyle } from "./renderer";
import { type LiteralText, type Operand, textOfLiteral, type Type } from "./types";

export type Equality = "value" | "numeral" | "truth" | "text";

/** By value if a side was worked out, and else by spelling. */
export function equalityOf(left: Type, right: Type): Equality {
  if (left === "number" || right === "number") return "value";
  if (left === "numeral" || right === "numeral") return "numeral";
  return left === "truth" || right === "truth" ? "truth" : "text";
}

export function keyOf(text: string, { type, style }: Operand, equality: Equality): string {
  if (equality === "text") return text;
  if (equality === "truth") return /^\s*(?:true|false)\s*$/i.test(text) ? text.trim().toLowerCase() : text;
  if (/^[1-9]\d*$/.test(text)) return text;
  if (equality === "numeral") return type === "numeral" ? text : (tidyNumber(text, style) ?? text);
  const number = type === "numeral" ? literalNumber(text) : exactNumber(text, style);
  return number === undefined ? text : spellExact(inLowestTerms(number));
}

/** Tells the texts that equal a literal. */
export function equalTo(literal: LiteralText, operand: Operand): (text: string) => boolean {
  const type = literal.kind === "number" ? "numeral" : literal.kind === "boolean" ? "truth" : "text";
  const equality = type === "text" ? type : equalityOf(type, type === "truth" ? type : operand.type);
  const wanted = keyOf(textOfLiteral(literal), { type, style: PLAIN_STYLE }, equality);
  // Spares most cells the lexer, which takes a sign apart and makes line ends alike.
  const start = literal.spelling.replace(/^-|\n.*/gs, "");
  return (text) =>
    keyOf(text, operand, equality) === wanted || (text.includes(start) && isWrittenAs(literal, text, operand.style));
}

/** A cell that holds the literal itself, as `5u8` or `"a"` does, equals it for the crate, and so for us. */
function isWrittenAs({ kind, spelling }: LiteralText, text: string, style: CellStyle): boolean {
  if (cellLiteral(text).spelling !== spelling) return false;
  // Where a point parts thousands, `1.200` is another number.
  const meant = kind === "number" ? tidyNumber(text, style) : undefined;
  return meant === undefined || meant === tidyNumber(text, PLAIN_STYLE);
}
