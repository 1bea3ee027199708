import { literalsOf } from "../cells/cell-literal";
import { standaloneTokens } from "../cells/cell-tokens";
import { docComment } from "../cells/doc-comment";
import { standaloneIdentifier } from "../cells/identifiers";
import { literalOf } from "../cells/literals";
import { isBlank } from "../cells/blanks";
import { literalNumber, numbersOf, tidyNumber } from "../cells/numbers";
import { keepingCellsWhole, keepingWhole } from "../cells/operands";
import { type CellStyle, type Flawed, interleave, type Renderer } from "../cells/renderer";
import { loosely } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import type { Operator, Substitution } from "../syntax/tree";
import type { Column } from "../table/column";
import { readStandalone } from "../table/read-standalone";
import { compareUtf8 } from "../text/utf8-order";
import { type Dialect, Verdict } from "./dialect";

type Compared = Parameters<Dialect["compare"]>[0];

/** What a person would expect. */
export const STANDALONE: Dialect = {
  name: "standalone",
  pivotsFully: true,
  rendersUntakenElse: false,
  outermostElseHasRows: true,

  readTable: readStandalone,

  findHeaders({ form, name, site }, headers) {
    if (form === "index") return Number(name) in headers ? [Number(name)] : [];
    const where = (matches: (header: string) => boolean): number[] =>
      headers.flatMap((header, index) => (matches(header) ? [index] : []));
    const exact = where((header) => header === name);
    if (exact.length > 0) return site === "bound" ? exact.slice(0, 1) : exact;
    // Punctuation that was typed is meant: `{"C++"}` is not the column `C`.
    const plain = form === "word" ? name.replace(/^r#/, "") : name;
    const simplified = /^[\p{L}\p{M}\p{N}\s_-]*$/u.test(plain)
      ? loosely
      : (text: string): string => text.toLowerCase().replace(/\s/g, "");
    return simplified(plain) === "" ? [] : where((header) => simplified(header) === simplified(plain));
  },

  compare(comparison, column, style) {
    const { operator } = comparison;
    const isEquality = operator === "==" || operator === "!=";
    const verdictOf = isEquality ? equality(comparison, column, style) : ordering(comparison, column, style);
    return new Uint8Array(column.values.length).map((_, code) => verdictOf(code));
  },

  connect: (operands, connectives) => (row) => {
    let allSoFar = operands[0]!(row);
    for (let index = 0; index < connectives.length; index++) {
      if (connectives[index] === "&&") allSoFar &&= operands[index + 1]!(row);
      else if (allSoFar) return true;
      else allSoFar = operands[index + 1]!(row);
    }
    return allSoFar;
  },

  renderer(substitution, styles) {
    const render = rendererOf(substitution, styles);
    if (!substitution.isOptional) return render;
    // In a literal, a space is a character like any other.
    const isMissing = /char|byte|string/.test(substitution.form) ? (cell: string) => cell === "" : isBlank;
    return (cells) => {
      const some = cells.some(isMissing) ? undefined : render(cells);
      if (some === undefined) return "None";
      return typeof some === "string" ? `Some(${some})` : { ...some, text: `Some(${some.text})` };
    };
  },
};

function rendererOf({ form, texts, surrounds }: Substitution, styles: readonly CellStyle[]): Renderer {
  switch (form) {
    case "string":
      return (cells) => stringOf(texts, cells);
    case "doc":
      return (cells) => docComment(texts, cells);
    case "tokens":
      return keepingWhole(
        keepingCellsWhole(texts, (fixed) => standaloneTokens(fixed, styles)),
        surrounds,
      );
    case "ident":
    case "CONST":
    case "Type":
      return (cells) => standaloneIdentifier(form, texts, cells, styles[0]!.splitsDigits);
    default:
      return (cells) => literalOf(form, interleave(texts, cells));
  }
}

function stringOf(texts: readonly string[], cells: readonly string[]): string | Flawed {
  const text = stringLiteral(interleave(texts, cells));
  if (cells.every((cell) => cell.trim().length === cell.length)) return text;
  return {
    text,
    code: "stray-spaces",
    reason:
      "begins or ends with a space, which is kept. If it is a slip, remove it or use `.trim()`; if not, say `options(trim = false)`",
  };
}

function equality({ operator, literal }: Compared, column: Column, style: CellStyle): (code: number) => number {
  const literals = literalsOf(column);
  const hasMarks = style.impliesDecimalComma || style.decimal !== undefined || style.thousands !== undefined;
  const equals = (code: number): boolean => {
    const cell = column.values[code]!;
    if (literal.kind === "number" && (hasMarks || /^\s*(?:[−–]|0X)/.test(cell)))
      return (tidyNumber(cell, style) ?? literals[code]!.spelling) === literal.spelling;
    if (literals[code]!.spelling === literal.spelling) return true;
    return literal.kind === "string"
      ? cell === literal.value
      : literal.kind === "boolean" && cell.trim().toLowerCase() === literal.value;
  };
  return (code) => Number(equals(code) === (operator === "=="));
}

function ordering({ operator, literal }: Compared, column: Column, style: CellStyle): (code: number) => number {
  if (literal.kind === "string")
    return (code) => Number(holds(compareUtf8(column.values[code]!, literal.value), operator, 0));
  const bound = literalNumber(literal.spelling)!;
  const numbers = numbersOf(column, style);
  return (code) => {
    const number = numbers[code];
    if (number !== undefined) return Number(holds(number, operator, bound));
    return column.values[code]!.trim() === "" ? Verdict.no : Verdict.failure;
  };
}

export function holds(left: number | bigint, operator: Operator, right: number | bigint): boolean {
  return operator === "<"
    ? left < right
    : operator === "<="
      ? left <= right
      : operator === ">"
        ? left > right
        : left >= right;
}
