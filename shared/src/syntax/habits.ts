// What a Rust programmer may type that the language says another way, and that way.
import { ticked } from "../diagnostics/wording";
import { join } from "../text/span";
import type { Cursor } from "./cursor";

/** Rust's methods that have another name here, and take the same arguments. */
export const RENAMED_METHODS: ReadonlyMap<string, string> = new Map([
  ["unwrap_or", "or"],
  ["count", "len"],
  ["next", "first"],
  ["get", "nth"],
]);

const WAYS_ROUND: [RegExp, string][] = [
  [/^pow[if]?$/, "For a power of two, write `1 << n`. Leave another to Rust: `#({n}_u32).pow(3)`"],
  [/^abs$/, "Write `if n < 0 { -n } else { n }`"],
  [
    /^(?:min|max)$/,
    "Of two values, write `if a < b { a } else { b }`. Of the rows of a group, write `min(n)` or `max(n)`",
  ],
  [/^sum$/, "`sum(n)` adds up the rows of a group, and `unnest(n in …)` makes rows of a list"],
  [/^(?:any|all)$/, "Count the items, as in `.filter(|n| n > 1).len() > 0`"],
  [/^rev$/, "Count down, as in `(0..8).map(|i| 7 - i)`"],
  [/^step_by$/, "Multiply, as in `(0..4).map(|i| i * 2)`"],
  [/^enumerate$/, "In the body of `#items`, `index()` is the place of the item"],
  [/^(?:strip_prefix|strip_suffix|split_once)$/, 'Write `.before("…")` or `.after("…")`'],
];

/** What to write in place of Rust's method of this name. */
export function wayRound(method: string): string | undefined {
  return WAYS_ROUND.find(([names]) => names.test(method))?.[1];
}

/** Whether an index in brackets comes after so many tokens, and not a unit, as in the header `size [mm]`. */
export function seesIndex(cursor: Cursor, ahead = 0): boolean {
  return cursor.sees("[", ahead) && (cursor.peek(ahead + 1)?.kind === "number" || cursor.sees(".", ahead + 1));
}

/** Whether a path or a macro comes next, which would else be taken for a column. */
export function reportsItemOfRust(cursor: Cursor): boolean {
  const { source, index } = cursor;
  if (cursor.peek()?.kind !== "word") return false;
  // In `{name::>8}`, the second colon is a fill.
  if (source.spells(index + 1, "::") && cursor.peek(3)?.kind === "word") {
    const path = join(cursor.here, cursor.peek(3)!);
    const advice = cursor.sees("from_str_radix", 3)
      ? "For hex digits, write `.from_hex()`"
      : "Write its value, or put it outside the substitution";
    return reports(cursor, `A template is expanded before Rust knows ${ticked(cursor.textOf(path))}. ${advice}`, path);
  }
  if (!cursor.sees("!", 1) || cursor.peek(2)?.kind !== "open") return false;
  const advice = cursor.sees("matches")
    ? 'Write `["a", "b"].contains(kind)`'
    : cursor.sees("vec")
      ? "A list is `[a, b]`"
      : "Put others outside the substitution";
  return reports(cursor, `The only macro in an expression is \`format!\`. ${advice}`);
}

/** Whether an operator that we lack follows a value. */
export function reportsForeignOperator(cursor: Cursor): boolean {
  if (cursor.sees("["))
    return reports(
      cursor,
      'A value takes no index. For an item of a list, write `.nth(0)`; for a part of a text, `.capture(r"^..")`',
    );
  if (cursor.sees("?") && cursor.seesLater(":")) return reports(cursor, "Write `if condition { a } else { b }`");
  if (cursor.sees("in") && (cursor.sees("[", 1) || cursor.peek(1)?.kind === "number"))
    return reports(
      cursor,
      "To test a value, write `[a, b].contains(x)`. To repeat over a list, write `#items(x in …)`",
    );
  return cursor.source.spells(cursor.index, "**") && reports(cursor, `There is no \`**\`. ${wayRound("pow")}`);
}

/** Whether a pattern of `match` goes on as a range or a guard. */
export function reportsRichPattern(cursor: Cursor): boolean {
  const isRich = cursor.source.spells(cursor.index, "..") || cursor.sees("if") || cursor.sees("if", 1);
  return isRich && reports(cursor, "An arm takes no range or guard. Write `if n <= 2 { a } else { b }`");
}

/** The ways round need a `.csvt` file, so a call of the crate keeps its plain error. */
function reports(cursor: Cursor, message: string, span = cursor.here): boolean {
  if (!cursor.context.grammar.hasExpressions) return false;
  cursor.report("syntax", span, `${message}.`);
  return true;
}
