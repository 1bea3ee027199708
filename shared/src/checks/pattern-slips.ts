// Patterns and replacements in the syntax of another tool, which Rust takes for plain text.
import { Pattern } from "../cells/patterns";
import { type Problem, replacing } from "../diagnostics/problem";
import { ticked } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import type { Call, Constant } from "../syntax/tree";
import { allValuesOf } from "../syntax/walk";

/** As sed, Python, Ruby and JavaScript name a group. Doubled marks come first, since they stand for themselves there. */
const FOREIGN_REFERENCE = /\\\\|\$\$|\\(\d+)|(?:\\[gk]|\$)<(\w+)>|(\$&)/g;

export function checkPatternSlips(call: Call): Problem[] {
  return [...new Set(allValuesOf(call))].flatMap((value) => {
    if (value.kind !== "application" || value.meanings[0]?.parameters[0] !== "pattern") return [];
    const [, source, second] = value.operands;
    const pattern = source?.kind === "constant" && Pattern.of(source.text);
    if (!(pattern instanceof Pattern)) return [];
    const isReplacement = second?.kind === "constant" && value.meanings[0].parameters[1] === "to";
    return [...brokenCount(source as Constant, pattern), ...(isReplacement ? foreignReferences(second, pattern) : [])];
  });
}

/** `\d{2-3}` */
function brokenCount({ text, span }: Constant, pattern: Pattern): Problem[] {
  const count = pattern.syntax.unescaped.map((at) => /^\{\d[^}]*\}?/.exec(text.slice(at))?.[0]).find(Boolean);
  if (!count) return [];
  const message = `${ticked(count)} is no count, so it matches as typed. Write a count as \`{2,3}\`, or a brace as \`\\{\`.`;
  return [{ code: "likely-slip", span, message }];
}

function foreignReferences({ text, span }: Constant, pattern: Pattern): Problem[] {
  if (pattern.isReferredToIn(text)) return [];
  let first: string | undefined;
  const meant = text.replace(FOREIGN_REFERENCE, (whole, number?: string, name?: string, match?: string) => {
    const group = match ? "0" : (number ?? name);
    // `\0` may be how a null character is to be shown.
    if (group === undefined || !pattern.hasGroup(group) || (number === "0" && pattern.matches("\0"))) return whole;
    first ??= whole;
    return `\${${group}}`;
  });
  if (!first) return [];
  const literal = stringLiteral(meant);
  const message = `${ticked(first)} is printed as it is. For a group, write ${ticked(literal)}.`;
  return [{ code: "likely-slip", span, message, fixes: [replacing(span, literal, `Change to ${ticked(literal)}`)] }];
}
