import type { Hover } from "vscode-languageserver-types";
import type { AnalyzedTemplate, BlockFacts, Results, Subject, TableFacts } from "../../../shared/src/engine";
import { baseName, capitalized, counted, formatCount, listed, quoted, shortened } from "../../../shared/src/toolkit";
import { markup, type Paragraph } from "./markup";
import type { Abilities } from "./snapshot";
import { aboutColumn, aligned, blockSummary, joinExcerpts, withRest } from "./summaries";

export function hover(template: AnalyzedTemplate, offset: number, abilities: Abilities): Hover | null {
  const subject = template.subjectAt(offset);
  return subject ? { range: template.lines.rangeOf(subject.span), contents: markup(about(subject), abilities) } : null;
}

function about(subject: Subject): Paragraph[] {
  switch (subject.kind) {
    case "table":
      return aboutTable(subject.table);
    case "substitution":
      return aboutResults(subject.results);
    case "block":
      return aboutBlock(subject);
    case "column": {
      const { column, results } = subject;
      const [summary, values] = aboutColumn(column);
      // The results list the values already, unless no row reaches them.
      return [summary, ...(results?.total ? [] : [values]), ...(results ? aboutResults(results) : [])];
    }
  }
}

function aboutTable({ file, rowCount, headers, encoding, separators }: TableFacts): Paragraph[] {
  return [
    `${baseName(file)}: ${counted(rowCount, "row")}, ${counted(headers.length, "column")}; ${encoding}, separated by ${separators}`,
    { code: listed(headers.map(quoted), 30).replace(/(.{60,}?), /g, "$1,\n") },
  ];
}

function aboutResults({ total, pairs }: Results): Paragraph[] {
  if (total === 0) return ["No row reaches this substitution."];
  const shown = (text: string | undefined): string =>
    text === undefined ? "/* an error */" : shortened(text, 80).replace(/\s*\n\s*/g, " ") || "/* nothing */";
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
