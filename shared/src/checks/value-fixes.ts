import { type Fix, replacing } from "../diagnostics/problem";
import { spellColumn } from "../syntax/spell";
import type { Substitution, Value } from "../syntax/tree";
import { at, sliceOf } from "../text/span";

/** Adds a method to a value: of `substitution`, or else of a condition. */
export function applying(method: string, value: Value, substitution: Substitution | undefined, text: string): Fix {
  const title = `Add \`.${method}\``;
  const { format, values, span } = substitution ?? {};
  if (value.kind === "column" && format && !format.arguments.includes(value)) {
    // A string holds only names, so the value moves behind it.
    const { qualifier, form, name } = value;
    const spelled =
      form === "index" ? `{${name}}` : spellColumn(name, qualifier ? "substitution" : "bare", "standalone");
    const earlier = values!.slice(0, values!.indexOf(value)).findLast((other) => format.arguments.includes(other));
    const placeholder = {
      start: text.lastIndexOf("{", (qualifier ?? value).span.start),
      end: text.indexOf("}", value.span.end) + 1,
    };
    const argument = `, ${qualifier ? `${qualifier.name}.` : ""}${spelled}.${method}`;
    const edits = [
      { span: placeholder, text: "{}" },
      { span: at(earlier ? endOf(earlier, text) : format.span.end), text: argument },
    ];
    return { title, edits };
  }
  if (span && text[span.start + 1] === "{")
    return replacing(
      span,
      `#({${sliceOf(text, value.span)}.${method}}${text.slice(text.indexOf("}", value.span.end) + 1, span.end)})`,
      title,
    );
  return replacing(at(endOf(value, text)), `.${method}`, title);
}

/** With the brace that closes a column of a condition. */
function endOf(value: Value, text: string): number {
  return value.kind === "column" && value.site === "braced" ? text.indexOf("}", value.span.end) + 1 : value.span.end;
}
