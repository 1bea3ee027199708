import type { Problem } from "../diagnostics/problem";
import { CRATE } from "../dialect/crate";
import type { Dialect } from "../dialect/dialect";
import { STANDALONE } from "../dialect/standalone";
import type { Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { duplicateHeaders } from "../shape/name-problems";
import type { Scope } from "../shape/shape";
import type { Call, DialectName, Template } from "../syntax/tree";
import type { TableSource } from "../table/source";
import { atOnce, type Steps } from "../text/steps";
import { checkTracking } from "./crate-build";
import { checkStrays } from "./slips";
import { checkTraps } from "./traps";

/** A dialect, with the checks that only it needs. */
export interface CheckedDialect extends Dialect {
  /** What is wrong around the calls. */
  checkOutside(template: Template): Problem[];
  /** What is wrong with the columns that it has found for the names of a call. */
  checkNames(fields: Scope["fields"]): Problem[];
  /** Where the dialect would surprise a reader of this call. */
  checkTraps(plan: Plan, survey: Survey, source: TableSource, template: Template): Steps<Problem[]>;
  /** Whether rustfmt gets to see the expansion. */
  isFormatted: boolean;
  /** What the project's build needs for this call. */
  checkBuild(template: Template, call: Call): Problem[];
}

export const DIALECTS: Record<DialectName, CheckedDialect> = {
  crate: {
    ...CRATE,
    checkOutside: () => [],
    checkNames: duplicateHeaders,
    checkTraps,
    checkBuild: checkTracking,
    isFormatted: false,
  },
  standalone: {
    ...STANDALONE,
    checkOutside: checkStrays,
    checkNames: () => [],
    checkTraps: () => atOnce([]),
    checkBuild: () => [],
    isFormatted: true,
  },
};
