import type { Analysis } from "../analysis/analyze";
import type { BlockPlan, Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import type { Block } from "../syntax/tree";
import { pivotOf } from "../syntax/walk";
import type { Span } from "../text/span";

/** How a block grouped its rows, over all the times that it ran. */
export interface Grouping {
  directive: Block["directive"];
  /** From the keyword to just before the body, and the body with its brackets. */
  header: Span;
  body: Span;
  keys: string[];
  isNested: boolean;
  isPivoted: boolean;
  runs: number;
  groups: number;
  rows: number;
}

export function groupingsOf({ calls }: Analysis): Grouping[] {
  return calls.flatMap(({ survey }) =>
    !survey || survey.results.isDone
      ? []
      : survey.plan.blocks.map((block) => groupingOf(survey.plan, survey.results, block)),
  );
}

export function groupingOf({ call }: Plan, survey: Survey, block: BlockPlan): Grouping {
  const { directive, header, body } = block.node;
  const { runs, groups, units } = survey.tally(block);
  return {
    directive,
    header,
    body: body.span,
    keys: block.keyFields.map(({ name }) => name),
    isNested: block.parent !== undefined,
    isPivoted: pivotOf(call) !== undefined,
    runs,
    groups,
    rows: units,
  };
}
