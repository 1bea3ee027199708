import { isBlank } from "../cells/blanks";
import { standaloneTokens } from "../cells/cell-tokens";
import { docComment } from "../cells/doc/comment";
import { numbersOf } from "../cells/exact";
import { standaloneIdentifier } from "../cells/identifiers";
import { lineComment } from "../cells/line-comment";
import { literalOf } from "../cells/literals";
import { connected } from "../cells/methods/operators";
import { whyNoNumber } from "../cells/numbers";
import { keepingCellsWhole, keepingWhole } from "../cells/operands";
import { comparingWith } from "../cells/order";
import { type CellStyle, type Flawed, interleave, type Renderer } from "../cells/renderer";
import { loosely } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import { GRAMMARS } from "../syntax/grammars";
import type { Substitution } from "../syntax/tree";
import { readStandalone } from "../table/read-standalone";
import { once } from "../text/memo";
import { type Dialect, Verdict } from "./dialect";

/** What a person would expect. */
export const STANDALONE: Dialect = {
  ...GRAMMARS.standalone,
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

  compare({ operator, literal }, column, operand) {
    const isMet = comparingWith(operator, literal, operand);
    const numbers = once(() => numbersOf(column, operand.style));
    return new Uint8Array(column.values.length).map((_, code) =>
      Number(isMet(column.values[code]!, () => numbers()[code]) ?? Verdict.failure),
    );
  },

  uncomparable: (cell, subject, operator, style) => ({
    code: "bad-number",
    fault: "is not a number",
    message: `\`${operator}\` compares numbers here. ${subject} ${whyNoNumber(cell, style)}.`,
  }),

  emptyPivot: () => ({ code: "pivot-range", effect: "" }),

  connect: (operands, connectives) => (row) => connected(connectives, (operand) => operands[operand]!(row)),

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

function rendererOf({ form, texts, surrounds, docParts = [] }: Substitution, styles: readonly CellStyle[]): Renderer {
  switch (form) {
    case "string":
      return (cells) => stringOf(texts, cells);
    case "doc":
      return (cells) => docComment(docParts, cells);
    case "comment":
      return (cells) => lineComment(interleave(texts, cells));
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
