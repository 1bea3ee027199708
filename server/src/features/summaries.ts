// How hovers, hints and completions describe blocks and columns.
import type { BlockPlan } from "../../../shared/src/evaluate/plan";
import type { Tally } from "../../../shared/src/evaluate/survey";
import type { Column } from "../../../shared/src/table/column";
import { counted, formatCount, listed, quoted, shortened } from "../../../shared/src/text/wording";

const SHOWN_VALUES = 10;

/** "12 groups by kind, from 340 rows" */
export function blockSummary(
  { node, keyFields, parent }: BlockPlan,
  { runs, groups, units }: Tally,
  isPivoted: boolean,
): string {
  if (runs === 0) return "never reached";
  const rows = counted(units, isPivoted ? "pivoted row" : "row");
  const isRepeated = parent !== undefined && runs > 1;
  if (isRepeated && (node.directive === "find" || node.directive === "having"))
    return `found in ${formatCount(groups)} of ${counted(runs, "group")}`;
  const inAll = isRepeated ? `, in ${counted(runs, "outer group")}` : "";
  if (node.directive === "rows") return rows + inAll;
  const by =
    keyFields.length > 0
      ? ` by ${listed(
          keyFields.map(({ name }) => shortened(name, 24).replace(/\s+/g, " ")),
          3,
        )}`
      : "";
  return `${counted(groups, "group")}${by}, from ${rows}${inAll}`;
}

export function columnSummary(column: Column): string {
  const blanks = column.counts[column.values.indexOf("")] ?? 0;
  return `${counted(column.values.length, "distinct value")} in ${counted(column.codes.length, "row")}${blanks > 0 ? `, ${formatCount(blanks)} of them blank` : ""}`;
}

/** The first values, each with how often it occurs. */
export function valueList({ values, counts }: Column): string {
  const shown = values.slice(0, SHOWN_VALUES).map(quoted);
  const lines = aligned(shown, (index) => (counts[index]! > 1 ? `// ${counted(counts[index]!, "row")}` : ""));
  return withRest(lines, values.length);
}

export function aligned(lefts: readonly string[], rightOf: (index: number) => string): string[] {
  const width = Math.min(32, Math.max(0, ...lefts.map((left) => left.length)));
  return lefts.map((left, index) => `${left.padEnd(width)} ${rightOf(index)}`.trimEnd());
}

export function withRest(lines: readonly string[], total: number): string {
  return [...lines, ...(total > lines.length ? [`// … and ${formatCount(total - lines.length)} more`] : [])].join("\n");
}
