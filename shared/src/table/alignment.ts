// Whether the spaces around a header align the table, or are a slip.
import { sliceOf } from "../text/span";
import type { Table } from "./table";

const SAMPLED_ROWS = 100;

/** The header has made the table count as aligned, and its rows do not bear that out. */
export function isAlignedByChance({ grid, shape, hasHeaderRow }: Table): boolean {
  if (!hasHeaderRow || !grid.syntax.isPadded || grid.syntax.widths) return false;
  const [header, ...rows] = [0, ...shape.records.subarray(0, SAMPLED_ROWS)].map((record) =>
    grid.cellSpans(record).map((span) => {
      const typed = sliceOf(grid.text, span);
      const isFilled = typed.trim() !== "";
      const end = span.end - grid.recordSpan(record).start;
      return { leads: isFilled && /^[ \t]/.test(typed), trails: isFilled && /[ \t]$/.test(typed), isFilled, end };
    }),
  );
  // `a, b, c` is a habit, whatever the rows do.
  if (header!.length > 2 && header!.slice(1).every(({ leads }) => leads)) return false;
  return !header!.some(({ leads, trails, end }, column) => {
    const cells = rows.flatMap((row) => (row[column]?.isFilled ? row[column] : []));
    const most = (test: (cell: (typeof cells)[number]) => boolean): boolean =>
      2 * cells.filter(test).length > cells.length;
    return (
      (leads && most((cell) => cell.leads)) ||
      (trails && column < header!.length - 1 && most((cell) => cell.trails)) ||
      ((leads || trails) && cells.length > 1 && cells.every((cell) => cell.end === end))
    );
  });
}
