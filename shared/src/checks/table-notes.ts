import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { quoted } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import type { Call, Template } from "../syntax/tree";
import type { TableNote } from "../table/note";
import type { TableOptions } from "../table/options";
import { at } from "../text/span";

/** Puts what the reader said of a table on the path that names it. */
export function tableProblem({ dialect }: Template, call: Call, note: TableNote): Problem {
  const { meantPath } = note;
  const { span, value } = call.path!;
  const open = (note.pins ?? []).filter((pins) => Object.keys(pins).every((name) => !(name in call.options)));
  const fixes = dialect === "standalone" ? open.map((pins) => pinning(call, pins)) : [];
  if (meantPath) fixes.push(replacing(span, stringLiteral(meantPath), `Change to ${quoted(meantPath)}`));
  const message = `${quoted(value)} ${note.message}${meantPath ? ` Did you mean ${quoted(meantPath)}?` : ""}`;
  return { code: note.code, span, message, related: note.related, fixes };
}

/** Adds to the call's `options(…)`, which it makes if need be. */
export function pinning(call: Call, pins: TableOptions): Fix {
  const entries = Object.entries(pins) as [string, string | number][];
  const list = entries
    .map(([name, value]) => `${name} = ${typeof value === "string" ? stringLiteral(value) : value}`)
    .join(", ");
  const title = `Add \`${list}\` to the options`;
  if (!call.optionSpans) return replacing(at(call.path!.span.end), `, options(${list})`, title);
  const last = Object.values(call.optionSpans.values).at(-1);
  return last
    ? replacing(at(last.end), `, ${list}`, title)
    : replacing(call.optionSpans.whole, `options(${list})`, title);
}
