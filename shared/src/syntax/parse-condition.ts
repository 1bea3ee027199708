// A value that must be a truth, or a list, and fills its parentheses.
import type { Method } from "../cells/methods/method";
import { typeOfLiteral } from "../cells/types";
import { replacing } from "../diagnostics/problem";
import { ticked } from "../diagnostics/wording";
import type { Context, Cursor } from "./cursor";
import { columnOf, mention, parseName } from "./parse-column";
import { ANY_VALUE, parseValue } from "./parse-value";
import type { ItemsHeader, Value } from "./tree";
import { declaredNames, isOfGroup, leavesOf, partsOfValue, reachOf } from "./walk";

export function parseCondition(cursor: Cursor): Value | undefined {
  if (cursor.usesMacroArgument()) return mentionColumnsOnly(cursor);
  if (cursor.atEnd) {
    cursor.expect(ANY_VALUE);
    return cursor.expected('a comparison, such as `kind == "rocky"`');
  }
  const condition = parseValue(cursor);
  if (!condition) return undefined;
  for (const leaf of leavesOf(condition))
    if (leaf.kind === "constant" && typeOfLiteral(leaf.literal) === "truth")
      cursor.shapingOnly(leaf.span, "A truth without a comparison");
  const last = leavesOf(condition).at(-1)!;
  const isOfTable = last.kind === "column" && !last.qualifier && !mayBeDeclared(cursor.context, last.name);
  cursor.takeLastComma();
  if (cursor.atEnd && !isOfTable) return condition;
  if (cursor.sees("="))
    return cursor.report("syntax", cursor.here, "Write `==` to compare.", [
      replacing(cursor.here, "==", "Change to `==`"),
    ]);
  const orConverted = cursor.say({ crate: "", standalone: ". For a column of yes and no, add `.to_bool()`" });
  return cursor.expected(
    isOfTable
      ? `\`==\` or \`!=\`, and a value to compare with${orConverted}`
      : "`&&`, `||` or the end of the condition",
  );
}

function mayBeDeclared({ call }: Context, name: string): boolean {
  return declaredNames(call).some((declared) => declared.name === name);
}

/** `tag in tags.split(";")` */
export function parseItems(cursor: Cursor): ItemsHeader | undefined {
  const example = 'as in `tag in tags.split(";")`';
  if (cursor.sees("("))
    return cursor.expected("one name for each item. Its place is `index()`; for pairs, use lists and `pair.nth(0)`");
  const name = parseName(cursor, `a name for each item, ${example}`);
  if (!name) return undefined;
  if (!cursor.take("in")) return cursor.expected(`\`in\`, ${example}`);
  const list = parseValue(cursor, "list");
  if (!list) return undefined;
  cursor.takeLastComma();
  return cursor.atEnd ? { name, list } : cursor.expected("`)`");
}

/** `reach` narrows it to one kind of function. */
export function forbidGroupValues(cursor: Cursor, value: Value | undefined, why: string, reach?: Method["of"]): void {
  const found = (value ? partsOfValue(value) : [])
    .filter((part) => part.kind === "application")
    .find((part) => (reach ? reachOf(part) === reach : isOfGroup(part)));
  if (found) cursor.report("syntax", found.span, `${ticked(found.text)} ${why}.`);
}

/** A condition with a macro argument has no known meaning, but the columns written out in it can be checked. */
function mentionColumnsOnly(cursor: Cursor): undefined {
  while (!cursor.atEnd) {
    const isArgument = cursor.take("$") && !cursor.atEnd;
    if (cursor.atEnd) break;
    const column = columnOf(cursor.next(), "bare");
    if (!isArgument && column?.form === "word" && cursor.takeOperator("==", "!=")) mention(cursor, column);
  }
  return undefined;
}
