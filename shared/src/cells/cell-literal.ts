// How the crate sees a cell in a comparison.
import { lexCell } from "../rust/lex-cell";
import { isLiteral } from "../rust/lexer";
import { debugLiteral } from "../rust/strings";
import type { Column } from "../table/column";
import { Derived } from "../text/memo";

export interface CellLiteral {
  /** What a literal in a condition must look like to equal the cell. */
  spelling: string;
  /** Why rustc fails when the crate lexes the cell. */
  lexerError?: string;
}

const LITERALS = new Derived<CellLiteral[]>(1);
const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;
const PLAIN_WORDS = /^(?!true|false)[A-Za-z][A-Za-z ]*$/;

export function literalsOf(column: Column): CellLiteral[] {
  return LITERALS.get(column, "", () => column.values.map(cellLiteral));
}

export function cellLiteral(cell: string): CellLiteral {
  if (PLAIN_NUMBER.test(cell)) return { spelling: cell };
  const asString = { spelling: debugLiteral(cell) };
  if (PLAIN_WORDS.test(cell)) return asString;

  const { tokens, error, stopsRustc } = lexCell(cell);
  if (error) return stopsRustc ? { ...asString, lexerError: error } : asString;
  const [first, second, third] = tokens;
  if (first && !second && (isLiteral(first) || first.text === "true" || first.text === "false"))
    return { spelling: first.text };
  return first?.text === "-" && second?.kind === "number" && !third ? { spelling: `-${second.text}` } : asString;
}
