// The methods that take a regular expression.
import { Pattern } from "../patterns";
import { type Apply, type Failure, GUARD, type Method, method } from "./method";

export const PATTERN_METHODS: Record<string, Method> = {
  capture: method(
    ["pattern", "group?"],
    "That group of the first match. Without a number, its first group, or the match if it has none",
    withPattern((pattern, text, group?: string) =>
      group !== undefined && !pattern.hasGroup(group)
        ? { reason: "is no group of the pattern", operand: 2 }
        : (pattern.capture(text, group) ?? { reason: `does not match the pattern. ${GUARD}` }),
    ),
  ),
  replace_regex: method(
    ["pattern", "to"],
    "The text with each match replaced; `$1` stands for a group",
    withPattern((pattern, text, to) => pattern.replaceAll(text, to)),
  ),
  matches: method(
    ["pattern"],
    "Whether the pattern matches anywhere in it",
    withPattern((pattern, text) => String(pattern.matches(text))),
    "truth",
  ),
};

function withPattern(apply: (pattern: Pattern, text: string, second: string) => string | Failure): Apply {
  return (text, source, second) => {
    const pattern = Pattern.of(source) as Pattern;
    if (pattern.canJudge(text)) return apply(pattern, text, second);
    return {
      reason: "has letters beyond ASCII, beside which `\\b` is not supported. Write `(?:^|\\W)` or `(?:\\W|$)`",
    };
  };
}
