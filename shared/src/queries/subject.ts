// What stands at a place in a template, and what it comes to.
import type { Analysis, CallAnalysis } from "../analysis/analyze";
import { isFatal } from "../diagnostics/catalogue";
import { isError } from "../diagnostics/severity";
import type { SubstitutionPlan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { type Excerpt, EXCERPT_LIMITS, excerptsOf } from "../print/excerpts";
import type { Block } from "../syntax/tree";
import { blocksOf } from "../syntax/walk";
import { delimiterName } from "../table/note";
import type { Table } from "../table/table";
import type { Span } from "../text/span";
import { columnFacts, type ColumnFacts } from "./columns";
import { type Grouping, groupingOf } from "./groupings";

export type Subject = { span: Span } & (
  | { kind: "table"; table: TableFacts }
  | { kind: "column"; column: ColumnFacts; results?: Results }
  | { kind: "substitution"; results: Results }
  | ({ kind: "block" } & BlockFacts)
);

export interface TableFacts {
  file: string;
  rowCount: number;
  headers: readonly string[];
  encoding: string;
  /** Such as "commas". */
  separators: string;
}

/** What a substitution makes of the distinct cells that reach it. */
export interface Results {
  total: number;
  /** The first few. There is no `text` for an error. */
  pairs: { cells: string[]; text?: string }[];
}

export interface BlockFacts {
  /** The place is the name of the macro, which stands for the outermost block. */
  isCall: boolean;
  hasErrors: boolean;
  grouping?: Grouping;
  /** The first repetitions, if the call expands. */
  excerpts?: Excerpt[];
  /** Of the blocks directly inside it. */
  innerGroups: number;
}

const SHOWN_PAIRS = 10;

export function subjectAt({ calls }: Analysis, offset: number): Subject | undefined {
  const holds = ({ start, end }: Span): boolean => start <= offset && offset < end;
  const found = calls.find(({ call }) => holds(call.span));
  if (!found?.scope) return undefined;
  const { call, scope, survey } = found;
  if (call.path && holds(call.path.span))
    return { kind: "table", span: call.path.span, table: tableFacts(scope.relation.table) };

  const substitution = survey?.plan.substitutions.find(({ node }) => holds(node.span));
  const results = substitution && resultsOf(substitution, survey!.results);
  const [column, field] = [...scope.fields].find(([{ span }]) => holds(span)) ?? [];
  if (column && field) return { kind: "column", span: column.span, column: columnFacts(field), results };
  if (substitution && results) return { kind: "substitution", span: substitution.node.span, results };

  const isCall = holds({ start: call.span.start, end: call.name.end });
  const block = isCall
    ? call.root
    : blocksOf(call).findLast(({ header, otherwise }) => holds(header) || (otherwise && holds(otherwise.keyword)));
  if (!block) return undefined;
  const span = isCall ? call.name : holds(block.header) ? block.header : block.otherwise!.keyword;
  return { kind: "block", span, ...blockFacts(found, block, isCall) };
}

function tableFacts({ file, rowCount, headers, decoded, grid }: Table): TableFacts {
  return { file, rowCount, headers, encoding: decoded.encoding, separators: delimiterName(grid.syntax.delimiter) };
}

function resultsOf(substitution: SubstitutionPlan, survey: Survey): Results {
  const { rendering } = substitution;
  const printed = survey.printed(substitution);
  const distinct = printed ? rendering.distinctUnits(printed) : [];
  const pairs = distinct.slice(0, SHOWN_PAIRS).map((unit) => {
    const text = rendering.textAt(unit);
    const flaw = rendering.flaws.get(rendering.variants.codes[unit]!);
    return { cells: rendering.cellsAt(unit), text: flaw && isFatal(flaw.code) ? undefined : text };
  });
  return { total: distinct.length, pairs };
}

function blockFacts({ survey, evaluation, diagnostics }: CallAnalysis, node: Block, isCall: boolean): BlockFacts {
  const hasErrors = diagnostics.some(isError);
  const block = survey?.plan.blocks.find((candidate) => candidate.node === node);
  if (!survey || !block) return { isCall, hasErrors, innerGroups: 0 };
  const { plan, results } = survey;
  return {
    isCall,
    hasErrors,
    grouping: groupingOf(plan, results, block),
    excerpts: evaluation && excerptsOf(evaluation, block, EXCERPT_LIMITS),
    innerGroups: plan.blocks
      .filter(({ parent }) => parent === block)
      .reduce((sum, inner) => sum + results.tally(inner).groups, 0),
  };
}
