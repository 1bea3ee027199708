import type { Problem } from "../diagnostics/problem";
import type { Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import type { Template } from "../syntax/tree";
import type { TableSource } from "../table/source";
import type { Steps } from "../text/steps";
import { checkCellDoubts } from "./cell-doubts";
import { checkCells } from "./cells";
import { checkChains } from "./chains";
import { checkComparisons } from "./comparisons";
import type { CheckedDialect } from "./dialects";
import { checkDuplicateNames } from "./duplicate-names";
import { checkGroups } from "./groups";
import { checkJoins } from "./joins";
import { checkReadMarks } from "./marks";
import { checkPatternSlips } from "./pattern-slips";
import { checkSlips } from "./slips";
import { checkSorting } from "./sorting";
import { checkSpellings } from "./spellings";
import { checkSplits } from "./splits";
import { checkStatedKeys } from "./stated-keys";
import { checkStringified } from "./stringified";
import { checkOddRows } from "./table-notes";
import { checkValueSlips } from "./value-slips";
import { checkVariantOrder } from "./variant-order";

/** All that is wrong with a call that could be evaluated. */
export function* checkCall(
  template: Template,
  dialect: CheckedDialect,
  plan: Plan,
  survey: Survey,
  source: TableSource,
): Steps<Problem[]> {
  const traps = yield* dialect.checkTraps(plan, survey, source, template);
  // A cell that cannot be compared counts as not matching, which may be all that is wrong with the groups.
  const isComparable = plan.comparisons.every(({ failures }) => failures.size === 0);
  const ofCells = checkCells(plan, survey, template.source);
  const ofComparisons = checkComparisons(plan, survey, traps);
  return [
    ...traps,
    ...(isComparable ? checkGroups(plan, survey) : []),
    ...checkStatedKeys(plan, template.source.text),
    ...ofComparisons,
    ...checkSpellings(plan, ofComparisons),
    ...ofCells,
    ...checkCellDoubts(plan, survey, ofCells),
    ...checkOddRows(template, plan, survey),
    ...checkReadMarks(plan, ofCells),
    ...checkSorting(template.source, plan, survey),
    ...checkJoins(template.source, plan),
    ...checkSplits(plan),
    ...checkDuplicateNames(template.source, plan),
    ...checkChains(template.source, plan, survey),
    ...checkSlips(template.source, plan),
    ...checkValueSlips(plan),
    ...checkPatternSlips(plan.call),
    ...checkStringified(plan, survey, template.source, dialect.isFormatted),
    ...checkVariantOrder(template, plan),
    ...dialect.checkBuild(template, plan.call),
  ];
}
