import { type Fix, replacing } from "../diagnostics/problem";
import type { Source } from "../syntax/tree";
import { spellOptions, type TableOptions } from "../table/options";
import { at } from "../text/span";

/** Adds to the `options(…)` of a call or a join, which it makes if need be. One option that is there already is changed. */
export function pinning({ tables, optionSpans }: Source, pins: TableOptions): Fix {
  const list = spellOptions(pins);
  const title = `Add \`${list}\` to the options`;
  if (!optionSpans) return replacing(at(tables!.span.end), `, options(${list})`, title);
  const given = optionSpans.values[Object.keys(pins)[0] as keyof TableOptions];
  if (given) return replacing(given, list.replace(/^\w+ = /, ""), `Change to \`${list}\``);
  const last = Object.values(optionSpans.values).at(-1);
  return last ? replacing(at(last.end), `, ${list}`, title) : replacing(optionSpans.whole, `options(${list})`, title);
}
