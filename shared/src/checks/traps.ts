// Where the crate silently does something else than a reader expects. A suspect part of a call is reported if the
// result changes when just that part is evaluated as in a .csvt template.
import type { Problem } from "../diagnostics/problem";
import { MEGABYTE } from "../diagnostics/settings";
import { preventsExpansion } from "../diagnostics/severity";
import { ticked } from "../diagnostics/wording";
import { CRATE } from "../dialect/crate";
import { STANDALONE } from "../dialect/standalone";
import { bind } from "../evaluate/bind";
import { outcomeOf } from "../evaluate/outcome";
import type { Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { shape } from "../shape/shape";
import type { Template } from "../syntax/tree";
import { wantedHeaders } from "../syntax/walk";
import { isRefusal } from "../table/note";
import type { TableSource } from "../table/source";
import { encloses, sliceOf } from "../text/span";
import type { Steps } from "../text/steps";
import { suspectsOf } from "./suspects";
import { readingDifference } from "./table-reading";

export function* checkTraps(plan: Plan, survey: Survey, source: TableSource, template: Template): Steps<Problem[]> {
  const { text } = template.source;
  const maxLength = 4 * survey.length + MEGABYTE;
  const outcome = (variant: Plan): string => outcomeOf(variant, text, maxLength);
  let actual: string | undefined;
  const differs = (variant: Plan): boolean => outcome(variant) !== (actual ??= outcome(plan));

  const suspects = suspectsOf(plan, text);
  let guilty: typeof suspects = [];
  for (const suspect of suspects) {
    if (differs(bind(plan, (site) => (site === suspect.site ? STANDALONE : CRATE)))) guilty.push(suspect);
    yield;
  }
  // Two parts may change the result only together.
  const asStandalone = guilty.length === 0 && suspects.length > 0 ? bind(plan, () => STANDALONE) : undefined;
  if (asStandalone && differs(asStandalone)) guilty = suspects;
  const problems = [...guilty.map(({ problem }) => problem()), ...truncatedStrings(plan, survey, text)];

  const expected = yield* STANDALONE.readTable(source, {}, wantedHeaders(plan.call, plan.call));
  const difference = readingDifference(plan, expected);
  if (difference && !isRefusal(expected)) {
    const other = shape(text, plan.call, CRATE, () => [expected], new Map());
    if (
      !other.problems.some(preventsExpansion) &&
      !differs(bind(other.scope)) &&
      !differs(bind(other.scope, () => STANDALONE))
    )
      return problems;
  }
  return difference ? [...problems, difference] : problems;
}

function truncatedStrings(plan: Plan, survey: Survey, text: string): Problem[] {
  return plan.substitutions.flatMap(({ node: { dropped, values }, owner }): Problem[] => {
    if (!dropped || survey.tally(owner).units === 0) return [];
    const part = sliceOf(text, dropped);
    const effect = !encloses(dropped, values[0]!.span)
      ? `The crate substitutes one column in a string and silently drops the rest: ${ticked(part)}. Join several strings with \`concat!\`, or use a .csvt template`
      : /^[{}]/.test(part)
        ? "The crate takes any two braces for a column's, whichever way they face. Write `{column}`"
        : `The crate reads only the column ${ticked(sliceOf(text, values[0]!.span))} here, and takes the rest for a comment. Remove it`;
    return [{ code: "string-truncated", span: dropped, message: `${effect}.` }];
  });
}
