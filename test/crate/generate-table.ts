// Random tables. Each column has its own kind of cell, so that most calls on them make sense.
import fc from "fast-check";
import { awkwardCell } from "./awkward-cells";

export interface Sheet {
  headers: string[];
  rows: string[][];
  text: string;
}

const ORDINARY = {
  name: ["Venus", "gas giant", "XMLHttp2", "q2_sales", "Zed", "apple", "straße", "Éire", "日本", "𐐀x", "ｚ", "a-b"],
  kind: ["rocky", "icy", "Dwarf"],
  n: ["9", "10", "100", "0"],
  flag: ["true", "false"],
  größe: ["1.5", "-2", "0.25", "1e3"],
  jan: ["1", "2", "30"],
  feb: ["2", "5"],
  mar: ["1", "7", "30"],
};
const UNTIDY = ["", "", "TRUE", " 9", "rocky ", "9.0", "rocky", "1", "a,b", 'say "hi"', "two\nlines", "नमस्ते", "x;y"];

export const HEADERS = Object.keys(ORDINARY);

/** `usual`, but `odd` about `percent` times in a hundred. */
export function mostly<Value>(usual: fc.Arbitrary<Value>, odd: fc.Arbitrary<Value>, percent: number) {
  const weight = Math.round(10 * percent);
  return fc.oneof({ weight: 1000 - weight, arbitrary: usual }, { weight, arbitrary: odd });
}

/** `oddness` scales how often something is out of the ordinary. */
export function sheets(oddness: number): fc.Arbitrary<Sheet> {
  const rarely = <Value>(usual: Value, odd: Value[], percent: number) =>
    mostly(fc.constant(usual), fc.constantFrom(...odd), percent * oddness);
  const odd = fc.oneof(fc.constantFrom(...UNTIDY), awkwardCell);
  const cells = Object.values(ORDINARY).map((pool) => mostly(fc.constantFrom(...pool), odd, 4 * oddness));
  const row = mostly(fc.tuple(...cells), fc.constant(HEADERS.map(() => "")), oddness / 2);
  return fc
    .record({
      rows: mostly(fc.array(row, { minLength: 1, maxLength: 6 }), fc.array(row, { maxLength: 24, size: "max" }), 8),
      extra: rarely<string | undefined>(undefined, ["kind", "feb", "k", "v", "", "2024", "First Name", "true"], 8),
      quotesAll: fc.boolean(),
      lineEnds: mostly(fc.constant(["\n"]), fc.constantFrom(["\r\n"], ["\r"], ["\n", "\r\n", "\r"], ["\n\n"]), 30),
      start: rarely("", ["\ufeff", "\ufeff", "\n", "\ufeff\r\n", " ", "\ufeff\ufeff"], 6),
      isCutShort: fc.boolean(),
      damage: rarely("", ['"', '"', '""', '"x"', ",", "\n", "\r", " ", "\x1a", "\0", "#", "\n \n"], 6),
      place: fc.nat(),
    })
    .map(({ rows: ordinary, extra, quotesAll, lineEnds, start, isCutShort, damage, place }) => {
      const headers = extra === undefined ? HEADERS : [...HEADERS, extra];
      const rows = ordinary.map((row) => (extra === undefined ? row : [...row, row[2]]));
      const quote = (cell: string) => (quotesAll || /^"|[,\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
      const lines = [headers, ...rows].map((row, index) => {
        const end = isCutShort && index === rows.length ? "" : lineEnds[index % lineEnds.length];
        return row.map(quote).join(",") + end;
      });
      const characters = [...(start + lines.join(""))];
      // Damage at the very end leaves the widths alone, so it is the most likely to be accepted.
      const offset = place % 3 === 0 ? characters.length - (place % 2) : place % characters.length;
      return { headers, rows, text: characters.toSpliced(offset, 0, damage).join("") };
    });
}
