// Every step, listed once.
import { type Fix, type Problem, replacing } from "../../diagnostics/problem";
import { counted, nearest, ticked } from "../../diagnostics/wording";
import type { Name, Step } from "../../syntax/tree";
import { outerSpanOf } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { ASSERT } from "./assert";
import { ASSERT_UNIQUE } from "./assert-unique";
import { COMPUTE } from "./compute";
import { FILTER } from "./filter";
import { JOIN, LEFT_JOIN } from "./join";
import { ORDER_BY } from "./order-by";
import { PIVOT } from "./pivot";
import type { StepDefinition } from "./step";
import { UNIQUE_BY } from "./unique-by";
import { UNNEST } from "./unnest";

export const STEPS: readonly StepDefinition<Step>[] = [
  PIVOT,
  COMPUTE,
  FILTER,
  UNIQUE_BY,
  UNNEST,
  JOIN,
  LEFT_JOIN,
  ORDER_BY,
  ASSERT,
  ASSERT_UNIQUE,
];

export function stepNamed(name: string): StepDefinition<Step> | undefined {
  return STEPS.find(({ label }) => label === name);
}

/** What is wrong with the name of a step, or with the form of its arguments. */
export function mistakeInStep(step: Step): Problem | undefined {
  const definition = stepNamed(step.keyword.name);
  if (!definition) return unknownStep(step.keyword);
  if (step.kind !== "plain") return undefined;
  const { label, example, takes: { binder, most = Infinity, hasDirections } = {} } = definition;
  const mistake = (span: Span, what: string, fixes?: Fix[]): Problem => ({
    code: "syntax",
    span,
    message: `\`${label}\` ${what}, as in \`${example}\`.`,
    fixes,
  });
  if (step.arguments.length === 0) return mistake(step.span, "needs an argument");
  for (const [index, argument] of step.arguments.entries()) {
    const span = argument.binder?.span ?? outerSpanOf(argument.value);
    if (index === most) return mistake(span, `takes ${most > 1 ? "at most " : ""}${counted(most, "argument")}`);
    if (!binder && argument.binder?.name === "=")
      return {
        code: "syntax",
        span,
        message: "Write `==` to compare.",
        fixes: [replacing(span, "==", "Change to `==`")],
      };
    if (argument.binder?.name !== binder)
      return mistake(
        span,
        binder ? `needs a name that is no keyword and \`${binder}\` before each value` : "gives no name",
      );
    if (argument.descending && !hasDirections) return mistake(span, "takes no `desc`");
  }
  return undefined;
}

function unknownStep({ name, span }: Name): Problem {
  const names = ["options", ...STEPS.map(({ label }) => label)];
  const meant = name === "where" ? "filter" : /^sort/.test(name) ? "order_by" : nearest(name, names);
  const advice = meant
    ? `Did you mean \`${meant}\`?`
    : `Before the body, a call takes ${names.map(ticked).join(", ")}.`;
  const fixes = meant ? [replacing(span, meant, `Change to \`${meant}\``)] : [];
  return { code: "syntax", span, message: `${ticked(name)} is no step. ${advice}`, fixes };
}
