// How hovers, hints and completions describe blocks and columns.
import type { BlockPlan, Scope } from "../../../shared/src/evaluate/plan";
import type { Field } from "../../../shared/src/evaluate/relation";
import type { Tally } from "../../../shared/src/evaluate/survey";
import type { Column } from "../../../shared/src/table/column";
import { counted, formatCount, listed, quoted, shortened } from "../../../shared/src/text/wording";

const SHOWN_VALUES = 10;

/** VS Code cuts a longer inlay hint. */
const MAX_HINT_LENGTH = 43;

/** "12 groups by kind, from 340 rows". The `short` form leaves out what it must to fit in a hint. */
export function blockSummary(
  { node, keyFields, parent }: BlockPlan,
  { runs, groups, units }: Tally,
  isPivoted: boolean,
): { full: string; short: string } {
  if (runs === 0) return { full: "never reached", short: "never reached" };
  const rows = counted(units, isPivoted ? "pivoted row" : "row");
  const isRepeated = parent !== undefined && runs > 1;
  if (isRepeated && (node.directive === "find" || node.directive === "having")) {
    const found = `found in ${formatCount(groups)} of`;
    return { full: `${found} ${counted(runs, "outer group")}`, short: `${found} ${formatCount(runs)}` };
  }
  const inAll = isRepeated ? `, across ${counted(runs, "outer group")}` : "";
  if (node.directive === "rows") return { full: rows + inAll, short: rows };

  const names = keyFields.map(({ name }) => shortened(name, 24).replace(/\s+/g, " "));
  const by = (key: string): string => `${counted(groups, "group")}${key && ` by ${key}`}`;
  const key =
    names.length === 2 || names.length === 3
      ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`
      : listed(names, 3);
  const forms = [`${by(key)}, from ${rows}`, by(key), by(listed(names, 1))];
  return { full: forms[0] + inAll, short: forms.find((form) => form.length <= MAX_HINT_LENGTH) ?? forms.at(-1)! };
}

/** A pivot repeats each row, which must not inflate the counts of a real column. */
export function cellsOf({ relation }: Scope, field: Field): Column {
  return field.role === "column" ? relation.table.column(field.index) : relation.columnOf(field);
}

export function columnSummary(column: Column): string {
  const blanks = column.counts[column.values.indexOf("")] ?? 0;
  const summary = `${counted(column.values.length, "distinct value")} in ${counted(column.codes.length, "row")}`;
  return blanks > 0 ? `${summary}; ${counted(blanks, "blank cell")}` : summary;
}

/** The first values, each with how often it occurs. */
export function valueList({ values, counts }: Column): string {
  const shown = values.slice(0, SHOWN_VALUES).map(quoted);
  const lines = aligned(shown, (index) => (counts[index]! > 1 ? `// ${counted(counts[index]!, "row")}` : ""));
  return withRest(lines, values.length);
}

export function capitalized(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase());
}

export function aligned(lefts: readonly string[], rightOf: (index: number) => string): string[] {
  const width = Math.min(32, Math.max(0, ...lefts.map((left) => left.length)));
  return lefts.map((left, index) => `${left.padEnd(width)} ${rightOf(index)}`.trimEnd());
}

export function withRest(lines: readonly string[], total: number): string {
  return [...lines, ...(total > lines.length ? [`// … and ${formatCount(total - lines.length)} more`] : [])].join("\n");
}
