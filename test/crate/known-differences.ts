// Where we differ from the crate on purpose. docs/crate.md gives the reasons.
import type { Diagnostic } from "../../shared/src/diagnostics/problem";
import type { Call } from "../../shared/src/syntax/tree";
import { blocksOf } from "../../shared/src/syntax/walk";
import { isRefusal } from "../../shared/src/table/note";
import { readAsCrate } from "../../shared/src/table/read-crate";
import { TableSource } from "../../shared/src/table/source";
import { encloses, type Span } from "../../shared/src/text/span";
import { finish } from "../../shared/src/text/steps";
import { run } from "../engine/fixture";
import { type Answer, type Case, sourceOf } from "./case";
import { askCrate } from "./oracle";

/** Why the two answers differ, if every part of the difference has a reason. */
export function knownDifference(one: Case, crate: Answer, ours: Answer): string | undefined {
  const [{ call, diagnostics }] = run(sourceOf(one), one.table, "crate").analysis.calls;
  if (crate.tokens === undefined)
    return diagnostics.some(({ code }) => code === "legacy-syntax") ? "version 0.1" : undefined;
  if (ours.tokens !== undefined)
    return /[-+*/%^&|<>=!.:]#/.test(one.rest) && isJoinedFrom(crate.tokens, ours.tokens)
      ? "joined operator"
      : undefined;

  const reasonFor = ({ code, span }: Diagnostic): string | undefined => {
    if (code === "brace-substitution") return "#{column}";
    if (code === "table-format") return isReadable(one) ? "unknown column" : undefined;
    if (code === "unknown-column") {
      const { site } = call.columns.find((column) => column.span.start === span.start)!;
      return site === "bare" || isNeverReached(one, call, span) ? "unknown column" : undefined;
    }
    if (!call.problems.some((problem) => problem.code === code)) return undefined;
    if (/# (?:each|find|having) /.test(crate.tokens)) return "unfinished block";
    return isNeverReached(one, call, span) ? "mistake never reached" : undefined;
  };
  const reasons = diagnostics.filter(({ severity }) => severity === "error").map(reasonFor);
  return reasons.includes(undefined) ? undefined : reasons[0];
}

function isJoinedFrom(joined: string, apart: string): boolean {
  const join = (tokens: string) => tokens.replace(/(?<=[-+*/%^&|<>=!.:]) (?=[-&|<>=.:])/g, "");
  return joined.length < apart.length && join(joined) === join(apart);
}

/** Then the table was refused only as the cause of a missing column. */
function isReadable({ table }: Case): boolean {
  return !isRefusal(finish(readAsCrate(new TableSource("t.csv", table), [])));
}

/** The crate has the last word: it must also overlook a sure mistake in the body around `span`. */
function isNeverReached(one: Case, call: Call, span: Span): boolean {
  const [innermost] = blocksOf(call)
    .flatMap(({ body, otherwise }) => (otherwise ? [body.span, otherwise.body.span] : [body.span]))
    .filter((body) => body.start < span.start && encloses(body, span))
    .sort((a, b) => b.start - a.start);
  if (!innermost) return false;
  const offset = innermost.start + 1 - sourceOf(one).indexOf(one.rest);
  const rest = `${one.rest.slice(0, offset)} #1 ${one.rest.slice(offset)}`;
  return askCrate([{ ...one, rest }])[0].tokens !== undefined;
}
