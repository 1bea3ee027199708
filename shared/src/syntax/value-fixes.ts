import { type Fix, replacing } from "../diagnostics/problem";
import { stringLiteral } from "../rust/strings";
import { at, type Edit, type Span } from "../text/span";
import { spellOperand } from "./spell";
import type { ColumnRef, Constant, Operation, Value } from "./tree";
import { columnsOf, outerSpanOf, summandsOf } from "./walk";

/** Adds a method, such as `trim()`, to a value, wherever that stands. */
export function applying(method: string, value: Value): Fix {
  if (value.kind === "application" && value.form === "format") return applying(method, value.operands[0]!);
  const title = `Add \`.${method}\``;
  const { start, end } = outerSpanOf(value);
  const inserting = (offset: number, text: string): Edit => ({ span: at(offset), text });
  if (value.kind === "column" && value.argumentAt !== undefined) {
    // A string holds only names, so the value moves behind it.
    const { span, argumentAt } = value;
    const argument = `, ${spellOperand(value)}.${method}`;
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
  const isSigned = value.kind === "constant" && value.text.startsWith("-");
  if (!(isLoose || isSigned) || value.outer) return { title, edits: [inserting(end, `.${method}`)] };
  const leading = leadingColumn(value);
  const braces = leading ? [inserting(leading.span.end, "}")] : [];
  return { title, edits: [inserting(start, leading ? "({" : "("), ...braces, inserting(end, `).${method}`)] };
}

/** The quoted name or the index at the start of a substitution, which anywhere else needs braces. */
export function leadingColumn(value: Value): ColumnRef | undefined {
  return columnsOf(value).find(({ form, site, qualifier }) => form !== "word" && site === "substitution" && !qualifier);
}

export const NEVER_JOINS = "`+` never joins texts: `format!` does.";

/** `a + "_" + b` as a `format!`. */
export function joiningFix(sum: Operation): Fix {
  const written = ({ start, end }: Span): string => sum.text.slice(start - sum.span.start, end - sum.span.start);
  const isText = (value: Value): value is Constant => value.kind === "constant" && value.literal.kind === "string";
  const terms = summandsOf(sum);
  const string = terms.map((term) => (isText(term) ? term.text.replace(/[{}]/g, "$&$&") : "{}")).join("");
  const values = terms.filter((term) => !isText(term)).map((term) => spelledApart(term, written));
  return replacing(
    sum.span,
    `format!(${[stringLiteral(string), ...values].join(", ")})`,
    "Join the texts with `format!`",
  );
}

/** How a value is written where it does not start a substitution. */
export function spelledApart(value: Value, written: (span: Span) => string): string {
  const { start, end } = outerSpanOf(value);
  const leading = leadingColumn(value)?.span;
  return leading ? `{${written(leading)}}${written({ start: leading.end, end })}` : written({ start, end });
}
