// How hovers, hints and completions describe blocks and columns.
import type { ColumnFacts, Excerpt, Grouping, Snippet } from "../../../shared/src/engine";
import { counted, formatCount, listed, quoted, shortened } from "../../../shared/src/toolkit";
import type { Paragraph } from "./markup";

const SHOWN_VALUES = 10;

/** "12 groups by kind, from 340 rows". The `short` form is a few characters, so that it pushes no code aside. */
export function blockSummary(grouping: Grouping): { full: string; short: string } {
  const { directive, keys, runs, groups } = grouping;
  const short = `×${formatCount(groups)}`;
  if (runs === 0) return { full: "never reached", short };
  const rows = counted(grouping.rows, grouping.isPivoted ? "pivoted row" : "row");
  const isRepeated = grouping.isNested && runs > 1;
  if (isRepeated && (directive === "find" || directive === "having"))
    return { full: `found in ${formatCount(groups)} of ${counted(runs, "outer group")}`, short };
  const inAll = isRepeated ? `, across ${counted(runs, "outer group")}` : "";
  if (directive === "if") return { full: `holds for ${formatCount(groups)} of ${counted(runs, "group")}`, short };
  if (directive === "rows") return { full: rows + inAll, short };
  if (directive === "items") return { full: counted(groups, "piece") + inAll, short };

  const names = keys.map((name) => shortened(name, 24).replace(/\s+/g, " "));
  const key =
    names.length === 2 || names.length === 3
      ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`
      : listed(names, 3);
  return { full: `${counted(groups, "group")}${key && ` by ${key}`}, from ${rows}${inAll}`, short };
}

export const ROLES: Record<ColumnFacts["role"], string> = {
  computed: "Computed column",
  piece: "Piece",
  column: "Column",
  key: "Pivoted header",
  value: "Pivoted cell",
};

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

/** What a directive or a step does. */
export function explanationOf(snippet: Snippet | undefined): Paragraph[] {
  return snippet ? [`${snippet.detail}. ${snippet.more} For example:`, { code: snippet.example }] : [];
}
