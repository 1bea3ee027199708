import type { Hover } from "vscode-languageserver-types";
import type { AnalyzedTemplate, BlockFacts, Results, Subject, TableFacts } from "../../../shared/src/engine";
import { baseName, capitalized, counted, formatCount, listed, quoted, shortened } from "../../../shared/src/toolkit";
import { markup, type Paragraph } from "./markup";
import type { Abilities } from "./snapshot";
import { aboutColumn, aligned, blockSummary, explanationOf, joinExcerpts, withRest } from "./summaries";

const SHOWN_TABLES = 10;

export function hover(template: AnalyzedTemplate, offset: number, abilities: Abilities): Hover | null {
  const subject = template.subjectAt(offset);
  const paragraphs = subject ? about(subject) : [];
  return subject && paragraphs.length > 0
    ? { range: template.lines.rangeOf(subject.span), contents: markup(paragraphs, abilities) }
    : null;
}

function about(subject: Subject): Paragraph[] {
  switch (subject.kind) {
    case "table":
      return aboutTables(subject.tables);
    case "named-table": {
      const { columns, rowCount } = subject;
      const rows = rowCount === undefined ? "" : `${counted(rowCount, "row")}, `;
      return [`Named table: ${rows}${counted(columns.length, "column")}`, columnList(columns)];
    }
    case "step": {
      const { rowsBefore, rowsAfter, explanation } = subject;
      const effect = rowsAfter === undefined ? [] : [`${counted(rowsBefore!, "row")} → ${counted(rowsAfter, "row")}`];
      return [...effect, ...explanationOf(explanation)];
    }
    case "value":
      return [
        { code: subject.usage },
        `${subject.about.replaceAll("`", "")}.`,
        ...(subject.results?.total ? aboutResults(subject.results) : []),
      ];
    case "substitution":
      return [...(subject.results ? aboutResults(subject.results) : []), ...explanationOf(subject.explanation)];
    case "block":
      return [...aboutBlock(subject), ...explanationOf(subject.explanation)];
    case "column": {
      const { column, results } = subject;
      const [summary, values] = aboutColumn(column);
      // The results list the values already, unless no row reaches them.
      return [summary, ...(results?.total ? [] : [values]), ...(results ? aboutResults(results) : [])];
    }
  }
}

function aboutTables(tables: readonly TableFacts[]): Paragraph[] {
  if (tables.length === 1) return aboutTable(tables[0]!);
  const shown = tables.slice(0, SHOWN_TABLES);
  const lines = aligned(
    shown.map(({ file }) => quoted(baseName(file))),
    (index) => `// ${counted(shown[index]!.rowCount, "row")}`,
  );
  const rows = tables.reduce((sum, { rowCount }) => sum + rowCount, 0);
  return [`${counted(tables.length, "table")}, ${counted(rows, "row")}`, { code: withRest(lines, tables.length) }];
}

function aboutTable({ file, rowCount, headers, encoding, separators }: TableFacts): Paragraph[] {
  return [
    `${baseName(file)}: ${counted(rowCount, "row")}, ${counted(headers.length, "column")}; ${encoding}, separated by ${separators}`,
    columnList(headers),
  ];
}

function columnList(names: readonly string[]): Paragraph {
  return { code: listed(names.map(quoted), 30).replace(/(.{60,}?), /g, "$1,\n") };
}

function aboutResults({ total, pairs }: Results): Paragraph[] {
  if (total === 0) return ["No row reaches this substitution."];
  const shown = (text: string | undefined): string =>
    text === undefined ? "/* an error */" : shortened(text, 80).replace(/\s*\n\s*/g, " ") || "/* nothing */";
  if (pairs[0]!.cells.length === 0)
    return [
      `${counted(total, "distinct result")}:`,
      {
        code: withRest(
          pairs.map(({ text }) => shown(text)),
          total,
        ),
      },
    ];
  const lines = aligned(
    pairs.map(({ cells }) => cells.map(quoted).join(", ")),
    (index) => `→ ${shown(pairs[index]!.text)}`,
  );
  return [`Cell → result, for ${counted(total, "distinct value")}:`, { code: withRest(lines, total) }];
}

function aboutBlock({ grouping, excerpts, hasErrors, isCall, innerGroups }: BlockFacts): Paragraph[] {
  const parts: Paragraph[] =
    grouping && grouping.directive !== "bare" ? [`${capitalized(blockSummary(grouping).full)}.`] : [];
  if (!grouping || !excerpts) {
    return [
      ...parts,
      hasErrors ? "There is no expansion while this call has errors." : "The expansion depends on a macro argument.",
    ];
  }
  const code = joinExcerpts(excerpts);
  const more = grouping.groups - excerpts.filter(({ isElse }) => !isElse).length;
  parts.push(code.trim() === "" ? "Expands to nothing." : { code });
  if (more > 0) parts.push(`… and ${counted(more, "more group")}`);
  else if (isCall && excerpts.at(-1)?.isCut)
    parts.push(`… and more, for ${formatCount(innerGroups)} groups in all. The preview shows the rest.`);
  return parts;
}
