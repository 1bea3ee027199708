// How hovers, hints and completions describe blocks and columns.
import type { ColumnFacts, Excerpt, Grouping } from "../../../shared/src/engine";
import { counted, formatCount, listed, quoted, shortened } from "../../../shared/src/toolkit";
import type { Paragraph } from "./markup";

const SHOWN_VALUES = 10;

/** VS Code cuts a longer inlay hint. */
const MAX_HINT_LENGTH = 43;

/** "12 groups by kind, from 340 rows". The `short` form leaves out what it must to fit in a hint. */
export function blockSummary(grouping: Grouping): { full: string; short: string } {
  const { directive, keys, runs, groups } = grouping;
  if (runs === 0) return { full: "never reached", short: "never reached" };
  const rows = counted(grouping.rows, grouping.isPivoted ? "pivoted row" : "row");
  const isRepeated = grouping.isNested && runs > 1;
  if (isRepeated && (directive === "find" || directive === "having")) {
    const found = `found in ${formatCount(groups)} of`;
    return { full: `${found} ${counted(runs, "outer group")}`, short: `${found} ${formatCount(runs)}` };
  }
  const inAll = isRepeated ? `, across ${counted(runs, "outer group")}` : "";
  if (directive === "rows") return { full: rows + inAll, short: rows };

  const names = keys.map((name) => shortened(name, 24).replace(/\s+/g, " "));
  const by = (key: string): string => `${counted(groups, "group")}${key && ` by ${key}`}`;
  const key =
    names.length === 2 || names.length === 3
      ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`
      : listed(names, 3);
  const forms = [`${by(key)}, from ${rows}`, by(key), by(listed(names, 1))];
  return { full: forms[0] + inAll, short: forms.find((form) => form.length <= MAX_HINT_LENGTH) ?? forms.at(-1)! };
}

const ROLES: Record<ColumnFacts["role"], string> = { column: "Column", key: "Pivoted header", value: "Pivoted cell" };

/** A sentence on the column, and its first values, each with how often it occurs. */
export function aboutColumn({ name, role, values, counts, rowCount }: ColumnFacts): [Paragraph, Paragraph] {
  const blanks = counts[values.indexOf("")] ?? 0;
  const summary = `${counted(values.length, "distinct value")} in ${counted(rowCount, "row")}`;
  const shown = values.slice(0, SHOWN_VALUES).map(quoted);
  const lines = aligned(shown, (index) => (counts[index]! > 1 ? `// ${counted(counts[index]!, "row")}` : ""));
  return [
    `${ROLES[role]} ${quoted(name)}: ${summary}${blanks > 0 ? `; ${counted(blanks, "blank cell")}` : ""}`,
    { code: withRest(lines, values.length) },
  ];
}

export function joinExcerpts(excerpts: readonly Excerpt[]): string {
  return excerpts
    .map(({ context, text, isCut }, index) => {
      const heading = context !== "" && context !== excerpts[index - 1]?.context ? `// ${context}\n` : "";
      const wholeLines = isCut && text.includes("\n") ? text.slice(0, text.lastIndexOf("\n")) : text;
      return heading + (wholeLines || "// nothing") + (isCut ? "\n// …" : "");
    })
    .join("\n");
}

export function aligned(lefts: readonly string[], rightOf: (index: number) => string): string[] {
  const width = Math.min(32, Math.max(0, ...lefts.map((left) => left.length)));
  return lefts.map((left, index) => `${left.padEnd(width)} ${rightOf(index)}`.trimEnd());
}

export function withRest(lines: readonly string[], total: number): string {
  return [...lines, ...(total > lines.length ? [`// … and ${formatCount(total - lines.length)} more`] : [])].join("\n");
}
