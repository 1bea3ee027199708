import { CATALOGUE, isFatal } from "./catalogue";
import type { Diagnostic, Problem } from "./problem";
import type { Settings } from "./settings";

export function preventsExpansion(problem: Problem): boolean {
  return problem.isFatal === true || isFatal(problem.code);
}

/** Gives each problem its severity, and drops those that are switched off or `allowed` by a comment. */
export function rate(problems: readonly Problem[], settings: Settings, allowed: readonly string[] = []): Diagnostic[] {
  return problems.flatMap((problem): Diagnostic[] => {
    const level = CATALOGUE[problem.code];
    if (level === "fatal" || problem.isFatal) return [{ ...problem, severity: "error", isFatal: true }];
    const severity = allowed.includes(problem.code) ? "off" : (settings.severity[problem.code] ?? level);
    return severity === "off" ? [] : [{ ...problem, severity }];
  });
}

export function isError(diagnostic: { severity: string }): boolean {
  return diagnostic.severity === "error";
}
