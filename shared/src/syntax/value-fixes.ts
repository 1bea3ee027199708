import type { Fix } from "../diagnostics/problem";
import { at, type Edit } from "../text/span";
import { spellColumn } from "./spell";
import type { Value } from "./tree";
import { outerSpanOf } from "./walk";

/** Adds a method, such as `trim()`, to a value, wherever that stands. */
export function applying(method: string, value: Value): Fix {
  const title = `Add \`.${method}\``;
  const { start, end } = outerSpanOf(value);
  const inserting = (offset: number, text: string): Edit => ({ span: at(offset), text });
  if (value.kind === "column" && value.argumentAt !== undefined) {
    // A string holds only names, so the value moves behind it.
    const { qualifier, form, name, span, argumentAt } = value;
    const spelled =
      form === "index" ? `{${name}}` : spellColumn(name, qualifier ? "substitution" : "bare", "standalone");
    const argument = `, ${qualifier ? `${qualifier.name}.` : ""}${spelled}.${method}`;
    return { title, edits: [{ span: value.outer ?? span, text: "" }, inserting(argumentAt, argument)] };
  }
  if (value.kind === "column" && value.shorthand) {
    const { shorthand } = value;
    return {
      title,
      edits: [inserting(shorthand.start + 1, "("), inserting(end, `.${method}`), inserting(shorthand.end, ")")],
    };
  }
  const isLoose =
    value.kind === "application" ? /^(?:prefix|binary)$/.test(value.form) : /^(?:chain|comparison)$/.test(value.kind);
  return isLoose && !value.outer
    ? { title, edits: [inserting(start, "("), inserting(end, `).${method}`)] }
    : { title, edits: [inserting(end, `.${method}`)] };
}
