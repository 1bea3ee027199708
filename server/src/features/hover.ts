import path from "node:path";
import type { CallAnalysis } from "../../../shared/src/analyze";
import { isFatal } from "../../../shared/src/diagnostics/catalogue";
import { isError } from "../../../shared/src/diagnostics/severity";
import type { BlockPlan, Scope, SubstitutionPlan } from "../../../shared/src/evaluate/plan";
import type { Field } from "../../../shared/src/evaluate/relation";
import type { Survey } from "../../../shared/src/evaluate/survey";
import { type Excerpt, excerptsOf } from "../../../shared/src/print/excerpts";
import { delimiterName } from "../../../shared/src/table/note";
import type { Span } from "../../../shared/src/text/span";
import { counted, formatCount, listed, quoted, shortened } from "../../../shared/src/text/wording";
import type { Snapshot } from "../lsp/workspace";
import type { Part } from "./markup";
import { aligned, blockSummary, capitalized, cellsOf, columnSummary, valueList, withRest } from "./summaries";

export interface Hovered {
  span: Span;
  parts: Part[];
}

export const EXCERPT_LIMITS = { count: 5, length: 1500 };
const SHOWN_PAIRS = 10;

export function hover({ analysis }: Snapshot, offset: number): Hovered | undefined {
  const holds = ({ start, end }: Span): boolean => start <= offset && offset < end;
  const found = analysis.calls.find(({ call }) => holds(call.span));
  if (!found?.scope) return undefined;
  const { call, scope, survey } = found;
  if (call.path && holds(call.path.span)) return { span: call.path.span, parts: aboutTable(scope) };

  const substitution = survey?.plan.substitutions.find(({ node }) => holds(node.span));
  const pairs = substitution ? aboutSubstitution(substitution, survey!.results) : [];
  const [column, field] = [...scope.fields].find(([{ span }]) => holds(span)) ?? [];
  if (column && field) {
    const [summary, values] = aboutField(scope, field);
    // The pairs list the values already, unless no row reaches them.
    return { span: column.span, parts: pairs.length > 1 ? [summary, ...pairs] : [summary, values, ...pairs] };
  }
  if (substitution) return { span: substitution.node.span, parts: pairs };

  const isOnName = holds({ start: call.span.start, end: call.name.end });
  const block = isOnName
    ? call.root
    : call.nodes.findLast(
        (node) =>
          node.kind === "block" &&
          (holds(node.header) || (node.otherwise !== undefined && holds(node.otherwise.keyword))),
      );
  if (block?.kind !== "block") return undefined;
  const span = isOnName ? call.name : holds(block.header) ? block.header : block.otherwise!.keyword;
  return {
    span,
    parts: aboutBlock(
      found,
      survey?.plan.blocks.find(({ node }) => node === block),
      isOnName,
    ),
  };
}

function aboutTable({ relation: { table } }: Scope): Part[] {
  const format = `${table.decoded.encoding}, separated by ${delimiterName(table.grid.syntax.delimiter)}`;
  return [
    `${path.basename(table.file)}: ${counted(table.rowCount, "row")}, ${counted(table.headers.length, "column")}; ${format}`,
    { code: listed(table.headers.map(quoted), 30).replace(/(.{60,}?), /g, "$1,\n") },
  ];
}

export function aboutField(scope: Scope, field: Field): [summary: Part, values: Part] {
  const column = cellsOf(scope, field);
  const role = field.role === "column" ? "Column" : field.role === "key" ? "Pivoted header" : "Pivoted cell";
  return [`${role} ${quoted(field.name)}: ${columnSummary(column)}`, { code: valueList(column) }];
}

function aboutSubstitution(substitution: SubstitutionPlan, results: Survey): Part[] {
  const { rendering } = substitution;
  const { codes } = rendering.variants;
  const printed = results.printed(substitution);
  if (!printed) return ["No row reaches this substitution."];
  const distinct = rendering.distinctUnits(printed);
  const total = distinct.length;
  const units = distinct.slice(0, SHOWN_PAIRS);
  const resultOf = (unit: number): string => {
    const text = rendering.textAt(unit);
    const flaw = rendering.flaws.get(codes[unit]!);
    return flaw && isFatal(flaw.code)
      ? "/* an error */"
      : shortened(text, 80).replace(/\s*\n\s*/g, " ") || "/* nothing */";
  };
  const lines = aligned(
    units.map((unit) => rendering.cellsAt(unit).map(quoted).join(", ")),
    (index) => `→ ${resultOf(units[index]!)}`,
  );
  return [`Cell → result, for ${counted(total, "distinct value")}:`, { code: withRest(lines, total) }];
}

function aboutBlock(
  { survey, evaluation, diagnostics, call }: CallAnalysis,
  block: BlockPlan | undefined,
  isCall: boolean,
): Part[] {
  const tally = block && survey!.results.tally(block);
  const summary =
    block && tally && block.node.directive !== "bare"
      ? [`${capitalized(blockSummary(block, tally, call.pivot !== undefined).full)}.`]
      : [];
  if (!evaluation || !block || !tally) {
    return [
      ...summary,
      diagnostics.some(isError)
        ? "There is no expansion while this call has errors."
        : "The expansion depends on a macro argument.",
    ];
  }
  const excerpts = excerptsOf(evaluation, block, EXCERPT_LIMITS);
  const code = joinExcerpts(excerpts);
  const more = tally.groups - excerpts.filter(({ isElse }) => !isElse).length;
  const parts: Part[] = [...summary, code.trim() === "" ? "Expands to nothing." : { code }];
  if (more > 0) parts.push(`… and ${counted(more, "more group")}`);
  else if (isCall && excerpts.at(-1)?.isCut) {
    const groups = survey!.plan.blocks
      .filter(({ parent }) => parent === block)
      .reduce((sum, inner) => sum + survey!.results.tally(inner).groups, 0);
    parts.push(`… and more, for ${formatCount(groups)} groups in all. The preview shows the rest.`);
  }
  return parts;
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
