// Values of the wrong kind, which show before any row is read.
import { type Method, type Takes, takesList } from "../cells/methods/method";
import { commonType, isList, itemTypeOf, nameOfType, type Operand, type Type } from "../cells/types";
import type { Problem } from "../diagnostics/problem";
import { ticked } from "../diagnostics/wording";
import type { Operation, Value } from "../syntax/tree";
import { isOperation } from "../syntax/walk";

/** `user` is the operation that takes the value, if one does. */
export function wrongKind(value: Value, type: Type, takes: Takes, user?: Operation): Problem | undefined {
  const isBlankText = value.kind === "constant" && takes === "truth";
  if ((type === "unknown" && !isBlankText) || takes === "any") return undefined;
  const wrong = (wanted: string, advice: string): Problem => {
    const taker = user ? `${ticked(user.method.name)} takes ${wanted}` : `${wanted} is needed here`;
    const name = value.kind === "application" && value.form === "method" ? value.method : undefined;
    const message = `${ticked(name?.name ?? writtenOf(value))} ${isOperation(value) ? "gives" : "is"} ${nameOfType(type)}, but ${taker}. ${advice}.`;
    return { code: "syntax", span: name?.span ?? value.span, message };
  };
  if (takes === "texts" && isList(itemTypeOf(type)))
    return wrong("a list of single values", 'Join the inner lists first, as with `.map(|inner| inner.join(" "))`');
  if (takes === "list" || takes === "texts")
    return isList(type) ? undefined : wrong("a list", 'Make one with `.split(";")`, `[a, b]` or `0..n`');
  if (isList(type) && user?.method.name === "is_empty") return wrong("one value", "Write `.len() == 0`");
  if (isList(type))
    return wrong("one value", "Repeat over it with `#items(item in …)` or `unnest(item in …)`, or use `.join(…)`");
  if (takes === "number" && type === "truth")
    return wrong(
      "a number",
      /^[&|]$/.test(user?.method.name ?? "") ? "For truths, write `&&` or `||`" : "Write `if … { 1 } else { 0 }`",
    );
  if (takes === "truth" && type === "number" && user?.method.name === "!")
    return wrong("a truth", "To flip bits, say which, as in `mask ^ 0xFF`");
  if (takes === "truth" && type !== "truth")
    return wrong("a truth", "Compare it with something, or add `.to_bool()` to a column of yes and no");
  return undefined;
}

export function mixedKinds({ method }: Operation): Problem {
  const message = `${ticked(method.name)} has a list beside a single value. All must be lists, or none.`;
  return { code: "syntax", span: method.span, message };
}

/** Nothing if its operands do not go together. */
export function typeGiven({ gives, chooses }: Method, inputs: readonly Operand[]): Type | undefined {
  const types = inputs.map(({ type }) => type);
  if (gives) return typeof gives === "function" ? gives(types) : gives;
  return chooses ? commonType(types.filter((_, operand) => chooses(operand, types.length))) : "text";
}

export function writtenOf(value: Value): string {
  return value.kind === "column" ? value.name : value.kind === "constant" ? value.literal.spelling : value.text;
}

/** The one that suits the kind of its first operand. */
export function meaningOf({ meanings }: Operation, first: Type = "text"): Method {
  return meanings.find((method) => takesList(method) === isList(first)) ?? meanings[0]!;
}
