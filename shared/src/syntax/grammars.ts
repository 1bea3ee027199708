// How each dialect is written. How it evaluates stands in `dialect/`.
import { cellLiteral } from "../cells/cell-literal";
import { isPlainIdentifier } from "../rust/keywords";
import { spellColumn, spellHeader, spellValue } from "./spell";
import type { ColumnRef, DialectName, Grammar } from "./tree";

export const GRAMMARS: Record<DialectName, Grammar> = {
  crate: {
    name: "crate",
    say: ({ crate }) => crate,
    offer: () => [],
    refusalOf: (feature, advice) =>
      `${feature} works only in .csvt templates; the csv-codegen crate rejects it. ${advice}`.trim(),
    spellColumn: spellForCrate,
    spellHeader: (headers, index, site) => spellForCrate(headers[index]!, site),
    spellValue(cell) {
      const { spelling, lexerError } = cellLiteral(cell);
      return lexerError ? undefined : spelling;
    },
    hasExpressions: false,
    takesLastComma: false,
    ownsFile: false,
  },
  standalone: {
    name: "standalone",
    say: ({ standalone }) => standalone,
    offer: (items) => [...items],
    refusalOf: () => undefined,
    spellColumn,
    spellHeader,
    spellValue,
    hasExpressions: true,
    takesLastComma: true,
    ownsFile: true,
  },
};

function spellForCrate(name: string, site: ColumnRef["site"]): string | undefined {
  return site === "bound" || (isPlainIdentifier(name) && name === name.normalize("NFC"))
    ? spellColumn(name, site)
    : undefined;
}
