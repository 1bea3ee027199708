import { type Fix, replacing } from "../diagnostics/problem";
import type { Source } from "../syntax/tree";
import { spellOptions, type TableOptions } from "../table/options";
import { at } from "../text/span";

/** Adds to the `options(…)` of a call or a join, which it makes if need be. */
export function pinning({ tables, optionSpans }: Source, pins: TableOptions): Fix {
  const list = spellOptions(pins);
  const title = `Add \`${list}\` to the options`;
  if (!optionSpans) return replacing(at(tables!.span.end), `, options(${list})`, title);
  const last = Object.values(optionSpans.values).at(-1);
  return last ? replacing(at(last.end), `, ${list}`, title) : replacing(optionSpans.whole, `options(${list})`, title);
}
